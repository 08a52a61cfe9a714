namespace Epident.Models;

/// <summary>
/// Where some states settle from a start, as formulas. The equations must be linear, but for one that the rest reduce to a
/// quadratic, as with logistic growth.
/// </summary>
internal sealed class Equilibrium
{
    private readonly ExpressionGraph graph;
    private readonly Facts facts;
    private readonly Limits limits;
    private readonly Dictionary<string, Expr> start;
    private readonly HashSet<string> empty;
    private readonly List<string> names;
    private readonly Expr[] rates;

    public Equilibrium(
        Infection infection,
        List<string> states,
        Dictionary<string, Expr> rateOf,
        Dictionary<string, Expr> start
    )
    {
        graph = infection.Graph;
        facts = infection.Facts;
        limits = infection.Limits;
        this.start = start;

        // States that start empty and stay so need no equation, and may be all that makes the others' nonlinear.
        empty = [.. states.Where(name => start[name].IsZero)];
        while (empty.FirstOrDefault(name => !limits.Vanishes(rateOf[name], empty)) is { } filling)
            empty.Remove(filling);
        names = [.. states.Except(empty)];
        rates = limits.Without(names.ConvertAll(name => rateOf[name]), empty);
    }

    /// <summary>A value for each state, or null if there is no equilibrium or no formula for it.</summary>
    public Dictionary<string, Expr>? Find()
    {
        if (Array.TrueForAll(At(rates, start), rate => rate.IsZero))
            return start;
        if (Solve() is not { } solution || !Array.TrueForAll(solution, facts.IsDefined))
            return null;
        return names.Zip(solution).Concat(empty.Select(name => (name, graph.Zero))).ToDictionary();
    }

    private Expr[] At(IReadOnlyList<Expr> roots, Dictionary<string, Expr> values) =>
        limits.Values(roots, name => values.TryGetValue(name, out var value) ? Expansion.Constant(value) : null);

    private Expr[]? Solve()
    {
        var all = names.ToHashSet();
        var ones = names.ToDictionary(name => name, _ => graph.One);
        var slopes = names.ConvertAll(name => Derivatives.Partial(rates, graph.Symbol(name)));
        var inflows = limits.Without(rates, all);

        // Each row carries its own number, so that one that cancels shows which sum of the states never changes.
        var equations = new LinearEquations(names.Count, facts);
        var totals = new List<Expr[]>();
        var nonlinear = new List<Expr>();
        for (int row = 0; row < names.Count; row++)
        {
            var coefficients = At(slopes.ConvertAll(column => Terms.Sum(graph, -column[row])), ones);
            var outflow = graph.Sum(names.Zip(coefficients, (name, coefficient) => coefficient * graph.Symbol(name)));
            if (!facts.AreEqual(rates[row], inflows[row] - outflow))
                nonlinear.Add(rates[row]);
            else if (equations.Add([.. coefficients, inflows[row], .. Unit(row)]) is { } cancelled)
                totals.Add(cancelled);
        }

        foreach (var total in totals)
        {
            bool growsWithoutEnd = !total[0].IsZero;
            if (growsWithoutEnd)
                return null;
            var weights = total[1..];
            var atStart = Terms.Sum(graph, names.Zip(weights, (name, weight) => weight * start[name]));
            equations.Add([.. weights, atStart, .. Unit(-1)]);
        }

        return nonlinear switch
        {
            [] when equations.IsSolved => Solution(equations),
            [var rate] => WithQuadratic(equations, rate),
            _ => null,
        };
    }

    private IEnumerable<Expr> Unit(int place) => names.Select((_, index) => index == place ? graph.One : graph.Zero);

    private Expr[] Solution(LinearEquations equations) => [.. names.Select((_, index) => equations.Solution(index))];

    private Expr[]? WithQuadratic(LinearEquations equations, Expr rate)
    {
        int free = Enumerable.Range(0, names.Count).First(index => !equations.Determines(index));
        var x = graph.Symbol(names[free]);
        equations.Add([.. Unit(free), x, .. Unit(-1)]);
        if (!equations.IsSolved)
            return null;

        // The rate is c + b x + a x².
        var inTermsOfX = Solution(equations);
        var reduced = At([rate], names.Zip(inTermsOfX).ToDictionary())[0];
        var slope = Derivatives.Partial(reduced, x);
        var parts = limits.Without([reduced, slope, Derivatives.Partial(slope, x)], new HashSet<string> { x.Name });
        var c = parts[0];
        var b = parts[1];
        var twiceA = Terms.Sum(graph, parts[2]);
        var two = graph.Constant(2);
        if (!facts.AreEqual(reduced, c + (b * x) + (twiceA / two * x * x)) || facts.IsZero(twiceA))
            return null;

        // A population that is there at all leaves the root at zero. Otherwise it goes to the root where the rate falls.
        var root = c.IsZero
            ? Terms.Ratio(two, b, -twiceA)
            : Terms.Ratio(b + ((b * b) - (2 * twiceA * c)).Apply(Op.Sqrt), graph.One, -twiceA);
        return At(inTermsOfX, new() { [x.Name] = root });
    }
}
