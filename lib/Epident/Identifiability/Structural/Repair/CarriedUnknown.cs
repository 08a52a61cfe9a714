using System.Globalization;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>The value and the bounds that a new unknown takes from the old ones in its definition.</summary>
internal sealed class CarriedUnknown
{
    // Enough for simulation to agree, and few enough to drop the last digits' noise from a product such as 0.1*3.
    private const string Digits = "G14";

    private readonly double lower;
    private readonly double upper;

    public CarriedUnknown(ExactExpressions expressions, Expr definition)
    {
        double value = Round(expressions.ValueOf(definition, expressions.Values()));
        Value = double.IsFinite(value) ? value : null;
        var range = expressions.RangeOf(definition);
        lower = double.MinNumber(End(range.Low, double.NegativeInfinity), value);
        upper = double.MaxNumber(End(range.High, double.PositiveInfinity), value);
    }

    public double? Value { get; }

    /// <summary>What follows the name in a <c>known</c> line.</summary>
    public string ValueText => Value is { } value ? $" = {ExpressionText.Number(value)}" : "";

    /// <summary>What follows the value in a <c>param</c> line.</summary>
    public string BoundsText =>
        lower == 0 && double.IsPositiveInfinity(upper)
            ? ""
            : $" in [{ExpressionText.Number(lower)}, {ExpressionText.Number(upper)}]";

    private static double End(double end, double none)
    {
        if (!(Math.Abs(end) < Math.Sqrt(ExactExpressions.Vast)))
            return none;
        return Math.Abs(end) < Math.Sqrt(1 / ExactExpressions.Vast) ? 0 : Round(end);
    }

    private static double Round(double value) =>
        double.Parse(value.ToString(Digits, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
