using Epident.Algebra;
using Epident.Solvers;

namespace Epident.StructuralAnalysis;

/// <summary>The outputs over time, for any values of the variables, whether or not they respect the bounds.</summary>
internal sealed class OutputCurves(ExactExpressions expressions, Budget budget)
{
    // The model's unit of time is not known, so a probe spans at least these, and further if its own rates are faster
    // or slower.
    private const double FirstTime = 1e-3;
    private const double LastTime = 1000;
    private const double LongestTimeScales = 100;

    private const double Settled = 0.999;
    private const int ProbeTimes = 121;
    private const int ShownTimes = 200;
    private const int MostRetreats = 6;

    // Enough to tell apart the few unknowns that act between two switches.
    private const int TimesPerPiece = 12;

    private OdeSystem Plain => field ??= new(expressions.ToDefinition(), expressions.Outputs, []);

    private OdeSystem Sensitive =>
        field ??= new(
            expressions.ToDefinition(),
            expressions.Outputs,
            [.. Enumerable.Range(0, expressions.UnknownCount)]
        );

    /// <summary>The largest difference in any output, as a share of its peak in the first set of curves.</summary>
    public static double Mismatch(double[][] curves, double[][] others) =>
        curves
            .Zip(others, (own, other) =>
                own.Zip(other, (a, b) => Math.Abs(a - b)).Max() / Math.Max(own.Max(Math.Abs), double.Epsilon)
            )
            .Max();

    public double[][] At(double[] values, IReadOnlyList<double> times) => Solve(Plain, values, times);

    /// <summary>
    /// For each output at each time, its value and its derivatives by the unknowns, relative to its size so far.
    /// </summary>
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

    /// <summary>
    /// Times on a logarithmic scale, with more between each two switches and over the data's span, as far as the model
    /// can be solved. <c>Wanted</c> is how far they should have gone to cover those.
    /// </summary>
    public (double[] Times, double[][] Curves, double Wanted) Probe(double[] values, IReadOnlyList<double> dataTimes)
    {
        List<double> ends = Landmarks.Of(expressions, values);
        double wanted = Math.Max(ends.LastOrDefault(), dataTimes.Count > 0 ? dataTimes[^1] : 0);
        if (ends.Count > 0)
            ends.Add(2 * ends[^1]);
        double timeScale = Landmarks.TimeScale(expressions, values);
        double first = double.MinNumber(FirstTime, timeScale / LongestTimeScales);
        double last = double.MaxNumber(LastTime, LongestTimeScales * timeScale);
        double[] others = [.. Between(ends.Prepend(0).ToList()), .. Thinned(dataTimes)];

        double limit = double.PositiveInfinity;
        for (int retreats = 0; ; retreats++)
        {
            double shrinkage = Math.Min(limit / last, 1);
            double[] times =
            [
                .. Logarithmic(first * shrinkage, last * shrinkage).Union(others.Where(time => time <= limit)).Order(),
            ];
            try
            {
                return (times, At(values, times), wanted);
            }
            catch (SolveException error) when (error.Time > 0 && retreats < MostRetreats)
            {
                // What must be covered is given up last.
                bool canCover = error.Time > wanted && limit > wanted;
                limit = Math.Max(Math.Min(error.Time, times[^1]) / 4, canCover ? wanted : 0);
            }
        }
    }

    /// <summary>Even times, until the outputs have made nearly all of their change.</summary>
    public IReadOnlyList<double> UntilSettled(double[] values)
    {
        var (times, curves, _) = Probe(values, []);
        double end = curves.Max(curve =>
        {
            double[] moves = [.. curve.Zip(curve.Skip(1), (a, b) => Math.Abs(b - a))];
            double left = Settled * moves.Sum();
            return times[1 + Math.Max(0, Array.FindIndex(moves, move => (left -= move) <= 0))];
        });
        return [.. Enumerable.Range(1, ShownTimes).Select(i => end * i / ShownTimes)];
    }

    private static IEnumerable<double> Logarithmic(double first, double last) =>
        Enumerable.Range(0, ProbeTimes).Select(i => last * Math.Pow(first / last, 1 - ((double)i / (ProbeTimes - 1))));

    private static IEnumerable<double> Between(List<double> ends) =>
        from piece in ends.Zip(ends.Skip(1))
        from i in Enumerable.Range(0, TimesPerPiece)
        select double.Lerp(piece.First, piece.Second, (i + 0.5) / TimesPerPiece);

    private static IEnumerable<double> Thinned(IReadOnlyList<double> times) =>
        times.Chunk(1 + (times.Count / ShownTimes)).Select(chunk => chunk[^1]).Where(time => time > 0);

    private double[][] Solve(OdeSystem system, double[] values, IReadOnlyList<double> times) =>
        budget.Timed(stop => Simulator.Evaluate(system, expressions.Outputs, values, times, stop));
}
