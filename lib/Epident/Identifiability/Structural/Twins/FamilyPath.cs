using Epident.Algebra;
using Epident.Models;
using MathNet.Numerics.LinearAlgebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Moves one unknown in small steps, and after each lets Newton's method restore the identifiable combinations or,
/// where those are not all known, the simulated outputs.
/// </summary>
internal sealed class FamilyPath
{
    private const int MostIterations = 12,
        MostValues = 1000,
        DefaultValues = 9;
    private const double Reach = 4,
        LongestStep = 0.25,
        ShortestStep = 1e-3;

    private readonly TwinMaker maker;
    private readonly Budget budget;
    private readonly int along;
    private readonly int[] moving,
        held;
    private readonly Func<double[], List<(double Value, double[] Slopes, double Scale)>> equations;
    private readonly double tolerance;

    public FamilyPath(Findings findings, TwinMaker maker, string name, Budget budget)
    {
        var expressions = findings.Expressions;
        (this.maker, this.budget, along) = (maker, budget, expressions.IndexOf(name));
        maker.Model.RequireValues([name]);
        // Unknowns with two bounds are the likeliest to be pushed out of them, so they are held first.
        int[] open =
        [
            .. expressions
                .Influential()
                .Where(i =>
                    i < expressions.UnknownCount
                    && findings.Analysis.Judge(expressions.Symbol(expressions.Variables[i])) == Verdict.Unidentifiable
                ),
        ];
        held =
        [
            .. findings
                .Analysis.Holding(open.OrderBy(i => double.IsInfinity(maker.Model.Unknowns[i].Upper)).Prepend(along))
                .Where(i => i != along),
        ];
        moving = open.Contains(along) ? [.. open.Except(held).Where(i => i != along)] : [];

        var kept = findings
            .Combinations.Select(combination => expressions.Parse(combination.Expression))
            .Select(expr => (Value: expr, Slopes: expressions.Gradient(expr)))
            .ToList();
        List<(double Value, double[] Slopes, double Scale)> Combinations(double[] values) =>
            kept.ConvertAll(combination =>
            {
                double[] slopes = combination.Slopes(values);
                double size = open.Sum(i => Math.Abs(slopes[i]) * Unit(values, i));
                return (expressions.ValueOf(combination.Value, values), slopes, size > 0 ? size : 1);
            });

        // A combination can be 0/0 at special values.
        bool exact =
            findings.Spanning && Combinations(maker.Given).TrueForAll(row => double.IsFinite(row.Value + row.Scale));
        (equations, tolerance) = exact
            ? (Combinations, 1e-12)
            : (
                (Func<double[], List<(double, double[], double)>>)(values => maker.Curves.Rows(values, maker.Times)),
                1e-6
            );
    }

    private string Name => maker.Expressions.Variables[along];

    public TwinSet Follow(IReadOnlyList<double>? wanted)
    {
        double own = maker.Given[along];
        double[] stops = [.. (wanted ?? DefaultStops(own)).Distinct()];
        if (stops.Length is 0 or > MostValues || !Array.TrueForAll(stops, double.IsFinite))
            throw new InputException($"A family needs between 1 and {MostValues} finite values of '{Name}'.");
        List<Twin> twins = [];
        List<string> notes = [];
        try
        {
            double[] targets = [.. equations(maker.Given).Select(row => row.Value)];
            foreach (var side in stops.OrderBy(stop => Math.Abs(stop - own)).GroupBy(stop => stop < own))
            {
                double[]? at = maker.Given;
                foreach (double stop in side.TakeWhile(_ => at is not null))
                {
                    if ((at = Walk(at!, stop, targets)) is null)
                        notes.Add(
                            $"The family could not be followed as far as {Name} = {ExpressionText.Number(stop)}."
                        );
                    else
                        twins.Add(maker.Make(at));
                }
            }
        }
        catch (OutOfBudgetException error)
        {
            notes.Add($"Following the family ran out of {error.Message}.");
        }

        if (held.Length > 0)
            notes.Add(
                $"Other families move {string.Join(", ", held.Select(i => maker.Expressions.Variables[i]))}, which this one holds still."
            );
        return maker.Gather([.. twins.OrderBy(twin => twin[Name])], twins.Count == stops.Length, notes, Name);
    }

    private List<double> DefaultStops(double own)
    {
        if (own == 0)
            throw new InputException(
                $"'{Name}' is zero, which gives no scale. Say which values the family should pass through."
            );
        var unknown = maker.Model.Unknowns[along];
        double Within(double value) => Math.Clamp(value, unknown.Lower, unknown.Upper);
        double first = Within(own / Reach),
            last = Within(own * Reach);
        return
        [
            .. Enumerable
                .Range(0, DefaultValues)
                .Select(i => Within(first * Math.Pow(last / first, (double)i / (DefaultValues - 1))))
                .Where(value => Math.Abs(value - own) > 1e-9 * Math.Abs(own)),
        ];
    }

    private double Unit(double[] values, int i) =>
        Math.Max(Math.Abs(values[i]), 1e-3 * Math.Abs(maker.Given[i])) is > 0 and var size ? size : 1;

    private double[]? Walk(double[] from, double stop, double[] targets)
    {
        for (double step = LongestStep; from[along] != stop; )
        {
            double[] next = [.. from];
            double reach = step * Unit(from, along);
            next[along] = Math.Clamp(stop, from[along] - reach, from[along] + reach);
            if (Correct(next, targets))
                (from, step) = (next, Math.Min(2 * step, LongestStep));
            else if ((step /= 2) < ShortestStep)
                return null;
        }

        return from;
    }

    private bool Correct(double[] values, double[] targets)
    {
        for (int iteration = 0; iteration < MostIterations && moving.Length > 0; iteration++)
        {
            budget.Spend(100_000);
            List<(double Value, double[] Slopes, double Scale)> rows;
            try
            {
                rows = equations(values);
            }
            catch (SolveException)
            {
                return false;
            }

            var errors = CreateVector.Dense([.. rows.Zip(targets, (row, target) => (target - row.Value) / row.Scale)]);
            var slopes = CreateMatrix.Dense(rows.Count, moving.Length, (row, i) =>
                rows[row].Slopes[moving[i]] * Unit(values, moving[i]) / rows[row].Scale
            );
            if (!double.IsFinite(errors.Sum() + slopes.RowSums().Sum()))
                return false;
            if (errors.InfinityNorm() <= tolerance)
                return true;
            // The slight ridge keeps the step short where special values make the equations singular.
            var change = slopes
                .Stack(1e-10 * CreateMatrix.DenseIdentity<double>(moving.Length))
                .QR()
                .Solve(CreateVector.Dense([.. errors, .. new double[moving.Length]]));
            foreach (var (k, i) in moving.Index())
                values[i] += change[k] * Unit(values, i);
        }

        return moving.Length == 0;
    }
}
