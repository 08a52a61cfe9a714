using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>Judges a quantity with roots, logarithms and the like, such as a vector-borne R0, from its rational parts.</summary>
internal static class IrrationalQuantity
{
    public static Verdict Judge(ExactAnalysis analysis, Expr quantity)
    {
        // A one-to-one function of a single uncertain part is as identifiable as that part.
        var verdict = Traversal
            .Fold<(bool Rational, Verdict? Verdict)>([quantity], (node, parts) =>
            {
                if (ExactExpressions.IsRational(node) && parts.All(part => part.Rational))
                    return (true, analysis.Judge(node));
                var open = parts.Where(part => part.Verdict != Verdict.Global).ToList();
                bool oneToOne = ExactExpressions.IsRational(node) || node.Op is Op.Sqrt or Op.Exp or Op.Log or Op.Power;
                return (
                    false,
                    open.Count == 0 ? Verdict.Global
                    : open.Count == 1 && oneToOne ? open[0].Verdict
                    : null
                );
            })[0]
            .Verdict;
        return verdict ?? (Slope(analysis, quantity) == 0 ? Verdict.AtLeastLocal : Verdict.Unidentifiable);
    }

    /// <summary>The slope along the continuum, with each irrational term given an arbitrary value.</summary>
    private static ulong Slope(ExactAnalysis analysis, Expr quantity)
    {
        var (ring, random) = (DualNumbers.Instance, analysis.NewRandom(1));
        return Traversal
            .Fold<Dual>([quantity], (node, x) =>
            {
                if (ExactExpressions.IsRational(node))
                    return analysis.Expressions.Apply(node, x, ring, analysis.Direction);
                ulong value = Zp.Draw(random, 1)[0];
                ulong Relative() => Zp.Divide(x[0].Slope, x[0].Value);
                return new Dual(
                    value,
                    node.Op switch
                    {
                        Op.Exp => Zp.Multiply(value, x[0].Slope),
                        Op.Log => Relative(),
                        Op.Sqrt => Zp.Multiply(value, Zp.Divide(Relative(), 2)),
                        Op.Abs => Zp.Multiply(value, Relative()),
                        Op.Power when x[1].Slope == 0 => Zp.Multiply(value, Zp.Multiply(x[1].Value, Relative())),
                        _ => Zp.Dot(Zp.Draw(random, x.Length), Array.ConvertAll(x, argument => argument.Slope)),
                    }
                );
            })[0]
            .Slope;
    }
}
