using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Finds the sums of given functions that do not change between solutions, by linear algebra on random samples.
/// </summary>
internal sealed class InvariantSums(ExactAnalysis analysis, Random random, Budget budget)
{
    private const int SpareSamples = 3,
        MostBranchSamples = 48;
    private const long BranchSteps = 150_000_000;

    private readonly List<Dual[]> directions = [];
    private readonly List<PointSet> branches = [];
    private long branchLimit = -1;

    /// <summary>Exponents for which a product of powers of the variables is constant along the continuum.</summary>
    public List<ulong[]> Exponents(IReadOnlyList<int> variables) =>
        ColumnSpan.Relations(
            [
                .. variables.Select(i =>
                    Directions(variables.Count)
                        .Select(direction => Zp.Divide(direction[i].Slope, direction[i].Value))
                        .ToArray()
                ),
            ],
            budget
        );

    /// <summary>
    /// Sums of these monomials that are constant along the continuum, and sums that seem constant across its branches
    /// too.
    /// </summary>
    public List<Term[]> Of(IReadOnlyList<int[]> monomials)
    {
        Term[][] singles = [.. monomials.Select(monomial => new Term[] { new(1, monomial) })];
        var local = analysis.HasContinuum
            ? Sums(singles, sum =>
                [
                    .. Directions(singles.Length)
                        .Select(direction => Fraction.Sum(sum, DualNumbers.Instance, direction).Slope),
                ]
            )
            : [.. singles];
        if (analysis.Points is not { Count: > 1 } points || local.Count == 0)
            return local;
        var samples = Branches(Math.Min(MostBranchSamples, 2 * local.Count / (points.Count - 1) + SpareSamples));
        return
        [
            .. local,
            .. Sums(local, sum =>
                [
                    .. samples.SelectMany(sample =>
                        Univariate
                            .Padded(
                                Fraction.Sum(sum, new Residues(sample.Modulus, budget), sample.Coordinates),
                                sample.Count
                            )
                            .Skip(1)
                    ),
                ]
            ),
        ];
    }

    private List<Term[]> Sums(IReadOnlyList<Term[]> parts, Func<Term[], ulong[]> change)
    {
        budget.Spend(16L * parts.Count * parts.Count);
        return ColumnSpan
            .Relations([.. parts.Select(change)], budget)
            .ConvertAll(weights =>
                Fraction.Collect(
                    parts
                        .Zip(weights)
                        .Where(pair => pair.Second != 0)
                        .SelectMany(pair =>
                            pair.First.Select(term =>
                                term with
                                {
                                    Coefficient = Zp.Multiply(term.Coefficient, pair.Second),
                                }
                            )
                        )
                )
            );
    }

    private IEnumerable<Dual[]> Directions(int count)
    {
        while (directions.Count < count + SpareSamples)
            directions.Add(
                analysis.Rank.At(analysis.System, Zp.Draw(random, analysis.System.VariableCount), budget).Moving(random)
            );
        return directions.Take(count + SpareSamples);
    }

    // Each sample solves the whole system again, so all of them together get only so many steps.
    private List<PointSet> Branches(int count)
    {
        if (branchLimit < 0)
        {
            branches.Add(analysis.Points!);
            branchLimit = BranchSteps;
        }

        while (branches.Count < count && branchLimit > 0)
        {
            long before = budget.Spent;
            var sample = budget.Try(branchLimit, () => analysis.Sample(random, budget));
            branchLimit = sample is null ? 0 : Math.Max(0, branchLimit - (budget.Spent - before));
            if (sample is not null)
                branches.Add(sample);
        }

        return branches[..Math.Min(count, branches.Count)];
    }
}
