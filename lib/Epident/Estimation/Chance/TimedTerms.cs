using Epident.Models;

namespace Epident.Estimation;

/// <summary>Expressions in time, inputs and constants, compiled.</summary>
internal sealed unsafe class TimedTerms
{
    private readonly ScalarKernel kernel;
    private readonly double[] constants;

    public TimedTerms(IReadOnlyList<Expr> terms, ModelDefinition model, IReadOnlyDictionary<string, double> values)
    {
        Count = terms.Count;
        var names = Traversal.Names(terms).ToList();
        Forcings = [.. model.Forcings.Where(forcing => names.Contains(forcing.Name))];

        // Time and the inputs stand where a rate has its counts.
        var clock = Forcings.Select(forcing => forcing.Name).Prepend(Names.Time);
        var layout = new RateLayout(clock.Index().ToDictionary(name => name.Item, name => name.Index), values);
        kernel = ScalarKernels.Filling([.. terms.Select(layout.InSlots)]);
        constants = layout.Constants();
    }

    public int Count { get; }

    public Forcing[] Forcings { get; }

    public void At(double time, double* results)
    {
        double* clock = stackalloc double[Forcings.Length + 1];
        clock[0] = time;
        for (int forcing = 0; forcing < Forcings.Length; forcing++)
            clock[forcing + 1] = Forcings[forcing].At(time);
        fixed (double* pinned = constants)
            kernel(clock, pinned, null, results);
    }

    public double[] At(double time)
    {
        double[] results = new double[Count];
        fixed (double* pinned = results)
            At(time, pinned);
        return results;
    }
}
