using System.Collections.ObjectModel;
using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Holds the original values, and checks other values against them by simulation and against the bounds.
/// </summary>
internal sealed class TwinMaker
{
    // Below this share of its original size, a value differs from a bound by rounding only.
    private const double Rounding = 1e-9;

    private readonly double[][] truth;
    private readonly List<(string Name, Expr Value)> quantities;

    public TwinMaker(
        Model model,
        ExactExpressions expressions,
        IEnumerable<KeyValuePair<string, double>>? values,
        IReadOnlyList<double>? times,
        Budget budget
    )
    {
        (Model, Expressions, Given, Curves) = (model, expressions, expressions.Values(), new(expressions, budget));
        quantities = [.. expressions.Quantities()];
        var settable = expressions.Variables.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        foreach (var (name, value) in (values ?? []).Where(pair => !model.Derived.Contains(pair.Key)))
            Given[settable.Named(name, "unknown")] = double.IsFinite(value)
                ? value
                : throw new InputException($"The value of '{name}' must be a finite number.");
        model.RequireValues(
            expressions.Influential().Where(i => double.IsNaN(Given[i])).Select(i => expressions.Variables[i])
        );
        try
        {
            Times = times is null ? Curves.UntilSettled(Given) : Epident.Times.Checked(times);
            truth = Curves.At(Given, Times);
        }
        catch (OutOfBudgetException)
        {
            throw new InputException(
                "Simulating the model at its own values took all the time allowed. Give a shorter list of times, or allow more."
            );
        }
    }

    public Model Model { get; }

    public ExactExpressions Expressions { get; }

    /// <summary>The original value of each variable. One that cannot affect the outputs may be NaN.</summary>
    public double[] Given { get; }

    public OutputCurves Curves { get; }

    public IReadOnlyList<double> Times { get; }

    public Twin Make(double[] values) => Make(values, Mismatch(values));

    public TwinSet Gather(List<Twin> twins, bool complete, List<string> notes, string? along = null)
    {
        if (twins.Count(twin => !twin.Confirmed) is > 0 and var doubtful)
            notes.Add(
                $"Simulation does not confirm {doubtful} of these sets. Equations can be unstable at negative values: try shorter times."
            );
        return new(Model, Make(Given, 0), twins, Times, complete, notes) { Along = along };
    }

    private Twin Make(double[] values, double mismatch)
    {
        var all = quantities
            .Select(quantity =>
                (
                    quantity.Name,
                    Value: Expressions.ValueOf(quantity.Value, values),
                    Given: Expressions.ValueOf(quantity.Value, Given)
                )
            )
            .Where(quantity => !double.IsNaN(quantity.Given))
            .ToList();
        var unknowns = Model.Unknowns.ToDictionary(unknown => unknown.Name);
        string? Problem((string Name, double Value, double Given) quantity)
        {
            // A state that may start below zero shows it by doing so in the original.
            var (lower, upper) = unknowns.TryGetValue(quantity.Name, out var unknown)
                ? (unknown.Lower, unknown.Upper)
                : (
                    Names.StateOf(quantity.Name) is not null && quantity.Given >= 0 ? 0 : double.NegativeInfinity,
                    double.PositiveInfinity
                );
            double slack = Rounding * Math.Abs(quantity.Given);
            return quantity.Value < lower - slack
                    ? $"{quantity.Name} is {(lower == 0 ? "negative" : $"below {ExpressionText.Number(lower)}")}"
                : quantity.Value > upper + slack ? $"{quantity.Name} is above {ExpressionText.Number(upper)}"
                : null;
        }

        var named = all.Where(quantity => unknowns.ContainsKey(quantity.Name) || Model.Derived.Contains(quantity.Name));
        var variables = Expressions.Variables.Zip(values).ToDictionary();
        return new(
            Model,
            [.. Model.Definition.Inputs.Zip(Model.Definition.InputValues(), variables.GetValueOrDefault)],
            new ReadOnlyDictionary<string, double>(
                new OrderedDictionary<string, double>(
                    named.Select(quantity => KeyValuePair.Create(quantity.Name, quantity.Value))
                )
            ),
            mismatch,
            [.. all.Select(Problem).OfType<string>()]
        );
    }

    private double Mismatch(double[] values)
    {
        try
        {
            return OutputCurves.Mismatch(truth, Curves.At(values, Times));
        }
        catch (SolveException)
        {
            return double.PositiveInfinity;
        }
    }
}
