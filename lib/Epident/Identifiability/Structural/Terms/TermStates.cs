using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Makes expressions rational. A term that changes with time becomes a state of its own, such as z' = g'*z for exp(g),
/// and starts at the term's value at t = 0. That value, like any term that does not change, goes to
/// <see cref="SteadyTerms"/>.
/// </summary>
internal sealed class TermStates(ExactExpressions source, Samples samples, SteadyTerms steady)
{
    private readonly ExpressionGraph graph = source.Graph;
    private readonly Dictionary<Expr, Expr> lifted = [];

    // Each added state's rate is a factor times the derivative of its argument.
    private readonly List<(Expr State, Expr Argument, Expr Factor)> added = [];
    private readonly Dictionary<string, Expr> starts = [];
    private readonly List<(Expr Term, Expr StandIn)> roots = [];

    private readonly bool hasOneWave =
        Traversal
            .PostOrder(source.Formulas())
            .Where(node => node.Op is Op.Sin or Op.Cos)
            .DistinctBy(node => node[0])
            .Count() <= 1;

    /// <summary>The inputs inside a term, each of which becomes a state whose derivative is the free input.</summary>
    public List<string> SmoothInputs { get; } = [];

    /// <summary>An expression in the model's names, the added states and the ties.</summary>
    /// <exception cref="NotExactException">Some term cannot be made rational.</exception>
    public Expr Lift(Expr root) =>
        Traversal.Extend(lifted, root, (node, x) => Term(node, x) ?? throw new NotExactException(node, Fault(node)));

    /// <summary>A constant expression, with those terms made rational that the ties can express.</summary>
    public Expr LiftWherePossible(Expr root) =>
        Traversal.Fold<Expr>([root], (node, x) =>
            (ExactExpressions.FirstIrrational(x) is null ? Term(node, x) : null) ?? graph.Rebuild(node, x)
        )[0];

    /// <summary>The model's states that reach the outputs, and then the added ones.</summary>
    public List<State> States()
    {
        var reaching = source.Reaching();
        List<State> states =
        [
            .. reaching.Select(state => new State(state.Name, Lift(state.Rate), Lift(state.Initial))),
        ];
        states.AddRange(SmoothInputs.Select(input => new State(input, graph.Symbol($"{input}'"), starts[input])));
        var rates = states.ToDictionary(state => state.Name, state => state.Rate);
        rates[Names.Time] = graph.One;
        foreach (var (state, argument, factor) in added)
        {
            var slope = Derivatives.Along([argument], leaf =>
                leaf.Op == Op.Symbol ? rates.GetValueOrDefault(leaf.Name) : null
            )[0];
            rates[state.Name] = factor * slope;
            states.Add(new(state.Name, rates[state.Name], starts[state.Name]));
        }

        return states;
    }

    /// <summary>
    /// A root is tied to its argument by a polynomial, which a random value would break. That does no harm if the root
    /// only ever appears times an unknown of its own, as in beta*S^0.8, since that unknown then makes up for any value.
    /// </summary>
    public void RequireRootsToBeScaled()
    {
        Expr[] formulas =
        [
            .. source.Formulas().Select(Lift),
            .. added.Select(state => state.Argument),
            .. steady.Ties.Select(tie => tie.Argument),
        ];
        bool MakesUp(string root, string unknown, ulong factor) =>
            formulas.All(formula =>
                samples.Values(formula).SequenceEqual(samples.Values(formula, (root, 2), (unknown, factor)))
            );
        foreach (var (term, standIn) in roots)
        {
            var unknowns = source.Variables.Take(source.UnknownCount);
            if (!unknowns.Any(name => MakesUp(standIn.Name, name, Zp.Inverse(2)) || MakesUp(standIn.Name, name, 2)))
                throw new NotExactException(term, "is a root that no unknown of its own multiplies");
        }
    }

    private static string Fault(Expr node) =>
        node.Op is Op.Exp or Op.Tanh or Op.Log or Op.Sin or Op.Cos or Op.Sqrt or Op.Power
            ? "starts from zero, or from a value that may depend on another term's in a way that exact algebra cannot follow"
            : "is not rational";

    private Expr? Term(Expr node, Expr[] x)
    {
        if (source.Unfolded(node) is { Op: Op.Exp or Op.Log or Op.Sin or Op.Cos } typed)
            return LiftWherePossible(typed) is var exact && ExactExpressions.FirstIrrational([exact]) is null
                ? exact
                : node;
        if (ExactExpressions.IsRational(node))
            return graph.Rebuild(node, x);
        if (node.Op is Op.Log or Op.Sqrt or Op.Power && samples.IsZero(AtStart(x[0])))
            return null;
        return node.Op switch
        {
            Op.Exp => Exp(x[0]),
            Op.Tanh => Exp(2 * x[0]) is { } growth ? (growth - 1) / (growth + 1) : null,
            Op.Log => Log(x[0]),
            Op.Sin => WaveOf(x[0])?.Sin,
            Op.Cos => WaveOf(x[0])?.Cos,
            Op.Sqrt => Root(node, x[0], graph.Constant(0.5)),
            Op.Power when samples.Number(x[1]) is not null && !Traversal.Names(x[1]).Any() => Root(node, x[0], x[1]),
            Op.Power => Power(x[0], x[1]),
            _ => null,
        };
    }

    private Expr? Exp(Expr argument) =>
        Changing(argument.Apply(Op.Exp), argument, steady.Exp(AtStart(argument)), state => state);

    private Expr? Log(Expr argument) =>
        Changing(argument.Apply(Op.Log), argument, steady.Log(AtStart(argument)), _ => 1 / argument);

    private Expr? Root(Expr node, Expr of, Expr exponent)
    {
        var start = steady.Root(AtStart(of), exponent);
        var root = Changing(graph.Apply(Op.Power, of, exponent), of, start, state => exponent * state / of);
        if (root is not null && start!.Op == Op.Symbol && !steady.IsClosed)
            roots.Add((node, root));
        return root;
    }

    private Expr? Power(Expr of, Expr exponent)
    {
        if (!IsSteady(exponent))
            return Log(of) is { } changing ? Exp(exponent * changing) : null;
        var start = steady.Log(AtStart(of)) is { } logarithm ? steady.Exp(exponent * logarithm) : null;
        return Changing(graph.Apply(Op.Power, of, exponent), of, start, state => exponent * state / of);
    }

    private Wave? WaveOf(Expr angle)
    {
        var start = steady.WaveOf(AtStart(angle), hasOneWave);
        if (start is null || IsSteady(angle))
            return start;
        Expr cos = angle.Apply(Op.Cos),
            sin = angle.Apply(Op.Sin);
        return new(
            Changing(cos, angle, start.Cos, _ => -StateFor(sin))!,
            Changing(sin, angle, start.Sin, _ => StateFor(cos))!
        );
    }

    /// <summary>The state for a term, or just its starting value if its argument is steady.</summary>
    private Expr? Changing(Expr term, Expr argument, Expr? start, Func<Expr, Expr> factor)
    {
        if (start is null || IsSteady(argument))
            return start;
        var state = StateFor(term);
        if (starts.TryAdd(state.Name, start))
            added.Add((state, argument, factor(state)));
        return state;
    }

    // No name of a model has this mark.
    private Expr StateFor(Expr term) => graph.Symbol($"#{term.Id}");

    private bool IsSteady(Expr expression) => AtStart(expression) == expression;

    private Expr AtStart(Expr expression) => graph.Replace(expression, StartOf);

    private Expr? StartOf(string name)
    {
        if (name == Names.Time)
            return graph.Zero;
        if (source.FreeInputs.Contains(name) && starts.TryAdd(name, graph.Symbol(Names.InitialValue(name))))
            SmoothInputs.Add(name);
        if (source.States.FirstOrDefault(state => state.Name == name) is { } own)
            return Lift(own.Initial);
        return starts.GetValueOrDefault(name);
    }
}
