using System.Globalization;
using System.Text;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Benchmarks;

/// <summary>Writes a system's parts as the C formulas that <c>cvodes_part.c</c> solves, with shared subexpressions named.</summary>
internal sealed class GeneratedC
{
    private const int Clock = 0;
    private const int Inputs = 1;
    private const int Components = 2;

    private readonly StringBuilder source = new();

    // Experiments that differ only in their values share their functions.
    private readonly Dictionary<string, string> functionOfBody = [];

    public static string Of(OdeSystem system)
    {
        var code = new GeneratedC();
        List<string> entries = [.. system.Parts.Select(part => code.Entry(part, system.Inputs))];
        return $"{code.source}static const System SYSTEMS[] = {{ {string.Join(", ", entries)} }};\n";
    }

    private string Entry(OdePart part, IReadOnlyList<string> inputNames)
    {
        if (part.Jumps is not null || part.RunIn is not null || part.Forcings.Count > 0 || part.BlockSize > part.States)
            throw new PeerException("the generated C has no jumps, steady starts, inputs or increases.");

        var graph = new ExpressionGraph();
        var time = graph.Slot(Clock, 0);
        var states = part.Variables.States;
        var places = part
            .InputPlaces.Select((place, index) => (inputNames[place], graph.Slot(Inputs, index)))
            .Concat(states.Select((state, index) => (state.Name, graph.Slot(Components, index))))
            .Append((Names.Time, time))
            .ToDictionary();
        Expr[] Place(IEnumerable<Expr> roots) =>
            graph.Substitute([.. roots], node => node.Op == Op.Symbol ? places[node.Name] : null);

        Expr? Seed(Expr leaf, int block) =>
            leaf == graph.Slot(Inputs, part.Varied[block - 1]) ? graph.One
            : leaf is { Op: Op.Slot, Slot.Buffer: Components }
                ? graph.Slot(Components, (block * states.Count) + leaf.Slot.Index)
            : null;
        IEnumerable<Expr> Slopes(Expr[] roots) =>
            Enumerable
                .Range(1, part.Varied.Length)
                .SelectMany(block => Derivatives.Along(roots, leaf => Seed(leaf, block)));

        var initial = Place(states.Select(state => state.Initial));
        var rates = Place(states.Select(state => state.Rate));
        var switchTimes = SwitchTimes(rates, time);
        rates = WithFrozenGuards(rates, time);
        var jacobian = Enumerable
            .Range(0, states.Count)
            .SelectMany(column => Derivatives.Partial(rates, graph.Slot(Components, column)));

        string[] functions =
        [
            Function([.. initial, .. Slopes(initial)]),
            Function(rates),
            Function([.. jacobian]),
            Function([.. Slopes(rates)]),
            Function([.. switchTimes, .. Slopes(switchTimes)]),
        ];
        return $"{{ {states.Count}, {part.Varied.Length}, {switchTimes.Length}, {string.Join(", ", functions)} }}";
    }

    private static bool IsOnTime(Expr node, Expr time) =>
        node.Op == Op.Select && Traversal.PostOrder([node[0]]).Contains(time);

    // The published problems' conditions are all straight lines in time. The race checks the two losses against each other.
    private static Expr[] SwitchTimes(Expr[] rates, Expr time)
    {
        var graph = time.Graph;
        var guards = Traversal.PostOrder(rates).Where(node => IsOnTime(node, time)).Select(node => node[0]);
        Expr Root(Expr guard) =>
            -graph.Substitute(guard, node => node == time ? graph.Zero : null) / Derivatives.Partial(guard, time);
        return [.. guards.Where(guard => !Derivatives.Partial(guard, time).IsZero).Select(Root).Distinct()];
    }

    private static Expr[] WithFrozenGuards(Expr[] rates, Expr time)
    {
        var graph = time.Graph;
        Expr Frozen(Expr guard) => graph.Substitute(guard, node => node == time ? graph.Slot(Clock, 1) : null);
        return Traversal.Fold<Expr>(rates, (node, below) => below.Length == 0 ? node
            : node.Op == Op.Select ? Frozen(below[0]).IfPositive(below[1], below[2])
            : graph.Rebuild(node, below));
    }

    private string Function(Expr[] results)
    {
        var body = new StringBuilder();
        int count = 0;
        string[] names = Traversal.Fold<string>(results, (node, below) =>
        {
            if (below.Length == 0)
                return Leaf(node);
            string name = $"v{count++}";
            body.AppendLine(CultureInfo.InvariantCulture, $"  double {name} = {Operation(node.Op, below)};");
            return name;
        });
        foreach (var (index, name) in names.Index())
            body.AppendLine(CultureInfo.InvariantCulture, $"  out[{index}] = {name};");

        if (functionOfBody.TryGetValue(body.ToString(), out string? known))
            return known;
        string function = functionOfBody[body.ToString()] = $"f{functionOfBody.Count}";
        source.AppendLine(
            CultureInfo.InvariantCulture,
            $"static void {function}(double t, double within, const double *restrict p, const double *restrict x, double *restrict out) {{\n{body}}}"
        );
        return function;
    }

    private static string Leaf(Expr node) =>
        node switch
        {
            { Op: Op.Constant } => $"({node.Value:E17})",
            { Slot.Buffer: Clock } => node.Slot.Index == 0 ? "t" : "within",
            { Slot.Buffer: Inputs } => $"p[{node.Slot.Index}]",
            _ => $"x[{node.Slot.Index}]",
        };

    private static string Operation(Op op, string[] of) =>
        op switch
        {
            Op.Add => $"{of[0]} + {of[1]}",
            Op.Subtract => $"{of[0]} - {of[1]}",
            Op.Multiply => $"{of[0]} * {of[1]}",
            Op.Divide => $"{of[0]} / {of[1]}",
            Op.Negate => $"-{of[0]}",
            Op.Select => $"{of[0]} > 0 ? {of[1]} : {of[2]}",
            Op.Power => $"pow({of[0]}, {of[1]})",
            Op.Abs => $"fabs({of[0]})",
            Op.Min => $"fmin({of[0]}, {of[1]})",
            Op.Max => $"fmax({of[0]}, {of[1]})",
            _ => $"{op.ToString().ToLowerInvariant()}({of[0]})",
        };
}
