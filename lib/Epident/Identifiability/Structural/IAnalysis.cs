using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>What the exact analyses and the numerical one can all tell.</summary>
internal interface IAnalysis
{
    /// <summary>How many independent functions of the unknowns the outputs determine.</summary>
    int Identified { get; }

    Verdict Judge(Expr quantity);

    /// <summary>
    /// Those of the unknowns, in their order, that each stop a direction of the continuum which the earlier ones do
    /// not.
    /// </summary>
    IEnumerable<int> Holding(IEnumerable<int> preferred);
}

/// <summary>An analysis by exact algebra. Making one runs the local test.</summary>
internal interface IExactAnalysis : IAnalysis
{
    /// <summary>
    /// The analysis of the rational model that stands for this one. Its first variables are the model's unknowns.
    /// </summary>
    ExactAnalysis Algebra { get; }

    /// <summary>
    /// How many branches of solutions there are, if they are known to be just those of the <see cref="Algebra"/>.
    /// </summary>
    int? Branches { get; }

    /// <summary>What ran out, if the solutions were not found.</summary>
    string? Shortfall { get; }

    /// <summary>A bound on the chance that the random points misled.</summary>
    double Risk { get; }

    /// <summary>Phases to which a whole turn can be added, with no change to the data.</summary>
    IEnumerable<int> Phases { get; }

    void FindSolutions(Budget budget);

    FoundCombinations FindCombinations(Budget budget);

    /// <summary>The values of the algebra's variables, from those of the model's.</summary>
    double[] ToAlgebra(double[] values);

    /// <summary>
    /// The values of the model's variables at a solution of the algebra; null if they are not all real.
    /// </summary>
    double[]? FromAlgebra(double[] solution);
}

/// <summary>Exact algebra cannot be trusted with a model, because of this term.</summary>
/// <param name="term">The term.</param>
/// <param name="fault">What is wrong with it, to follow it in a sentence.</param>
internal sealed class NotExactException(Expr term, string fault) : Exception(fault)
{
    public Expr Term => term;
}

internal static class ExactAnalyses
{
    /// <summary>The analysis that a model needs.</summary>
    /// <param name="expressions">The model.</param>
    /// <param name="seed">Chooses the random points.</param>
    /// <param name="budget">What the local test may spend.</param>
    /// <param name="invariants">Functions known to be global, which serve only if the model is rational.</param>
    /// <exception cref="NotExactException">There is none.</exception>
    public static IExactAnalysis Of(
        ExactExpressions expressions,
        int seed,
        Budget budget,
        IEnumerable<Fraction>? invariants = null
    )
    {
        var nodes = Traversal.PostOrder(expressions.Formulas());
        if (nodes.Find(node => node.Op == Op.Constant && !double.IsFinite(node.Value)) is { } broken)
            throw new InputException(
                $"A constant of the model comes to {broken}. Look for a division by zero, or a root or logarithm of a negative."
            );
        var term = nodes.Find(node => !ExactExpressions.IsRational(node));
        var jumps = expressions.ReachingJumps();
        if (term is null && jumps.Count == 0)
            return new ExactAnalysis(expressions, expressions.Outputs, seed, budget, invariants);
        try
        {
            return jumps.Count > 0 || nodes.Exists(Piece.IsSwitch)
                ? new PiecewiseAnalysis(expressions, seed, budget)
                : new TiedAnalysis(new Lifting(expressions), seed, budget);
        }
        catch (DivideByZeroException)
        {
            throw new NotExactException(
                term ?? Piece.TermOf(jumps[0]),
                "leaves something without a series where it starts"
            );
        }
    }
}
