using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>A stretch of time in which no condition changes, and the model's formulas as they are then.</summary>
/// <param name="Start">When it begins.</param>
/// <param name="Rates">The rate of each state that reaches the outputs.</param>
/// <param name="Outputs">The outputs.</param>
/// <param name="Jumps">What is added at once to some states as it begins, in terms of the states just before.</param>
internal sealed record Piece(
    Expr Start,
    IReadOnlyDictionary<string, Expr> Rates,
    IReadOnlyList<Expr> Outputs,
    IReadOnlyDictionary<string, Expr> Jumps
)
{
    /// <summary>A move as a term that a message can name.</summary>
    public static Expr TermOf(Jump jump) => jump.Time.Graph.Symbol(jump.Move.Text);

    /// <summary>The first switch or move of a model that has one.</summary>
    public static Expr FirstTerm(ExactExpressions expressions) =>
        Traversal.PostOrder(expressions.Formulas()).Find(IsSwitch) ?? TermOf(expressions.ReachingJumps()[0]);

    public static bool IsSwitch(Expr node) => node.Op is Op.Select or Op.Min or Op.Max or Op.Abs;
}
