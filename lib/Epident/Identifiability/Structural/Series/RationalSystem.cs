using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

internal enum StepKind
{
    Constant,
    Variable,
    Time,

    /// <summary>A known function of time, with no relation among its derivatives.</summary>
    Input,

    /// <summary>Starts at step A and grows at the rate of step B.</summary>
    State,
    Add,
    Subtract,
    Multiply,
    Reciprocal,
}

/// <summary>One operation on the results of steps A and B. A steady step does not change with time.</summary>
internal readonly record struct Step(StepKind Kind, int A = 0, int B = 0, bool Steady = true, Rational Value = default);

/// <summary>Some outputs and the states that can reach them, as a straight-line program.</summary>
internal sealed class RationalSystem
{
    private readonly List<Step> steps = [new(StepKind.Constant, Value: 0)];
    private readonly Dictionary<Expr, int> compiled = [];
    private readonly Dictionary<int, int> reciprocals = [];
    private ulong inputSeed,
        startSeed;

    /// <summary>All that reaches the outputs must be rational.</summary>
    public RationalSystem(ExactExpressions expressions, IReadOnlyList<Expr> outputs)
    {
        Expressions = expressions;
        var states = expressions.Reaching(outputs);
        int[] initials = [.. states.Select(state => Compile(state.Initial))];
        States =
        [
            .. states.Select(state =>
                compiled[expressions.Symbol(state.Name)] = Emit(new(StepKind.State, Steady: false))
            ),
        ];
        Outputs = [.. outputs.Select(Compile)];
        foreach (var (i, state) in states.Index())
        {
            int rate = Compile(state.Rate);
            steps[States[i]] = new(StepKind.State, initials[i], rate, Steady: false);
        }

        Involved = [.. steps.Where(step => step.Kind == StepKind.Variable).Select(step => step.A).Order()];
        Parameters =
        [
            .. Traversal
                .Names(outputs.Concat(states.Select(state => state.Rate)))
                .Intersect(expressions.Variables)
                .Select(expressions.IndexOf)
                .Order(),
        ];
    }

    public ExactExpressions Expressions { get; }

    public IReadOnlyList<Step> Steps => steps;

    public int[] States { get; }

    public int[] Outputs { get; }

    /// <summary>The variables that appear in the program at all.</summary>
    public int[] Involved { get; }

    /// <summary>The variables of the rates and outputs, without those that only set initial values.</summary>
    public int[] Parameters { get; }

    /// <summary>The variables by which something is divided, such as durations.</summary>
    public IEnumerable<int> Divisors =>
        reciprocals.Keys.Where(step => steps[step].Kind == StepKind.Variable).Select(step => steps[step].A);

    public int UnknownCount => Expressions.UnknownCount;

    public int VariableCount => Expressions.Variables.Count;

    public int Reciprocals => reciprocals.Count;

    /// <summary>The steps that are known functions of time: the inputs, and time itself.</summary>
    public int[] Drivers =>
        [.. Enumerable.Range(0, steps.Count).Where(i => steps[i].Kind is StepKind.Time or StepKind.Input)];

    public bool HasInputs => steps.Exists(step => step.Kind == StepKind.Input);

    /// <summary>Whether an input appears in a denominator.</summary>
    public bool DividesByInput { get; private set; }

    /// <summary>The same system driven by other random inputs, which may keep their values at t = 0.</summary>
    public RationalSystem WithOtherInputs(Random random, bool keepStart = false)
    {
        var copy = (RationalSystem)MemberwiseClone();
        copy.inputSeed = (ulong)random.NextInt64();
        copy.startSeed = keepStart ? startSeed : copy.inputSeed;
        return copy;
    }

    /// <summary>
    /// A Taylor coefficient of the random series that stands for an input, from the mixing function of SplitMix64.
    /// </summary>
    public ulong InputCoefficient(int step, int order)
    {
        ulong bits = (order == 0 ? startSeed : inputSeed) + (0x9E3779B97F4A7C15 * (((ulong)step << 32) + (ulong)order));
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (bits ^ (bits >> 31)) % Zp.Prime;
    }

    private int Compile(Expr root)
    {
        foreach (var node in Traversal.PostOrder([root]).Where(node => !compiled.ContainsKey(node)))
        {
            DividesByInput |= node.Op == Op.Divide && Expressions.HasInput(node[1]);
            compiled[node] = node.Op switch
            {
                Op.Constant => Emit(new(StepKind.Constant, Value: Rational.Of(node.Value))),
                Op.Symbol when node.Name == Names.Time => Emit(new(StepKind.Time, Steady: false)),
                Op.Symbol when Expressions.FreeInputs.Contains(node.Name) => Emit(new(StepKind.Input, Steady: false)),
                Op.Symbol => Emit(new(StepKind.Variable, Expressions.IndexOf(node.Name))),
                Op.Negate => Combine(StepKind.Subtract, 0, compiled[node[0]]),
                Op.Add => Combine(StepKind.Add, compiled[node[0]], compiled[node[1]]),
                Op.Subtract => Combine(StepKind.Subtract, compiled[node[0]], compiled[node[1]]),
                Op.Multiply => Combine(StepKind.Multiply, compiled[node[0]], compiled[node[1]]),
                Op.Divide => Combine(StepKind.Multiply, compiled[node[0]], Reciprocal(compiled[node[1]])),
                _ => throw new InvalidOperationException($"{node} is not rational."),
            };
        }

        return compiled[root];
    }

    private int Reciprocal(int of) =>
        reciprocals.TryGetValue(of, out int step) ? step : reciprocals[of] = Combine(StepKind.Reciprocal, of, of);

    private int Combine(StepKind kind, int a, int b) => Emit(new(kind, a, b, steps[a].Steady && steps[b].Steady));

    private int Emit(Step step)
    {
        steps.Add(step);
        return steps.Count - 1;
    }
}
