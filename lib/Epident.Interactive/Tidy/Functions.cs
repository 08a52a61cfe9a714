using Epident.Estimation;
using MathNet.Numerics.Statistics;

namespace Epident.Tidy;

/// <summary>The functions of a formula. Those that sum up a group skip missing values.</summary>
internal static class Functions
{
    private static readonly Dictionary<string, Function> ByName = new()
    {
        ["abs"] = OfEach(Math.Abs),
        ["ceiling"] = OfEach(Math.Ceiling),
        ["factorial"] = OfEach(value => Math.Round(MathNet.Numerics.SpecialFunctions.Gamma(value + 1))),
        ["exp"] = OfEach(Math.Exp),
        ["floor"] = OfEach(Math.Floor),
        ["log"] = OfEach(Math.Log),
        ["log10"] = OfEach(Math.Log10),
        ["round"] = OfEach(Math.Round),
        ["sqrt"] = OfEach(Math.Sqrt),
        ["pmin"] = new(2, call => Operators.Each(call.Name, call[0], call[1], Math.Min)),
        ["pmax"] = new(2, call => Operators.Each(call.Name, call[0], call[1], Math.Max)),
        ["ifelse"] = new(3, Choose),
        ["missing"] = new(1, call => Cells.Of([.. call[0].Values().Select(value => (object)(value is null))])),
        ["startsWith"] = new(2, StartsWith),
        ["interval"] = new(2, Intervals),
        ["row"] = new(0, call => new Cells([.. Enumerable.Range(1, call.Rows).Select(row => (double)row)])),
        ["lag"] = new(1, call => call[0].Take([.. Enumerable.Range(-1, call.Rows)])),
        ["lead"] = new(1, call =>
            call[0].Take([.. Enumerable.Range(1, call.Rows).Select(row => row < call.Rows ? row : -1)])
        ),

        ["n"] = new(0, call => new Cells([call.Rows])),
        ["sum"] = OfGroup(values => values.Sum()),
        ["mean"] = OfGroup(values => values.DefaultIfEmpty(double.NaN).Average()),
        ["sd"] = OfGroup(values => values.StandardDeviation()),
        ["median"] = OfGroup(values => Quantile(values, 0.5)),
        ["min"] = new(1, call => new Cells([call.Present(0).Minimum()], call[0].Kind)),
        ["max"] = new(1, call => new Cells([call.Present(0).Maximum()], call[0].Kind)),
        ["quantile"] = new(2, call => new Cells([Quantile(call.Present(0), call.Present(1).FirstOrDefault())])),
        ["all"] = new(1, call => Operators.Truth(call.Present(0).All(value => value != 0))),
        ["any"] = new(1, call => Operators.Truth(call.Present(0).Any(value => value != 0))),
        ["first"] = new(1, call => call[0].Take([call.Rows > 0 ? 0 : -1])),
        ["last"] = new(1, call => call[0].Take([call.Rows - 1])),
        ["list"] = new(1, List, Optional: 1),
        ["cor"] = OfPairs((first, second) => Correlation.Pearson(first, second)),
        ["slope"] = OfPairs((y, x) => x.Covariance(y) / x.Variance()),
    };

    public static Cells Call(string name, List<Cells> arguments, int rows)
    {
        var function = ByName.Named(name, "function");
        if (arguments.Count < function.Arguments || arguments.Count > function.Arguments + function.Optional)
            throw new InputException($"{name}() takes {function.Arguments} in its brackets, not {arguments.Count}.");
        return function.Compute(new Use($"{name}()", arguments, rows));
    }

    private static Function OfEach(Func<double, double> step) =>
        new(1, call => new Cells([.. call[0].Numbers(call.Name).Select(step)]));

    private static Function OfGroup(Func<double[], double> summary) =>
        new(1, call => new Cells([summary(call.Present(0))]));

    private static Function OfPairs(Func<double[], double[], double> summary) => new(2, call =>
        {
            var pairs = call.Numbers(0).Zip(call.Numbers(1)).Where(pair => double.IsFinite(pair.First + pair.Second));
            double[] first = [.. pairs.Select(pair => pair.First)];
            double[] second = [.. pairs.Select(pair => pair.Second)];
            return new Cells([first.Length > 1 ? summary(first, second) : double.NaN]);
        });

    private static double Quantile(double[] values, double share) =>
        share is >= 0 and <= 1
            ? Percentiles.Of(Percentiles.Sorted(values), share)
            : throw new InputException($"A quantile's share must be between 0 and 1, not {Words.Number(share)}.");

    private static Cells Choose(Use call)
    {
        call[0].Numbers(call.Name);
        object? Chosen(int row) => call[0][row] is null ? null : call[call[0].IsTrue(row) ? 1 : 2][row];
        return Cells.Of([.. Operators.Places(call.Arguments).Select(Chosen)]);
    }

    private static Cells StartsWith(Use call)
    {
        double Holds(int row) => call[0].Text(row).StartsWith(call[1].Text(row), StringComparison.Ordinal) ? 1 : 0;
        return new Cells([.. Operators.Places(call.Arguments).Select(Holds)], CellKind.Truth);
    }

    private static Cells Intervals(Use call)
    {
        call.Arguments.ForEach(end => end.Numbers(call.Name));
        string Text(int row) => new Interval(call[0].Number(row), call[1].Number(row)).ToString();
        return new Cells([.. Operators.Places(call.Arguments).Select(Text)]);
    }

    private static Cells List(Use call)
    {
        var texts = Enumerable.Range(0, call.Rows).Select(call[0].Text).Where(text => text.Length > 0);
        return new Cells([string.Join(call.Arguments.Count > 1 ? call[1].Text(0) : ", ", texts)]);
    }

    private sealed record Function(int Arguments, Func<Use, Cells> Compute, int Optional = 0);

    private sealed record Use(string Name, List<Cells> Arguments, int Rows)
    {
        public Cells this[int argument] => Arguments[argument];

        public double[] Numbers(int argument) => Arguments[argument].Filled(Rows).Numbers(Name);

        public double[] Present(int argument) => Array.FindAll(Numbers(argument), value => !double.IsNaN(value));
    }
}
