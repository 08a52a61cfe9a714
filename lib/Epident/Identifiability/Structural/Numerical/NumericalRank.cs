using Epident.Algebra;
using Epident.Models;
using MathNet.Numerics.LinearAlgebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// The local test for a model that is not rational: the null space of the simulated sensitivities, in floating point.
/// </summary>
internal sealed class NumericalRank : IAnalysis
{
    private const int Points = 3,
        MostTries = 12;
    private const double Null = 1e-8,
        Margin = 30,
        Moves = 1e-4,
        Jitter = 0.2;

    private readonly ExactExpressions expressions;
    private readonly DataContext context;
    private readonly Sample best;

    public NumericalRank(ExactExpressions expressions, DataContext context, Random random, Budget budget)
    {
        this.expressions = expressions;
        this.context = context;
        var curves = new OutputCurves(expressions, budget);
        List<Sample> samples = [];
        for (int tries = 1; samples.Count < Points && tries <= MostTries; tries++)
        {
            try
            {
                samples.Add(Take(curves, Near(expressions, context, random)));
            }
            catch (SolveException error)
            {
                if (tries == MostTries && samples.Count == 0)
                    throw new InputException(
                        $"The model is not rational, and its numerical test needs values that it can be solved at. {error.Message}"
                    );
            }
        }

        // A poor point can lower the rank but not raise it.
        best = samples.MinBy(sample => (sample.Kernel.Count, sample.IsClose))!;
    }

    public int Identified => expressions.UnknownCount - best.Kernel.Count;

    public double Horizon => best.Horizon;

    /// <summary>Whether the model could not be solved as far as its last switch, or the last of the data.</summary>
    public bool FallsShort => best.FallsShort;

    /// <summary>Whether a singular value lies near the threshold.</summary>
    public bool IsClose => best.IsClose;

    /// <summary>The model's values, with made-up ones for the variables that have none.</summary>
    public static double[] WithStandIns(ExactExpressions expressions, Random random) =>
        [
            .. expressions
                .Values()
                .Zip(Near(expressions, DataContext.None, random), (own, near) => double.IsNaN(own) ? near : own),
        ];

    public Verdict Judge(Expr quantity)
    {
        var gradient = CreateVector.Dense([
            .. expressions.Gradient(quantity)(best.Values).Zip(best.Scales, (slope, scale) => slope * scale),
            0,
        ]);
        if (!double.IsFinite(gradient.Sum()))
            throw new InputException($"{quantity} has no finite value near the model's values.");
        return gradient.L2Norm() == 0 ? Verdict.Global
            : best.Kernel.Exists(direction =>
                Math.Abs(direction.Zip(gradient, (a, b) => a * b).Sum()) > Moves * gradient.L2Norm()
            )
                ? Verdict.Unidentifiable
            : Verdict.AtLeastLocal;
    }

    public IEnumerable<int> Holding(IEnumerable<int> preferred)
    {
        List<Vector<double>> basis = [];
        foreach (int candidate in preferred)
        {
            var drift = basis.Aggregate(
                CreateVector.Dense([.. best.Kernel.Select(direction => direction[candidate])]),
                (rest, unit) => rest - rest * unit * unit
            );
            if (drift.L2Norm() <= Moves)
                continue;
            basis.Add(drift.Normalize(2));
            yield return candidate;
        }
    }

    // Generic values: a little off the model's own, and anywhere reasonable where it gives none.
    private static double[] Near(ExactExpressions expressions, DataContext context, Random random) =>
        [
            .. expressions
                .Values()
                .Zip(expressions.Variables, (value, name) => context.Values.GetValueOrDefault(name, value))
                .Select(
                    (value, i) =>
                    {
                        var unknown = expressions.ToDefinition().Unknowns.ElementAtOrDefault(i);
                        double lower = unknown?.Lower ?? 0,
                            upper = unknown?.Upper ?? double.PositiveInfinity,
                            share = 0.1 + 0.8 * random.NextDouble();
                        double near = value is double.NaN or 0 ? share : value * (1 + Jitter * (share - 0.5));
                        return near > lower && near < upper ? near
                            : double.IsFinite(upper - lower) ? lower + share * (upper - lower)
                            : double.IsFinite(lower) ? lower + share * Math.Max(1, Math.Abs(lower))
                            : upper - share * Math.Max(1, Math.Abs(upper));
                    }
                ),
        ];

    private Sample Take(OutputCurves curves, double[] values)
    {
        var (times, _, wanted) = curves.Probe(values, context.Times);
        bool fallsShort = times[^1] < wanted;
        double[] scales = [.. values.Take(expressions.UnknownCount).Select(Math.Abs)];
        if (scales.Length == 0)
            return new(values, scales, [], false, times[^1], fallsShort);
        var rows = curves
            .Rows(values, times)
            .ConvertAll(row => row.Slopes.Zip(scales, (slope, scale) => slope * scale / row.Scale).ToArray());
        rows.AddRange(Enumerable.Repeat(new double[scales.Length], Math.Max(0, scales.Length - rows.Count)));
        if (!rows.TrueForAll(row => double.IsFinite(row.Sum())))
            throw new SolveException(SolveFailure.NotANumber, 0);
        var svd = CreateMatrix.DenseOfRowArrays(rows).QR().R.Svd();
        double threshold = Null * svd.S[0];
        return new(
            values,
            scales,
            [.. svd.VT.EnumerateRows().Where((_, i) => svd.S[i] <= threshold)],
            svd.S.Exists(value => value > threshold / Margin && value < threshold * Margin),
            times[^1],
            fallsShort
        );
    }

    private sealed record Sample(
        double[] Values,
        double[] Scales,
        List<Vector<double>> Kernel,
        bool IsClose,
        double Horizon,
        bool FallsShort
    );
}
