using System.Globalization;

namespace Epident.Models;

/// <summary>Writes an expression in the model language.</summary>
internal static class ExpressionText
{
    public const int SumLevel = 1,
        ProductLevel = 2,
        PowerLevel = 3,
        AtomLevel = 4;

    public static string Format(Expr root) => Traversal.Fold<string>([root], Write)[0];

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Number(double value) =>
        double.IsInfinity(value)
            ? (value > 0 ? "inf" : "-inf")
            : value
                .ToString("R", CultureInfo.InvariantCulture)
                .Replace("E-0", "e-")
                .Replace("E+", "e")
                .Replace('E', 'e');

    /// <summary>How tightly a node binds, which decides where brackets go.</summary>
    public static int Level(Expr node) =>
        node.Op switch
        {
            Op.Add or Op.Subtract or Op.Negate => SumLevel,
            Op.Constant when node.Value < 0 => SumLevel,
            Op.Multiply or Op.Divide => ProductLevel,
            Op.Power => PowerLevel,
            _ => AtomLevel,
        };

    private static string Write(Expr node, string[] arguments)
    {
        string At(int index, int level) => Level(node[index]) < level ? $"({arguments[index]})" : arguments[index];

        return node.Op switch
        {
            Op.Constant => Number(node.Value),
            Op.Symbol => node.Name,
            Op.Slot => $"slot{node.Slot.Buffer}_{node.Slot.Index}",
            Op.Add => $"{arguments[0]} + {At(1, ProductLevel)}",
            Op.Subtract => $"{arguments[0]} - {At(1, ProductLevel)}",
            Op.Multiply => $"{At(0, ProductLevel)}*{At(1, ProductLevel)}",
            Op.Divide => $"{At(0, ProductLevel)}/{At(1, PowerLevel)}",
            Op.Negate => $"-{At(0, ProductLevel)}",
            Op.Power => $"{At(0, AtomLevel)}^{At(1, AtomLevel)}",
            Op.Select => $"if({arguments[0]} > 0, {arguments[1]}, {arguments[2]})",
            Op.Call => $"{arguments[0]}({string.Join(", ", arguments[1..])})",
            Op.Increase when node[1].IsZero => $"increase({arguments[0]})",
            _ => $"{node.Op.ToString().ToLowerInvariant()}({string.Join(", ", arguments)})",
        };
    }
}
