using Epident.Models;

namespace Epident.Import;

internal static class FormulaText
{
    /// <summary>A formula in the model language, with each symbol under its new name and each condition as a comparison.</summary>
    public static string Write(Expr formula, Func<string, string> nameOf)
    {
        var graph = new ExpressionGraph();
        Expr Rename(Expr node, Expr[] below) =>
            node.Op switch
            {
                Op.Symbol => graph.Symbol(nameOf(node.Name)),
                Op.Select => graph.Apply(
                    Op.Call,
                    graph.Symbol("if"),
                    graph.Symbol(Comparison(below[0])),
                    below[1],
                    below[2]
                ),
                _ => graph.Rebuild(node, below),
            };
        return Traversal.Fold<Expr>([formula], Rename)[0].ToString();
    }

    private static string Comparison(Expr guard) =>
        guard.Op switch
        {
            Op.Subtract when guard[0].Op == Op.Constant || guard[1].Name == Names.Time => $"{guard[1]} < {guard[0]}",
            Op.Subtract => $"{guard[0]} > {guard[1]}",
            Op.Negate => $"{guard[0]} < 0",
            _ => $"{guard} > 0",
        };
}
