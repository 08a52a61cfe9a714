using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Finds every way to multiply states and unknowns by powers of one factor that leaves the equations and the outputs as
/// they are. By Euler's theorem on homogeneous functions the powers solve linear equations, which are sampled at random
/// points. The model need not be rational.
/// </summary>
internal sealed class Scalings
{
    // Each point adds to the rank until it is complete, so a second that adds nothing only guards against chance.
    private const int IdlePoints = 2;

    private readonly ExactExpressions expressions;
    private readonly IReadOnlyDictionary<string, ulong> exponents;
    private readonly List<State> states;
    private readonly List<Jump> jumps;
    private readonly List<Expr> nodes;
    private readonly List<Expr> guards;

    /// <param name="expressions">The model.</param>
    /// <param name="exponents">A value for each of <see cref="Exponents"/>, on which the powers may depend.</param>
    /// <param name="random">Chooses the points.</param>
    /// <param name="budget">What the search may spend.</param>
    public Scalings(
        ExactExpressions expressions,
        IReadOnlyDictionary<string, ulong> exponents,
        Random random,
        Budget budget
    )
    {
        this.expressions = expressions;
        this.exponents = exponents;
        var influences = expressions.Influences(expressions.Outputs);
        states = expressions.Reaching();
        jumps = expressions.ReachingJumps();
        nodes = Traversal.PostOrder(expressions.Formulas());
        guards = [.. nodes.Where(node => node.Op == Op.Select).Select(node => node[0]).Distinct()];
        Names =
        [
            .. expressions.Variables.Take(expressions.UnknownCount).Where(influences.Contains),
            .. states.Select(state => state.Name),
        ];

        var span = new ColumnSpan(Width, budget);
        List<ulong[]> equations = [new ulong[Width]];
        for (int idle = 0; idle < IdlePoints; )
        {
            budget.Spend(8L * Width * nodes.Count);
            var independent = EquationsAtRandomPoint(random).Where(span.Extend).ToList();
            equations.AddRange(independent);
            idle += independent.Count == 0 ? 1 : 0;
        }

        Powers = ColumnSpan.Relations(ColumnSpan.Transpose(equations), budget);
    }

    /// <summary>The unknowns that reach the outputs, and then the states that do.</summary>
    public List<string> Names { get; }

    public int UnknownCount => Names.Count - states.Count;

    /// <summary>A basis of the scalings, each as the power for each name.</summary>
    public List<ulong[]> Powers { get; }

    // A condition may be rescaled as a whole, so each has a power of its own.
    private int Width => Names.Count + guards.Count;

    /// <summary>The power of one name in each scaling.</summary>
    public ulong[] Drift(int name) => [.. Powers.Select(scaling => scaling[name])];

    /// <summary>
    /// For each name, the multiples of these unknowns' powers that sum to its own. A state that is always zero has
    /// none.
    /// </summary>
    public ulong[][] Weights(int[] held, Budget budget)
    {
        var span = new ColumnSpan(Powers.Count, budget);
        span.Add(Array.ConvertAll(held, Drift));
        return [.. Names.Select((_, name) => Univariate.Padded(span.Solve(Drift(name)) ?? [], held.Length))];
    }

    /// <summary>The variables that appear in exponents.</summary>
    public static List<string> Exponents(ExactExpressions expressions)
    {
        var powers = Traversal.PostOrder(expressions.Formulas()).Where(node => node.Op == Op.Power);
        return [.. Traversal.Names(powers.Select(power => power[1])).Where(expressions.Variables.Contains)];
    }

    private ulong[][] EquationsAtRandomPoint(Random random)
    {
        var draws = nodes.ToDictionary(node => node, _ => Zp.Draw(random, 3));
        var columns = Enumerable.Range(0, Width).Select(axis => Imbalances(axis, draws)).ToList();
        return ColumnSpan.Transpose(columns);
    }

    /// <summary>By how much each equation goes out of balance when one name or condition alone is rescaled.</summary>
    private ulong[] Imbalances(int axis, Dictionary<Expr, ulong[]> draws)
    {
        string? scaled = Names.ElementAtOrDefault(axis);
        List<ulong> imbalances = [];
        Dictionary<Expr, Dual> values = [];
        foreach (var node in nodes)
        {
            Dual[] x = [.. node.Arguments.Select(argument => values[argument])];
            ulong drawn = exponents.GetValueOrDefault(node.Name, draws[node][0]);
            values[node] =
                node.Op == Op.Symbol ? new(drawn, node.Name == scaled ? drawn : 0)
                : ExactExpressions.IsRational(node) ? expressions.Apply(node, x, DualNumbers.Instance, [])
                : StandIn(node, x, draws[node], imbalances);
        }

        ulong Imbalance(Expr formula, bool isScaled) =>
            Zp.Subtract(values[formula].Slope, isScaled ? values[formula].Value : 0);
        return
        [
            .. imbalances,
            .. expressions.Outputs.Concat(jumps.Select(jump => jump.Time)).Select(formula => Imbalance(formula, false)),
            .. states.SelectMany(state =>
                FormulasOf(state).Select(formula => Imbalance(formula, state.Name == scaled))
            ),
            .. guards.Select((guard, i) => Imbalance(guard, axis == Names.Count + i)),
        ];
    }

    /// <summary>What must scale as a state does: its rate, its initial value, and the amounts of its moves.</summary>
    private IEnumerable<Expr> FormulasOf(State state)
    {
        var moves = jumps.Select(jump => jump.Move).Where(move => move.From == state.Name || move.To == state.Name);
        return [state.Rate, state.Initial, .. moves.Select(move => move.Rate)];
    }

    private bool IsFixed(Expr exponent) =>
        Traversal.Names(exponent).All(exponents.ContainsKey) && ExactExpressions.FirstIrrational([exponent]) is null;

    /// <summary>
    /// A random value that scales as a term which is not rational does. Arguments that must not scale add their slopes
    /// to the list.
    /// </summary>
    private Dual StandIn(Expr node, Dual[] x, ulong[] draws, List<ulong> mustBeZero)
    {
        var ring = DualNumbers.Instance;
        Dual Mixture(Dual[] choices) =>
            choices.Zip(draws, (choice, share) => ring.Multiply(ring.Scalar(share), choice)).Aggregate(ring.Add);
        Dual Power(ulong exponent) =>
            new(
                draws[0],
                x[0].Value == 0 ? 0 : Zp.Multiply(Zp.Multiply(draws[0], exponent), Zp.Divide(x[0].Slope, x[0].Value))
            );

        switch (node.Op)
        {
            case Op.Select:
                return Mixture(x[1..]);
            case Op.Min or Op.Max or Op.Abs:
                return Mixture(x);
            case Op.Sqrt:
                return Power(Zp.Inverse(2));
            case Op.Power when IsFixed(node[1]):
                mustBeZero.Add(x[1].Slope);
                return Power(x[1].Value);
            default:
                mustBeZero.AddRange(x.Select(argument => argument.Slope));
                return ring.Scalar(draws[0]);
        }
    }
}
