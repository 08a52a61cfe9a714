using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Copies a model's expressions into the form that exact algebra needs: constants that have a value written out, whole
/// powers as products, and an increase as a derivative.
/// </summary>
internal sealed class Rewriter
{
    private const int LargestPower = 1000;

    private readonly ExpressionGraph graph;
    private readonly Dictionary<string, Expr> constants = [];
    private readonly Dictionary<string, Expr> rates = [];
    private readonly Dictionary<Expr, Expr> unfolded = [];

    public Rewriter(Model model, NameResolver resolver, ExpressionGraph graph)
    {
        this.graph = graph;
        var waiting = model
            .Definition.Knowns.Where(known => model.Scope.Declared[known.Name].Value is not null)
            .ToDictionary(known => known.Name, known => resolver.Expand(model.Scope.Declared[known.Name].Value!));
        while (waiting.Count > 0)
        {
            var ready = waiting.Where(entry => !Traversal.Names(entry.Value).Any(waiting.ContainsKey)).ToList();
            foreach (var (name, formula) in ready)
            {
                constants[name] = Rewrite(formula);
                waiting.Remove(name);
            }
        }

        var states = model.Definition.States;
        States = [.. states.Select(state => new State(state.Name, Rewrite(state.Rate), Rewrite(state.Initial)))];
        rates = States.ToDictionary(state => state.Name, state => state.Rate);
        rates[Names.Time] = graph.One;
    }

    public IReadOnlyList<State> States { get; }

    /// <summary>A whole power, which may be negative, as products.</summary>
    public static Expr Power(Expr x, int power) =>
        power switch
        {
            < 0 => 1 / Power(x, -power),
            0 => x.Graph.One,
            _ when power % 2 == 1 => x * Power(x, power - 1),
            _ => Power(x * x, power / 2),
        };

    public bool IsWrittenOut(string name) => constants.ContainsKey(name);

    /// <summary>The term that a number was worked out from, such as log(2), if it was.</summary>
    public Expr? Unfolded(Expr number) => unfolded.GetValueOrDefault(number);

    public Expr Rewrite(Expr root) => Traversal.Fold<Expr>([root], Rewrite)[0];

    public Jump Rewrite(Jump jump) => new(Rewrite(jump.Time), jump.Move with { Rate = Rewrite(jump.Move.Rate) });

    private static int? WholeNumber(Expr exponent)
    {
        double value = Traversal.Names(exponent).Any() ? double.NaN : exponent.Evaluate(_ => 0);
        return double.IsInteger(value) && Math.Abs(value) <= LargestPower ? (int)value : null;
    }

    private Expr Rewrite(Expr node, Expr[] x) =>
        node.Op switch
        {
            Op.Symbol when constants.TryGetValue(node.Name, out var constant) => constant,
            Op.Power when WholeNumber(x[1]) is { } power => Power(x[0], power),
            Op.Increase => Derivatives.Along([x[0]], leaf => rates.GetValueOrDefault(leaf.Name))[0],
            _ when !ExactExpressions.IsRational(node) && !Traversal.Names(x).Any() => Fold(graph.Rebuild(node, x)),
            _ => graph.Rebuild(node, x),
        };

    private Expr Fold(Expr term)
    {
        var number = graph.Constant(term.Evaluate(_ => 0));
        if (!double.IsInteger(number.Value))
            unfolded.TryAdd(number, term);
        return number;
    }
}
