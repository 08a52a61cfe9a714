using Epident.Models;

namespace Epident.Solvers;

/// <summary>The equations that take a part's <c>steady</c> states from their initial values to rest, while the clock stands just before zero.</summary>
internal sealed class RunIn
{
    /// <summary>
    /// The position among the inputs of a faint pull of each state towards its initial value. Between two epidemics the infected
    /// can fall below the smallest number, and would then stay at an unstable equilibrium. The pull keeps every conserved total.
    /// </summary>
    public const int PullPlace = -1;

    private const string Pull = "<pull>";
    private const double JustBeforeZero = -1e-300;

    public RunIn(
        ModelDefinition model,
        OdePart main,
        IReadOnlyDictionary<string, int> inputs,
        IReadOnlyDictionary<int, int> varied
    )
    {
        var graph = new ExpressionGraph();
        var all = main.Variables.States;
        var rates = Frozen(model, graph, [.. all.Select(state => state.Rate)]);
        var initials = graph.Import([.. all.Select(state => state.Initial)]);
        State Resting(State state, int place)
        {
            var pulled = rates[place] + (graph.Symbol(Pull) * (initials[place] - graph.Symbol(state.Name)));
            return new(state.Name, model.Steady.Contains(state.Name) ? pulled : graph.Zero, initials[place]);
        }

        var resting = new ModelDefinition([.. all.Select(Resting)], [], [], [], []);
        var variables = new Variables(
            resting,
            [.. all.Select(state => state.Name).Where(model.Steady.Contains).Select(graph.Symbol)]
        );
        var places = variables.Influences.Where(inputs.ContainsKey).ToDictionary(name => name, name => inputs[name]);
        places[Pull] = PullPlace;
        Part = new OdePart(resting, variables, places, varied);

        var order = all.Index().ToDictionary(state => state.Item.Name, state => state.Index);
        int InMain(int component)
        {
            var (block, state) = Math.DivRem(component, Part.BlockSize);
            int mainBlock = block == 0 ? 0 : 1 + Array.IndexOf(main.VariedPlaces, Part.VariedPlaces[block - 1]);
            return (mainBlock * main.BlockSize) + order[variables.States[state].Name];
        }

        Targets = Array.ConvertAll(Part.Recorded, InMain);
        Form = FormOf(Part, places);
    }

    /// <summary>It records the steady states and their sensitivities.</summary>
    public OdePart Part { get; }

    /// <summary>The main part's component for each of those.</summary>
    public int[] Targets { get; }

    /// <summary>The same for run-ins that differ in nothing but their names and the values of their inputs.</summary>
    public string Form { get; }

    private static string FormOf(OdePart part, Dictionary<string, int> places)
    {
        var states = part.Variables.States;
        var order = states.Index().ToDictionary(state => state.Item.Name, state => state.Index);
        string Leaf(Expr node) =>
            node.Op == Op.Constant ? ExpressionText.Number(node.Value)
            : order.TryGetValue(node.Name, out int state) ? $"state {state}"
            : $"input {Array.IndexOf(part.InputPlaces, places[node.Name])}";

        List<string> lines = [];
        int Number(Expr node, int[] arguments)
        {
            lines.Add(arguments.Length == 0 ? Leaf(node) : $"{node.Op} {string.Join(' ', arguments)}");
            return lines.Count;
        }

        int[] roots = Traversal.Fold<int>([.. states.SelectMany(state => new[] { state.Rate, state.Initial })], Number);
        int[][] lists = [roots, part.Varied, part.Recorded];
        return string.Join('\n', lines.Concat(lists.Select(list => string.Join(' ', list))));
    }

    /// <summary>The rates at t = 0, except that conditions see a time below zero, so that <c>if(t &lt; 0, a, b)</c> is a.</summary>
    private static Expr[] Frozen(ModelDefinition model, ExpressionGraph graph, Expr[] rates)
    {
        var clock = model.ClockAt(0).ToDictionary();
        (Expr At, Expr Before) Freeze(Expr node, (Expr At, Expr Before)[] below)
        {
            if (node.Op == Op.Symbol && clock.TryGetValue(node.Name, out double value))
                return (graph.Constant(value), graph.Constant(node.Name == Names.Time ? JustBeforeZero : value));
            var at = Array.ConvertAll(below, argument => argument.At);
            var before = Array.ConvertAll(below, argument => argument.Before);
            if (node.Op == Op.Select)
                at[0] = before[0];
            return (graph.Rebuild(node, at), graph.Rebuild(node, before));
        }

        return Array.ConvertAll(Traversal.Fold<(Expr At, Expr Before)>(rates, Freeze), rate => rate.At);
    }
}
