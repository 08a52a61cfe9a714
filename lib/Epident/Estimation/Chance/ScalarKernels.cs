using System.Collections.Concurrent;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>Works out some expressions from three buffers, and stores them in the fourth.</summary>
internal unsafe delegate void ScalarKernel(double* counts, double* constants, double* terms, double* results);

/// <summary>Compiles a chain's code, once for all the models and regions that have the same form.</summary>
internal static class ScalarKernels
{
    public const int Counts = 0;
    public const int Constants = 1;
    public const int Terms = 2;

    private const int Results = 3;
    private const int MostCached = 512;

    private static readonly ConcurrentDictionary<string, Delegate> Cache = new();

    public static ScalarKernel Filling(IReadOnlyList<Expr> values) => Cached("values", values, () =>
        {
            var code = new ScalarCode(null, [.. Enumerable.Repeat(typeof(double*), Results + 1)]);
            code.Compute(values);
            foreach (var (index, value) in values.Index())
                code.Store(new(new(Results, index), value));
            return code.Finish<ScalarKernel>();
        });

    public static T Cached<T>(string kind, IReadOnlyList<Expr> values, Func<T> compile)
        where T : Delegate
    {
        if (Cache.Count > MostCached)
            Cache.Clear();
        Assignment[] stored = [.. values.Select((value, index) => new Assignment(new Slot(Results, index), value))];
        return (T)Cache.GetOrAdd(kind + Kernel.Fingerprint(stored, []), _ => compile());
    }
}
