using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// An input-output equation: the one linear relation among some products of signals. It is worked out from the outputs'
/// series alone, so each of its coefficients is globally identifiable, from a single experiment and any initial values.
/// </summary>
internal sealed record OutputRelation(IReadOnlyList<Signal> Signals, int[][] Products)
{
    public const int SpareRows = 16;
    private const int FewestToSample = 200;

    /// <summary>
    /// Formulas for the simplest ratios of the coefficients, found with about <paramref name="effort"/>
    /// multiplications.
    /// </summary>
    public IEnumerable<List<Fraction>> Invariants(
        RationalSystem system,
        ulong[] point,
        double effort,
        Random random,
        Budget budget
    )
    {
        double size = Products.Length;
        var exponents = Array.ConvertAll(Products, product =>
            Enumerable.Range(0, Signals.Count).Select(i => product.AsSpan().Count(i)).ToArray()
        );
        if (size < 2)
            return [];
        int Distance(int a, int b) => exponents[a].Zip(exponents[b], (x, y) => Math.Abs(x - y)).Sum();
        int evaluations = (int)Math.Clamp(effort / (size * size * (size + 500)), 120, 3000);
        return new RatioInterpolation(system, Evaluator(system, point, random, budget), random, budget)
            .Choose(evaluations, Distance)
            .Interpolate(point, evaluations)
            .Select(found => found.ConvertAll(ratio => ratio.Formula));
    }

    // Most equations hold from every initial value, and a large one is then evaluated at random states.
    private Func<ulong[], ulong[]?> Evaluator(RationalSystem system, ulong[] point, Random random, Budget budget)
    {
        int rows = Products.Length + SpareRows;
        ulong[]? AlongSolution(ulong[] at) =>
            Coefficients(SignalProducts.AlongSolution(system, Signals, at, rows, budget), budget);
        if (
            Products.Length < FewestToSample
            || system.Steps.Any(step => step.Kind == StepKind.Time)
            || Products.Any(product => product.Any(i => Signals[i].Order < 0))
        )
            return AlongSolution;
        ulong[][] states = [.. Enumerable.Range(0, rows).Select(_ => Zp.Draw(random, system.States.Length))];
        ulong[]? AtStates(ulong[] at) =>
            Coefficients(SignalProducts.AtStates(system, Signals, at, states, budget), budget);
        return AtStates(point) is null ? AlongSolution : AtStates;
    }

    /// <summary>The coefficients, the last being 1; null unless there is exactly one relation.</summary>
    private ulong[]? Coefficients(SignalProducts products, Budget budget) =>
        ColumnSpan.Relations([.. Products.Select(products.Of)], budget) is [[.., 1] only] ? only : null;
}
