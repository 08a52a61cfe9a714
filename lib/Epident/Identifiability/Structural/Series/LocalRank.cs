using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// The directions in which the unknowns can move without changing the outputs: the kernel of the Jacobian of the Taylor
/// coefficients at one point of the prime field, after Sedoglavic.
/// </summary>
internal sealed class LocalRank
{
    private readonly int unknowns;
    private readonly List<ulong[]> gradients;

    private LocalRank(ulong[] point, List<Jet> jets, List<ulong[]> gradients, int unknowns, Budget budget)
    {
        (Point, Jets, this.gradients, this.unknowns) = (point, jets, gradients, unknowns);
        Kernel = ColumnSpan.Relations(
            [.. Enumerable.Range(0, unknowns).Select(i => gradients.Select(row => row[i]).ToArray())],
            budget
        );
    }

    public ulong[] Point { get; }

    /// <summary>The first Taylor coefficients whose gradients span those of all.</summary>
    public IReadOnlyList<Jet> Jets { get; }

    public int Order => Jets.Count == 0 ? 0 : Jets[^1].Order;

    public IReadOnlyList<ulong[]> Kernel { get; }

    /// <summary>Whether the kernel holds more than the unknowns that do not reach the outputs at all.</summary>
    public bool HasContinuum(RationalSystem system) =>
        Jets.Count < system.Involved.Count(variable => variable < unknowns);

    public static LocalRank Find(RationalSystem system, ulong[] point, int depth, Random random, Budget budget)
    {
        var gradient = Differentiate(system, point, budget);
        var span = new ColumnSpan(system.UnknownCount, budget);
        List<Jet> jets = [];
        List<ulong[]> gradients = [];
        for (int order = 0; ; order++)
        {
            int before = jets.Count;
            budget.Hold(32L * system.Involved.Length * system.Steps.Count * (order + 8));
            foreach (var jet in JetsOf(system, order))
            {
                var row = gradient(jet);
                if (!span.Extend(row))
                    continue;
                jets.Add(jet);
                gradients.Add(row);
            }

            if (jets.Count > before && jets.Count < system.UnknownCount)
                continue;
            // A pause in the rank proves nothing at special initial values, so one direction is followed much further.
            var rank = new LocalRank(point, jets, gradients, system.UnknownCount, budget);
            if (rank.FirstChange(system, 2 * depth, random, budget) is not { } next)
                return rank;
            order = next - 1;
        }
    }

    public static IEnumerable<Jet> JetsOf(RationalSystem system, int order) =>
        Enumerable.Range(0, system.Outputs.Length).Select(output => new Jet(output, order));

    /// <summary>The same test at another random point, where the same coefficients serve.</summary>
    public LocalRank At(RationalSystem system, ulong[] point, Budget budget) =>
        new(point, [.. Jets], [.. Jets.Select(Differentiate(system, point, budget))], system.UnknownCount, budget);

    /// <summary>The same test, where functions with these gradients must keep their values too.</summary>
    public LocalRank With(IEnumerable<ulong[]> more, Budget budget) =>
        new(Point, [.. Jets], [.. gradients, .. more], unknowns, budget);

    /// <summary>How fast one unknown changes in each direction of the kernel.</summary>
    public ulong[] Drift(int unknown) => [.. Kernel.Select(direction => direction[unknown])];

    public bool Moves(int unknown) => Kernel.Any(direction => direction[unknown] != 0);

    /// <summary>
    /// The given unknowns, and as few of the others as leave finitely many solutions when all are held.
    /// </summary>
    public List<int> Holding(IReadOnlyList<int> given, IEnumerable<int> others, Budget budget)
    {
        var span = new ColumnSpan(Kernel.Count, budget);
        return [.. given.Concat(others).Where(unknown => span.Extend(Drift(unknown))).ToList().Union(given)];
    }

    /// <summary>The point, moving in a random direction of the kernel.</summary>
    public Dual[] Moving(Random random) => Moving(Zp.Draw(random, Kernel.Count));

    /// <summary>The point, moving in the direction with these weights on the kernel's basis.</summary>
    public Dual[] Moving(ulong[] weights) =>
        [.. Point.Select((value, i) => new Dual(value, i < unknowns ? Zp.Dot(weights, Drift(i)) : 0))];

    public static Func<Jet, ulong[]> Differentiate(RationalSystem system, ulong[] point, Budget budget)
    {
        var series = Enumerable
            .Range(0, system.UnknownCount)
            .Select(axis =>
                system.Involved.Contains(axis)
                    ? new Taylor<Dual>(system, DualNumbers.Instance, DualNumbers.Along(point, axis), budget)
                    : null
            )
            .ToList();
        return jet => [.. series.Select(along => along?[jet].Slope ?? 0)];
    }

    private int? FirstChange(RationalSystem system, int depth, Random random, Budget budget)
    {
        if (!HasContinuum(system))
            return null;
        var series = new Taylor<Dual>(system, DualNumbers.Instance, Moving(random), budget);
        return Enumerable
            .Range(0, depth)
            .Cast<int?>()
            .FirstOrDefault(order => JetsOf(system, order!.Value).Any(jet => series[jet].Slope != 0));
    }
}
