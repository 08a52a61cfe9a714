using Epident.Models;

namespace Epident.Identifiability;

/// <summary>Finds the unknowns whose zero is arbitrary, from the places where they stand: dates, phases and logarithms.</summary>
internal sealed class Locations
{
    // An outbreak's rise or fall takes about this share of its data, and a date is wanted well within that.
    private const double ShareOfSpan = 0.25;

    private readonly ExpressionGraph graph = new();
    private readonly ModelDefinition model;
    private readonly IReadOnlyDictionary<string, double> values;
    private readonly HashSet<string> unknowns;
    private readonly HashSet<string> states;
    private readonly Expr[] roots;
    private readonly List<Place> places = [];

    /// <param name="model">The model.</param>
    /// <param name="values">Its inputs.</param>
    /// <param name="span">From the first of the data to the last.</param>
    public Locations(ModelDefinition model, IReadOnlyDictionary<string, double> values, double span)
    {
        this.model = model;
        this.values = values;
        unknowns = [.. model.Unknowns.Select(unknown => unknown.Name)];
        states = [.. model.States.Select(state => state.Name), .. model.Forcings.Select(forcing => forcing.Name)];
        roots = graph.Import([
            .. model.States.SelectMany(state => new[] { state.Rate, state.Initial }),
            .. model.Jumps.Select(jump => jump.Move.Rate),
            .. model.Observables.Select(observable => observable.Mean),
            .. model.Observables.Select(observable => observable.NoiseArgument).OfType<Expr>(),
        ]);

        // A jump happens where a condition on its time would switch.
        var moments = graph
            .Import([.. model.Jumps.Select(jump => jump.Time)])
            .Select(time => (graph.Symbol(Names.Time) - time).IfPositive(graph.One, graph.Zero));
        roots = [.. roots, .. moments];

        var usesTime = Traversal.Annotate<bool>(roots, (node, below) => IsTime(node) || below.Contains(true));
        var usesState = Traversal.Annotate<bool>(roots, (node, below) => IsState(node) || below.Contains(true));
        foreach (var node in Traversal.PostOrder(roots).Where(node => node.Arguments.Count > 0))
        {
            if (node.Op == Op.Select && usesTime[node[0]] && !usesState[node[0]])
                AddDates(node[0], node[0], ShareOfSpan * span, anyUnitOfTime: true);
            if (usesState[node])
                continue;
            if (node.Op is Op.Add or Op.Subtract && usesTime[node])
                AddDates(node, node, ShareOfSpan * span, anyUnitOfTime: false);
            else if (node.Op is Op.Min or Op.Max && usesTime[node])
                AddDates(node, node[0] - node[1], ShareOfSpan * span, anyUnitOfTime: false);
            else if (node.Op is Op.Sin or Op.Cos && usesTime[node])
                AddShifts(node, node[0], 1, _ => true);
            else if (node.Op == Op.Exp)
                AddShifts(node, node[0], 1, MayBeNegative);
            else if (node is { Op: Op.Power } && node[0] is { Op: Op.Constant, Value: > 1 } radix)
                AddShifts(node, node[1], 1 / Math.Log(radix.Value), MayBeNegative);
        }
    }

    /// <summary>
    /// The change in an unknown that counts as 100%: a quarter of the data's span in a date, a radian in a phase, or a factor
    /// of e in what it is the logarithm of. Null for an unknown that also stands anywhere else.
    /// </summary>
    public double? Unit(string unknown)
    {
        var own = places.FindAll(place => place.Unknown == unknown);
        if (own.Count == 0)
            return null;
        var nodes = own.Select(place => place.Node).ToHashSet();
        var rest = graph.Substitute(roots, node => nodes.Contains(node) ? graph.Symbol($"place {node.Id}") : null);
        return Traversal.Names(rest).Contains(unknown) ? null : own.Min(place => place.Unit);
    }

    private static bool IsTime(Expr node) => node is { Op: Op.Symbol, Name: Names.Time };

    private bool IsState(Expr node) => node.Op == Op.Increase || (node.Op == Op.Symbol && states.Contains(node.Name));

    private bool MayBeNegative(string name) => model.Unknowns.Any(unknown => unknown.Name == name && unknown.Lower < 0);

    // Outside a condition, a sum with a multiple of t is more often a trend, whose constant is no date.
    private void AddDates(Expr node, Expr sum, double time, bool anyUnitOfTime)
    {
        var pace = Derivatives.Partial(sum, graph.Symbol(Names.Time));
        if (Traversal.Names(pace).Any(name => name == Names.Time || unknowns.Contains(name)))
            return;
        double perTime = Math.Abs(pace.Evaluate(name => values[name]));
        if (anyUnitOfTime || perTime == 1)
            AddShifts(node, sum, perTime * time, _ => true);
    }

    /// <summary>Notes each unknown that only shifts a sum, with how much of it shifts that by <paramref name="shift"/>.</summary>
    private void AddShifts(Expr node, Expr sum, double shift, Func<string, bool> qualifies)
    {
        foreach (string name in Traversal.Names(sum).Where(unknowns.Contains).Where(qualifies))
        {
            var slope = Derivatives.Partial(sum, graph.Symbol(name));
            if (Traversal.Names(slope).Any(other => other == Names.Time || other == name))
                continue;
            double unit = shift / Math.Abs(slope.Evaluate(other => values[other]));
            if (double.IsNormal(unit))
                places.Add(new(name, node, unit));
        }
    }

    private sealed record Place(string Unknown, Expr Node, double Unit);
}
