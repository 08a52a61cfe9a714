using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// A model's expressions as exact algebra sees them: constants that have a value written out, whole powers as products,
/// and an increase as a derivative. Its variables are the unknowns and then the constants without a value.
/// </summary>
internal sealed class ExactExpressions
{
    private const int LargestPower = 1000;

    private readonly ExpressionGraph graph = new();
    private readonly Model model;
    private readonly NameResolver resolver;
    private readonly Dictionary<string, Expr> constants = [];
    private readonly Dictionary<string, int> indices;

    public ExactExpressions(Model model)
    {
        this.model = model;
        resolver = new NameResolver(model.Scope, graph);
        var formulas = model
            .Definition.Knowns.Where(known => model.Scope.Declared[known.Name].Value is not null)
            .ToDictionary(known => known.Name, known => resolver.Expand(model.Scope.Declared[known.Name].Value!));
        Variables = [.. model.Definition.Inputs.Where(name => !formulas.ContainsKey(name))];
        indices = Variables.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        while (formulas.Count > 0)
        {
            foreach (
                var (name, formula) in formulas
                    .Where(entry => !Traversal.Names(entry.Value).Any(formulas.ContainsKey))
                    .ToList()
            )
            {
                constants[name] = Rewrite(formula);
                formulas.Remove(name);
            }
        }

        States =
        [
            .. model.Definition.States.Select(state => new State(
                state.Name,
                Rewrite(state.Rate),
                Rewrite(state.Initial)
            )),
        ];
        var observables = model.Definition.Observables;
        // The scatter of perfect data shows a noise model's argument as plainly as their mean shows the observable.
        Outputs =
        [
            .. observables.Select(observable => Rewrite(observable.Mean)),
            .. observables
                .Select(observable => observable.NoiseArgument)
                .OfType<Expr>()
                .Select(Rewrite)
                .Where(argument => Traversal.Names(argument).Any())
                .Distinct(),
        ];
    }

    public IReadOnlyList<string> Variables { get; }

    /// <summary>The known functions of time that may vary freely.</summary>
    public IReadOnlyList<string> FreeInputs { get; } = [];

    public int UnknownCount => model.Definition.Unknowns.Count;

    public IReadOnlyList<State> States { get; }

    public IReadOnlyList<Expr> Outputs { get; }

    public static Expr? FirstIrrational(IEnumerable<Expr> roots) =>
        Traversal.PostOrder(roots).Find(node => !IsRational(node));

    public static bool IsRational(Expr node) =>
        node.Op is Op.Symbol or Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate
        || (node.Op == Op.Constant && double.IsFinite(node.Value));

    /// <summary>The rewritten equations for the solvers. Their inputs are <see cref="Variables"/>.</summary>
    public ModelDefinition ToDefinition() =>
        new(
            States,
            [.. Variables.Skip(UnknownCount).Select(name => new Known(name, null))],
            model.Definition.Unknowns,
            [],
            []
        );

    /// <summary>The model's value for each variable, or NaN.</summary>
    public double[] Values() =>
        [
            .. Variables.Select(
                (_, i) => i < UnknownCount ? model.Definition.Unknowns[i].Value ?? double.NaN : double.NaN
            ),
        ];

    /// <summary>The variables that can change the outputs.</summary>
    public IEnumerable<int> Influential() =>
        ToDefinition().Influences(Outputs).Where(indices.ContainsKey).Select(IndexOf).Order();

    /// <summary>The unknowns, without the initial values of states that never reach the outputs.</summary>
    public IEnumerable<int> Counted() =>
        Enumerable
            .Range(0, UnknownCount)
            .Where(unknown => Names.StateOf(Variables[unknown]) is null)
            .Union(Influential().Where(i => i < UnknownCount))
            .Order();

    /// <summary>An expression's value where the variables have these values.</summary>
    public double ValueOf(Expr root, double[] values) => root.Evaluate(name => values[indices[name]]);

    /// <summary>The value of every name at t = 0, where the variables have these values.</summary>
    public Dictionary<string, double> AtStart(double[] values)
    {
        var start = Variables.Zip(values).ToDictionary();
        start[Names.Time] = 0;
        foreach (var state in States)
            start[state.Name] = ValueOf(state.Initial, values);
        return start;
    }

    /// <summary>An expression's derivatives by the unknowns, as a function of the variables' values.</summary>
    public Func<double[], double[]> Gradient(Expr root)
    {
        Expr[] slopes = [.. Variables.Take(UnknownCount).Select(name => Derivatives.Partial(root, Symbol(name)))];
        return values => Array.ConvertAll(slopes, slope => ValueOf(slope, values));
    }

    public bool HasInput(Expr root) => FreeInputs.Count > 0 && Traversal.Names(root).Any(FreeInputs.Contains);

    public int IndexOf(string variable) => indices[variable];

    public Expr Symbol(string name) => graph.Symbol(name);

    /// <summary>Each unknown, initial value and derived quantity.</summary>
    public IEnumerable<(string Name, Expr Value)> Quantities() =>
        Variables
            .Take(UnknownCount)
            .Select(name => (Name: name, Value: Symbol(name)))
            .Concat(States.Select(state => (Name: Names.InitialValue(state.Name), Value: state.Initial)))
            .Concat(model.Definition.Derived.Select(derived => (derived.Name, Value: Rewrite(derived.Formula))))
            .DistinctBy(quantity => quantity.Name);

    /// <summary>Reads a user's expression in the model's unknowns, constants, initial values and derived quantities.</summary>
    public Expr Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var named = Quantities().ToDictionary(quantity => quantity.Name, quantity => quantity.Value);
        if (named.TryGetValue(text.Trim(), out var quantity))
            return quantity;
        var formula = AskedExpression.Read(text, model, graph);
        resolver.Forbid(formula, Dependence.Time | Dependence.State | Dependence.Increase, "a quantity to judge");
        return Rewrite(
            graph.Substitute(resolver.Expand(formula), node =>
                node.Op == Op.Symbol ? named.GetValueOrDefault(node.Name) : null
            )
        );
    }

    /// <summary>The value of a rational expression in the variables.</summary>
    public T Evaluate<T>(Expr root, IRing<T> ring, T[] point) =>
        Traversal.Fold<T>([root], (node, x) => Apply(node, x, ring, point))[0];

    /// <summary>The value of one rational node, from the values of its arguments.</summary>
    public T Apply<T>(Expr node, T[] x, IRing<T> ring, T[] point) =>
        node.Op switch
        {
            Op.Constant => ring.Constant(Rational.Of(node.Value)),
            Op.Symbol => point[indices[node.Name]],
            Op.Add => ring.Add(x[0], x[1]),
            Op.Subtract => ring.Subtract(x[0], x[1]),
            Op.Multiply => ring.Multiply(x[0], x[1]),
            Op.Divide => ring.Multiply(x[0], ring.Inverse(x[1])),
            Op.Negate => ring.Subtract(ring.Constant(0), x[0]),
            _ => throw new InvalidOperationException($"{node} is not rational."),
        };

    private Expr Rewrite(Expr root) => Traversal.Fold<Expr>([root], (node, x) => node.Op switch
            {
                Op.Symbol when constants.TryGetValue(node.Name, out var constant) => constant,
                Op.Power when WholeNumber(x[1]) is { } power => power < 0
                    ? 1 / Power(x[0], -power)
                    : Power(x[0], power),
                Op.Increase => Derivatives.Along([x[0]], leaf => leaf.Op != Op.Symbol ? null
                    : leaf.Name == Names.Time ? graph.One
                    : States.FirstOrDefault(state => state.Name == leaf.Name)?.Rate)[0],
                _ when !IsRational(node) && !Traversal.Names(x).Any() => graph.Constant(
                    graph.Rebuild(node, x).Evaluate(_ => 0)
                ),
                _ => graph.Rebuild(node, x),
            })[0];

    private static int? WholeNumber(Expr exponent) =>
        !Traversal.Names(exponent).Any()
        && exponent.Evaluate(_ => 0) is var value
        && double.IsInteger(value)
        && Math.Abs(value) <= LargestPower
            ? (int)value
            : null;

    private Expr Power(Expr x, int power) =>
        power == 0 ? graph.One
        : power % 2 == 1 ? x * Power(x, power - 1)
        : Power(x * x, power / 2);
}
