using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Invariants from an input-output equation that is too long to find. Along a curve where each signal is a multiple of
/// a power of s, the highest and lowest powers of s come from corners of the equation's Newton polytope, where its
/// coefficients are simplest. They are identifiable from one experiment only if <see cref="DenseOrbit"/> holds.
/// </summary>
internal sealed class CurveInvariants(
    RationalSystem system,
    LocalRank rank,
    List<Fraction> invariants,
    List<Circuit> circuits,
    Random random,
    Budget budget
)
{
    // Higher powers reach sharper corners, but make each evaluation slower.
    private const int HighestPower = 3;
    private const long StepsForOneEvaluation = 2_000_000;

    // The simplest ratios are taken first, and each batch of curves is allowed more evaluations than the last.
    private const int CurvesInBatch = 16,
        MostBatches = 12,
        FirstEvaluations = 160,
        MoreEvaluations = 80;
    private const int SpareSamples = 1;

    private readonly PriorityQueue<Trial, double> trials = new();
    private int batches;

    public bool IsExhausted => batches >= MostBatches && trials.Count == 0;

    /// <summary>
    /// How many more independent functions of the parameters the data determine than the invariants do.
    /// </summary>
    public int MissingRank
    {
        get
        {
            int[] parameters = [.. system.Parameters.Where(variable => variable < system.UnknownCount)];
            int identified = parameters.Length - rank.Holding([], parameters, budget).Count;
            return identified - Gradients().Count;
        }
    }

    private int Evaluations => FirstEvaluations + ((batches - 1) * MoreEvaluations);

    /// <summary>Works on the most promising curve. True if that added to the invariants.</summary>
    public bool TryNext()
    {
        if (trials.Count == 0)
            DrawBatch();
        if (!trials.TryDequeue(out var trial, out _))
            return false;
        if (MissingRank > 0)
            trial.Ratios.DropLevel(KeepingInvariants());
        int before = invariants.Count;
        foreach (var ratio in trial.Ratios.Interpolate(rank.Point, Evaluations).SelectMany(found => found))
            invariants.AddRange(Parts(ratio, trial.AnotherCurve));
        return invariants.Count > before;
    }

    /// <summary>Independent gradients of the invariants that hold no initial value.</summary>
    private List<ulong[]> Gradients()
    {
        var span = new ColumnSpan(system.UnknownCount, budget);
        var ofParameters = invariants.Where(invariant => invariant.Variables.All(system.Parameters.Contains));
        return
        [
            .. ofParameters.Select(invariant => invariant.Gradient(rank.Point, system.UnknownCount)).Where(span.Extend),
        ];
    }

    /// <summary>
    /// The point, moving in a random direction that changes no invariant. What is level there is nothing new.
    /// </summary>
    private Dual[] KeepingInvariants()
    {
        List<ulong[]> rows = [new ulong[system.UnknownCount], .. Gradients()];
        var kernel = ColumnSpan.Relations(ColumnSpan.Transpose(rows), budget);
        ulong[] weights = Zp.Draw(random, kernel.Count);
        ulong[] slopes = Array.ConvertAll(ColumnSpan.Transpose(kernel), drift => Zp.Dot(drift, weights));
        return [.. rank.Point.Select((value, i) => new Dual(value, slopes.ElementAtOrDefault(i)))];
    }

    private void DrawBatch()
    {
        batches++;
        for (int i = 0; i < CurvesInBatch; i++)
            Draw(circuits[i % circuits.Count]);
    }

    /// <summary>Queues a curve with random powers, by the work that its simplest ratio is likely to take.</summary>
    private void Draw(Circuit circuit)
    {
        int[] powers = Array.ConvertAll(circuit.Signals, _ => random.Next(HighestPower + 1));
        long before = budget.Spent;
        var first = new CircuitCurve(system, circuit, RandomMultiples(powers), Zp.Draw(random, circuit.Axes.Count));
        long limit = StepsForOneEvaluation * batches;
        if (budget.Try(limit, () => first.Restriction(rank.Point, budget)) is not { Length: > 1 } own)
            return;
        long stepsForEach = budget.Spent - before;

        int[] present = [.. Enumerable.Range(0, own.Length).Where(power => own[power] != 0)];
        Func<ulong[], ulong[]?> CoefficientsAlong(CircuitCurve curve) =>
            at =>
                curve.Restriction(at, budget) is { } all && all.Length == own.Length
                    ? Array.ConvertAll(present, power => all[power])
                    : null;
        var ratios = new RatioInterpolation(system, CoefficientsAlong(first), random, budget);
        if (ratios.Choose(Evaluations, (a, b) => Math.Abs(a - b)).LowestDegree is { } degree)
            trials.Enqueue(
                new(ratios, () => CoefficientsAlong(first.With(RandomMultiples(powers)))),
                stepsForEach * degree * degree
            );
    }

    private ulong[][] RandomMultiples(int[] powers) =>
        Array.ConvertAll(powers, power => (ulong[])[.. new ulong[power], .. Zp.Draw(random, 1)]);

    /// <summary>
    /// A ratio mixes several of the equation's coefficients, in shares that depend on the curve's multiples. Other
    /// multiples mix them differently, so the span of all the numerators and denominators holds the coefficients apart.
    /// </summary>
    private IEnumerable<Fraction> Parts(CoefficientRatio ratio, Func<Func<ulong[], ulong[]?>> anotherCurve)
    {
        var span = new PolynomialSpan([.. ratio.Formula.Numerator, .. ratio.Formula.Denominator], budget);
        var mixture = ratio.Formula;
        while (
            mixture is not null && (span.Extend(mixture.Numerator) | span.Extend(mixture.Denominator)) && !span.IsFull
        )
            mixture = WithSameTerms(ratio, anotherCurve());

        var parts = span.ShortBasis().OrderBy(part => part.Length).ToList();
        return parts.Skip(1).Select(part => new Fraction(part, parts[0]).Tidy());
    }

    /// <summary>
    /// The same ratio on another curve. It has the same terms, so a few values give its coefficients.
    /// </summary>
    private Fraction? WithSameTerms(CoefficientRatio ratio, Func<ulong[], ulong[]?> coefficientsAt)
    {
        var (top, bottom) = ratio.Formula;
        List<ulong[]> rows = [];
        while (rows.Count < top.Length + bottom.Length + SpareSamples)
        {
            ulong[] at = Zp.Draw(random, system.VariableCount);
            if (coefficientsAt(at) is not { } coefficients)
                return null;
            ulong Times(Term term, ulong factor) => Fraction.Sum([new(factor, term.Factors)], PrimeField.Instance, at);
            rows.Add([
                .. top.Select(term => Times(term, coefficients[ratio.Bottom])),
                .. bottom.Select(term => Times(term, Zp.Negate(coefficients[ratio.Top]))),
            ]);
        }

        if (ColumnSpan.Relations(ColumnSpan.Transpose(rows), budget) is not [var weights])
            return null;
        Term[] terms = [.. top.Concat(bottom).Zip(weights, (term, weight) => term with { Coefficient = weight })];
        return new(terms[..top.Length], terms[top.Length..]);
    }

    /// <summary>The ratios on one curve, and a source of other curves with the same powers.</summary>
    private sealed record Trial(RatioInterpolation Ratios, Func<Func<ulong[], ulong[]?>> AnotherCurve);
}
