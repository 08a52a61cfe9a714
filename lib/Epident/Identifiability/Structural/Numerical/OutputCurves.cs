using Epident.Algebra;
using Epident.Solvers;

namespace Epident.StructuralAnalysis;

/// <summary>The outputs over time, for any values of the variables, whether or not they respect the bounds.</summary>
internal sealed class OutputCurves(ExactExpressions expressions, Budget budget)
{
    private const double FirstTime = 1e-3,
        LastTime = 1000,
        Settled = 0.999;
    private const int ProbeTimes = 121,
        ShownTimes = 200,
        MostRetreats = 6;

    private OdeSystem Plain => field ??= new(expressions.ToDefinition(), expressions.Outputs, []);

    private OdeSystem Sensitive =>
        field ??= new(
            expressions.ToDefinition(),
            expressions.Outputs,
            [.. Enumerable.Range(0, expressions.UnknownCount)]
        );

    public double[][] At(double[] values, IReadOnlyList<double> times) => Solve(Plain, values, times);

    /// <summary>For each output at each time, its value and its derivatives by the unknowns, relative to its size so far.</summary>
    public List<(double Value, double[] Slopes, double Scale)> Rows(double[] values, IReadOnlyList<double> times)
    {
        const double Floor = 1e-4;
        List<(double, double[], double)> rows = [];
        foreach (var output in Solve(Sensitive, values, times).Chunk(Sensitive.Blocks))
        {
            double peak = 0;
            for (int i = 0; i < times.Count; i++)
            {
                peak = Math.Max(peak, Math.Abs(output[0][i]));
                rows.Add(
                    (
                        output[0][i],
                        [.. output.Skip(1).Select(slope => slope[i])],
                        peak > 0 ? Math.Abs(output[0][i]) + Floor * peak : 1
                    )
                );
            }
        }

        return rows;
    }

    /// <summary>Times on a logarithmic scale, since the model's unit of time is not known, as far as it can be solved.</summary>
    public (double[] Times, double[][] Curves) Probe(double[] values)
    {
        double last = LastTime;
        for (int retreats = 0; ; retreats++)
        {
            double[] times =
            [
                .. Enumerable
                    .Range(0, ProbeTimes)
                    .Select(i => last * Math.Pow(FirstTime / LastTime, 1 - (double)i / (ProbeTimes - 1))),
            ];
            try
            {
                return (times, At(values, times));
            }
            catch (SolveException error) when (error.Time > 0 && retreats < MostRetreats)
            {
                last = Math.Min(error.Time, last) / 4;
            }
        }
    }

    /// <summary>Even times, until the outputs have made nearly all of their change.</summary>
    public IReadOnlyList<double> UntilSettled(double[] values)
    {
        var (times, curves) = Probe(values);
        double end = curves.Max(curve =>
        {
            double[] moves = [.. curve.Zip(curve.Skip(1), (a, b) => Math.Abs(b - a))];
            double left = Settled * moves.Sum();
            return times[1 + Math.Max(0, Array.FindIndex(moves, move => (left -= move) <= 0))];
        });
        return [.. Enumerable.Range(1, ShownTimes).Select(i => end * i / ShownTimes)];
    }

    private double[][] Solve(OdeSystem system, double[] values, IReadOnlyList<double> times) =>
        budget.Timed(stop => Simulator.Evaluate(system, expressions.Outputs, values, times, stop));
}
