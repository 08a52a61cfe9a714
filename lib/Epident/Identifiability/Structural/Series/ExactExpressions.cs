using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// A model's equations as the <see cref="Rewriter"/> leaves them, or others that stand for them. Their variables are
/// the unknowns and then the constants without a value.
/// </summary>
internal sealed class ExactExpressions
{
    /// <summary>
    /// Stands in for no bound, and its reciprocal for a bound at zero. No model's numbers come near its square root.
    /// </summary>
    public const double Vast = 1e60;

    private readonly ExpressionGraph graph = new();
    private readonly Model model;
    private readonly NameResolver resolver;
    private readonly Rewriter rewriter;
    private readonly List<Forcing> inputValues;

    // For each observable, its mean and whatever else its data show.
    private readonly List<List<Expr>> shown;
    private Dictionary<string, int> indices;

    public ExactExpressions(Model model)
    {
        this.model = model;
        resolver = new NameResolver(model.Scope, graph);
        rewriter = new Rewriter(model, resolver, graph);
        Variables = [.. model.Definition.Inputs.Where(name => !rewriter.IsWrittenOut(name))];
        UnknownCount = model.Definition.Unknowns.Count;
        indices = Numbered(Variables);
        FreeInputs = model.Inputs;
        inputValues = [.. model.Definition.Forcings.Select(MadeUpInput.For)];
        Jumps = [.. model.Definition.Jumps.Select(rewriter.Rewrite)];

        var moves = new CountedMoves(Jumps, weight => Traversal.Names(weight).All(model.Definition.Inputs.Contains));
        shown = [.. model.Definition.Observables.Select(observable => Shown(observable, moves))];
        Outputs = [.. shown.Select(outputs => outputs[0]), .. shown.SelectMany(outputs => outputs.Skip(1)).Distinct()];
        States = [.. rewriter.States, .. moves.Tallies];
        Jumps = [.. Jumps, .. moves.Jumps];
    }

    public ExpressionGraph Graph => graph;

    public IReadOnlyList<string> Variables { get; private set; }

    /// <summary>The known functions of time that may vary freely.</summary>
    public IReadOnlyList<string> FreeInputs { get; private set; }

    public int UnknownCount { get; private set; }

    public IReadOnlyList<State> States { get; private set; }

    public IReadOnlyList<Jump> Jumps { get; private set; }

    public IReadOnlyList<Expr> Outputs { get; private set; }

    public static Expr? FirstIrrational(IEnumerable<Expr> roots) =>
        Traversal.PostOrder(roots).Find(node => !IsRational(node));

    public static bool IsRational(Expr node) =>
        node.Op is Op.Symbol or Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate
        || (node.Op == Op.Constant && double.IsFinite(node.Value));

    /// <summary>
    /// Other equations, without instant moves, over the same unknowns and more. The model's own unknowns keep their
    /// places.
    /// </summary>
    public ExactExpressions With(
        IReadOnlyList<State> states,
        IReadOnlyList<Expr> outputs,
        IEnumerable<string> moreUnknowns,
        IEnumerable<string> moreConstants,
        IReadOnlyList<string> inputs
    )
    {
        List<string> unknowns = [.. Variables.Take(UnknownCount), .. moreUnknowns];
        var other = (ExactExpressions)MemberwiseClone();
        other.Variables = [.. unknowns, .. Variables.Skip(UnknownCount), .. moreConstants];
        other.UnknownCount = unknowns.Count;
        other.indices = Numbered(other.Variables);
        other.States = states;
        other.Jumps = [];
        other.Outputs = outputs;
        other.FreeInputs = inputs;
        return other;
    }

    /// <summary>The same equations with more outputs.</summary>
    public ExactExpressions Observing(IEnumerable<Expr> more) => WithOutputs([.. Outputs, .. more]);

    /// <summary>The same equations with only these of the model's observables.</summary>
    public ExactExpressions Only(IEnumerable<int> observables) =>
        WithOutputs([.. observables.SelectMany(i => shown[i]).Distinct()]);

    /// <summary>Every name that can change these expressions, directly or through the states in them.</summary>
    public HashSet<string> Influences(IEnumerable<Expr> roots) => ToDefinition().Influences(roots);

    /// <summary>The states that can reach some outputs, which by default are the model's.</summary>
    public List<State> Reaching(IEnumerable<Expr>? outputs = null)
    {
        var names = Influences(outputs ?? Outputs);
        return [.. States.Where(state => names.Contains(state.Name))];
    }

    /// <summary>The instant moves that can reach the outputs.</summary>
    public List<Jump> ReachingJumps()
    {
        var names = Influences(Outputs);
        return [.. Jumps.Where(jump => names.Overlaps(new[] { jump.Move.From, jump.Move.To }.OfType<string>()))];
    }

    /// <summary>The outputs, and the rates, initial values and moves that can reach them.</summary>
    public List<Expr> Formulas() =>
        [
            .. Outputs,
            .. Reaching().SelectMany(state => new[] { state.Rate, state.Initial }),
            .. ReachingJumps().SelectMany(jump => new[] { jump.Time, jump.Move.Rate }),
        ];

    /// <summary>The term that a number was worked out from, such as log(2), if it was.</summary>
    public Expr? Unfolded(Expr number) => rewriter.Unfolded(number);

    /// <summary>
    /// The rewritten equations for the solvers. They take <see cref="Variables"/>, and an input without values is made
    /// up.
    /// </summary>
    public ModelDefinition ToDefinition() =>
        new(
            States,
            [.. Variables.Skip(UnknownCount).Select(name => new Known(name, null))],
            model.Definition.Unknowns,
            [],
            []
        )
        {
            Jumps = Jumps,
            Forcings = inputValues,
        };

    /// <summary>The model's value for each variable, or NaN.</summary>
    public double[] Values() =>
        [.. Variables.Select((_, i) => model.Definition.Unknowns.ElementAtOrDefault(i)?.Value ?? double.NaN)];

    /// <summary>The variables that can change the outputs.</summary>
    public IEnumerable<int> Influential() => Influences(Outputs).Where(indices.ContainsKey).Select(IndexOf).Order();

    /// <summary>The unknowns, without the initial values of states that never reach the outputs.</summary>
    public IEnumerable<int> Counted() =>
        Enumerable
            .Range(0, UnknownCount)
            .Where(unknown => Names.StateOf(Variables[unknown]) is null)
            .Union(Influential().Where(i => i < UnknownCount))
            .Order();

    /// <summary>An expression's value where the variables have these values.</summary>
    public double ValueOf(Expr root, double[] values) => root.Evaluate(name => values[indices[name]]);

    /// <summary>
    /// A range that holds an expression's values while the unknowns keep their bounds, and the constants are positive.
    /// </summary>
    public Bounds RangeOf(Expr root)
    {
        Bounds Within(Unknown? unknown)
        {
            var (low, high) = unknown is null ? (0, Vast) : (unknown.Lower, unknown.Upper);
            return new(low == 0 ? 1 / Vast : Math.Max(low, -Vast), high == 0 ? -1 / Vast : Math.Min(high, Vast));
        }

        return Traversal.Fold<Bounds>([root], (node, x) => node.Op switch
            {
                Op.Constant => Bounds.At(node.Value),
                Op.Symbol => Within(model.Definition.Unknowns.ElementAtOrDefault(indices[node.Name])),
                _ => Bounds.Apply(node.Op, x),
            })[0];
    }

    /// <summary>The value of every name at t = 0, where the variables have these values.</summary>
    public Dictionary<string, double> AtStart(double[] values)
    {
        var start = Variables.Zip(values).ToDictionary();
        foreach (var (name, value) in ToDefinition().ClockAt(0))
            start[name] = value;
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

    /// <summary>The first and the last time at which each input that has values changes.</summary>
    public IEnumerable<double> InputTimes()
    {
        foreach (var (_, _, times, values) in model.Definition.Forcings)
        {
            var changes = times.SkipLast(1).Where((_, row) => values[row] != values[row + 1]).ToList();
            foreach (double time in changes.Take(1).Concat(changes.TakeLast(1)))
                yield return time;
        }
    }

    public bool HasInput(Expr root) => FreeInputs.Count > 0 && Traversal.Names(root).Any(FreeInputs.Contains);

    public int IndexOf(string variable) => indices[variable];

    public Expr Symbol(string name) => graph.Symbol(name);

    /// <summary>An expression in the model language, with pi by its name if the model has that.</summary>
    public string Text(Expr expression) =>
        model.Scope.NamesOfPi is [var pi, ..]
            ? graph.Substitute(expression, node => node.Is(Math.PI) ? Symbol(pi) : null).ToString()
            : expression.ToString();

    /// <summary>Each unknown, initial value and derived quantity.</summary>
    public IEnumerable<(string Name, Expr Value)> Quantities() =>
        Variables
            .Take(UnknownCount)
            .Select(name => (Name: name, Value: Symbol(name)))
            .Concat(
                States
                    .Take(model.Definition.States.Count)
                    .Select(state => (Name: Names.InitialValue(state.Name), Value: state.Initial))
            )
            .Concat(
                model.Definition.Derived.Select(derived => (derived.Name, Value: rewriter.Rewrite(derived.Formula)))
            )
            .DistinctBy(quantity => quantity.Name);

    /// <summary>
    /// Reads a user's expression in the model's unknowns, constants, initial values and derived quantities.
    /// </summary>
    public Expr Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var named = Quantities().ToDictionary(quantity => quantity.Name, quantity => quantity.Value);
        if (named.TryGetValue(text.Trim(), out var quantity))
            return quantity;
        var formula = AskedExpression.Read(text, model, graph);
        resolver.Forbid(formula, Dependence.Time | Dependence.State | Dependence.Increase, "a quantity to judge");
        return rewriter.Rewrite(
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

    private ExactExpressions WithOutputs(IReadOnlyList<Expr> outputs)
    {
        var other = (ExactExpressions)MemberwiseClone();
        other.Outputs = outputs;
        return other;
    }

    // The scatter of perfect data shows a noise model's argument as plainly as their mean shows the observable.
    private List<Expr> Shown(Observable observable, CountedMoves moves)
    {
        var moved = Jumps.Count == 0 ? null : moves.AddedTo(graph.Import([observable.Mean])[0]);
        var others = new[] { observable.NoiseArgument, moved }.OfType<Expr>().Select(rewriter.Rewrite);
        return [rewriter.Rewrite(observable.Mean), .. others.Where(other => Traversal.Names(other).Any())];
    }

    private static Dictionary<string, int> Numbered(IReadOnlyList<string> names) =>
        names.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
}
