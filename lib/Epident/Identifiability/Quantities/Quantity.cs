using System.Globalization;
using System.Text.RegularExpressions;
using Epident.Estimation;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Identifiability;

internal enum QuantityKind
{
    /// <summary>A fitted unknown.</summary>
    Unknown,

    /// <summary>A function of the unknowns.</summary>
    Expression,

    /// <summary>A state or an observable at one time.</summary>
    Prediction,
    PeakHeight,
    PeakTime,

    /// <summary>Depends on an unknown that the data say nothing about.</summary>
    Unseen,
}

/// <summary>Something to estimate. <paramref name="Value"/> is its expression, or that of the series that it is read from.</summary>
internal sealed partial record Quantity(string Name, QuantityKind Kind, Expr Value)
{
    /// <summary>An unknown's position among those fitted.</summary>
    public int Index { get; init; } = -1;

    public double Time { get; init; }

    public Interval Bounds { get; init; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsPeak => Kind is QuantityKind.PeakHeight or QuantityKind.PeakTime;

    public string WhyUnseen =>
        Value.Op == Op.Symbol && Value.Name == Name
            ? "nothing observed depends on it"
            : "it rests on an unknown that nothing observed depends on";

    /// <summary>These, or if there are none, every unknown and derived quantity.</summary>
    public static List<Quantity> Read(IEnumerable<string> texts, FitProblem problem)
    {
        var model = problem.Model;
        List<string> named = [.. model.Unknowns.Select(unknown => unknown.Name), .. model.Derived];
        List<string> all =
        [
            .. texts
                .SelectMany(text => text is null || Names.IsMember(text) ? [text!] : Model.Members(text, named))
                .Distinct(),
        ];
        return [.. (all.Count > 0 ? all : named).Select(text => Read(text, problem))];
    }

    public static Quantity At(string series, double time, FitProblem problem) =>
        Seen(
            new Quantity($"{series}({ExpressionText.Number(time)})", QuantityKind.Prediction, Series(series, problem))
            {
                Time = time,
            },
            problem
        );

    private static Quantity Read(string text, FitProblem problem)
    {
        if (
            Call().Match(text ?? "") is { Success: true } call
            && (call.Groups[1].Value, call.Groups[2].Value) is var (head, argument)
        )
        {
            if (head is "peak" or "peakTime" && !char.IsDigit(argument[0]))
                return Seen(
                    new Quantity(
                        text!,
                        head == "peak" ? QuantityKind.PeakHeight : QuantityKind.PeakTime,
                        Series(argument, problem)
                    ),
                    problem
                );
            head = Names.Tidy(head);
            bool isSeries =
                problem.Model.States.Contains(head)
                || problem.Model.Observables.Contains(head)
                || problem.Model.Definition.OverTime.ContainsKey(head);
            // A steady state's value at t = 0 is solved for, whereas its initial value is only where that begins.
            bool isSolvedAtZero =
                !problem.Model.States.Contains(head)
                || (
                    problem.Model.Definition.Steady.Contains(head)
                    && !problem.Model.Definition.Inputs.Contains(Names.InitialValue(head))
                );
            if (
                isSeries
                && double.TryParse(argument, NumberStyles.Float, CultureInfo.InvariantCulture, out double time)
                && (time != 0 || isSolvedAtZero)
            )
                return At(head, time, problem) with { Name = text! };
        }

        var value = AskedExpression.Constant(text!, problem.Model);
        var unknown =
            value.Op == Op.Symbol ? problem.Model.Unknowns.FirstOrDefault(unknown => unknown.Name == value.Name) : null;
        return Seen(
            unknown is null
                ? new Quantity(text!, QuantityKind.Expression, value)
                : new Quantity(text!, QuantityKind.Unknown, value)
                {
                    Index = problem.Objective.IndexOf(unknown.Name),
                    Bounds = new(unknown.Lower, unknown.Upper),
                },
            problem
        );
    }

    // A forecast is for an interval like the data's last, whatever times it is asked for.
    private static Expr Series(string name, FitProblem problem)
    {
        var graph = new ExpressionGraph();
        var window = graph.Constant(SamplingIntervals.Of(problem.Data.Times)[^1]);
        var model = problem.Model.Definition;
        var series = Simulator.Columns(model).GetValueOrDefault(name)
            ?? Simulator.AllColumns(model).Named(name, "state or observable");
        return Traversal.Fold<Expr>([series], (node, arguments) =>
            graph.Rebuild(node, node.Op == Op.Increase && node[1].IsZero ? [arguments[0], window] : arguments)
        )[0];
    }

    private static Quantity Seen(Quantity quantity, FitProblem problem)
    {
        var influences = new Variables(problem.Model.Definition, [quantity.Value]).Influences;
        if (influences.Overlaps(problem.Objective.Unseen))
            return quantity with { Kind = QuantityKind.Unseen };
        problem.Model.RequireValues(influences.Where(problem.Model.Scope.IsGiven));
        return quantity;
    }

    [GeneratedRegex(@"^\s*([^\s()\[*/+^-]+(?:\[[^\]]*\])?)\s*\(\s*([^\s()\[]+(?:\[[^\]]*\])?)\s*\)\s*$")]
    private static partial Regex Call();
}
