using Epident.Models;
using Epident.Solvers;
using MathNet.Numerics.Distributions;

namespace Epident.Estimation;

/// <summary>
/// Finds running totals that a loss treats as independent values. Each total carries all the errors before it, so the fit
/// looks far better, and its intervals far narrower, than they are.
/// </summary>
internal static class RunningTotals
{
    private const int FewestPoints = 3;
    private const double FalseAlarms = 0.001;

    // Corrections make a published total fall now and then, but far less often than independent errors would.
    private const double CorrectedShare = 0.25;

    // Where it rises so fast that those would make none, one value in ten may still be a correction.
    private const double CorrectedSteps = 0.1;

    // The probes would miss an outflow whose rate is below this share of its natural size.
    private const double HiddenShare = 1e-3;

    private const int Probes = 48;
    private const long Purpose = -7;

    /// <summary>The series whose data hardly ever fall, where that is what a total would do or what independent errors would not.</summary>
    public static List<string> InData(
        FitProblem problem,
        double[] point,
        Observations fitted,
        Scatter scatter,
        CancellationToken cancellation
    )
    {
        var loss = problem.Objective.Loss;
        if (loss.IsOnIncrements || loss.Kind == LossKind.LogGrowth)
            return [];

        List<string> totals = [];
        foreach (var (index, observable) in problem.Objective.Observables.Index())
        {
            var series = problem.Series[index];
            List<int> rows = [.. Enumerable.Range(0, series.Count).Where(row => !double.IsNaN(series[row]))];
            if (rows.Count < FewestPoints || series[rows[^1]] <= series[rows[0]])
                continue;

            var steps = rows.Zip(rows.Skip(1)).ToList();
            int falls = steps.Count(step => series[step.Second] < series[step.First]);
            bool isCount = rows.TrueForAll(row => double.IsInteger(series[row]));
            double expected = steps.Sum(step =>
                ChanceOfFall(step, fitted[observable.Name], scatter.Deviations[index], isCount)
            );
            bool fallsSeldom = falls <= CorrectedShare * expected;
            bool isBeyondChance = fallsSeldom && expected > 0 && Poisson.CDF(expected, falls) < FalseAlarms;
            bool mayBeTotal = fallsSeldom || falls <= CorrectedSteps * steps.Count;
            if (isBeyondChance || (mayBeTotal && Accumulates(problem, observable, point, cancellation)))
                totals.Add(observable.Name);
        }

        return totals;
    }

    /// <summary>Whether an observable is called a total, or can only grow, whatever the states hold.</summary>
    public static bool Accumulates(
        FitProblem problem,
        Observable observable,
        double[] point,
        CancellationToken cancellation
    )
    {
        if (observable.Mean.Contains(Op.Increase))
            return false;
        if (observable.Name.StartsWith("cum", StringComparison.OrdinalIgnoreCase))
            return true;

        var model = problem.Model.Definition;
        var graph = new ExpressionGraph();
        var influences = model.Influences([observable.Mean]);
        var states = model.States.Where(state => influences.Contains(state.Name)).ToList();
        var rates = states.ToDictionary(state => state.Name, state => graph.Import([state.Rate])[0]);
        rates[Names.Time] = graph.One;
        var mean = graph.Import([observable.Mean])[0];
        Expr[] growth =
        [
            .. Traversal
                .Names(mean)
                .Where(rates.ContainsKey)
                .Select(name => Derivatives.Partial(mean, graph.Symbol(name)) * rates[name]),
        ];

        double[] inputs = problem.InputsAt(point);
        if (states.Count == 0 || Peaks(problem, states, inputs, cancellation) is not { } peaks)
            return false;
        var values = model.Inputs.Zip(inputs).ToDictionary();

        // Early data can put a recovery rate at zero. Those who are ill are no running total for that.
        foreach (var unknown in model.Unknowns)
        {
            if (Math.Abs(values[unknown.Name]) < HiddenShare * unknown.Natural)
                values[unknown.Name] = Math.Clamp(unknown.Natural, unknown.Lower, unknown.Upper);
        }

        var random = new KeyedRandom(RandomKeys.Child(0, Purpose));
        bool grows = false;
        for (int probe = 0; probe < Probes; probe++)
        {
            // The cube leans towards nearly empty states, where an outflow outweighs the inflow.
            foreach (var (state, peak) in states.Zip(peaks))
                values[state.Name] = peak * Math.Pow(random.NextDouble(), 3);
            foreach (var (name, value) in model.ClockAt(problem.Data.Times[^1] * random.NextDouble()))
                values[name] = value;
            double[] parts = Array.ConvertAll(growth, part => part.Evaluate(name => values[name]));
            double rounding = 1e-9 * parts.Sum(Math.Abs);
            if (parts.Sum() < -rounding)
                return false;
            grows |= parts.Sum() > rounding;
        }

        return grows;
    }

    public static string Warning(string name) =>
        $"'{name}' looks like a running total, and each total carries all the errors before it. The fit takes the errors to be "
        + "independent, so intervals will be too narrow. Observe its increase and read the data with --cumulative "
        + "(ReadOptions.Cumulative), or fit with Loss.OnIncrements().";

    private static double ChanceOfFall(
        (int First, int Second) step,
        IReadOnlyList<double> means,
        double[] deviations,
        bool isCount
    )
    {
        // Whole numbers can tie, which is no fall.
        double rise = means[step.Second] - means[step.First] + (isCount ? 0.5 : 0);
        double deviation = double.Hypot(deviations[step.First], deviations[step.Second]);
        return deviation > 0 && double.IsFinite(rise + deviation) ? Normal.CDF(0, deviation, -rise) : 0;
    }

    private static double[]? Peaks(
        FitProblem problem,
        List<State> states,
        double[] inputs,
        CancellationToken cancellation
    )
    {
        var graph = new ExpressionGraph();
        Expr[] outputs = [.. states.Select(state => graph.Symbol(state.Name))];
        try
        {
            var system = new OdeSystem(problem.Model.Definition, outputs, []);
            double[][] curves = Simulator.Evaluate(system, outputs, inputs, problem.Data.Times, cancellation);
            return Array.ConvertAll(curves, curve => curve.MaxBy(Math.Abs));
        }
        catch (SolveException)
        {
            return null;
        }
    }
}
