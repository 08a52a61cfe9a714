using Epident.Models;

namespace Epident.Solvers;

/// <summary>Finds the compartments that go below zero, with the time and the flow to blame.</summary>
internal sealed class NegativeCompartments
{
    // Even times added to those asked for, to see dips between them and then to place a crossing.
    private const int Looks = 512;

    // Ten times the solver's error in a step, beside the state's own peak; and rounding, beside all that passed through it.
    private const double SolverNoise = 1e-7,
        RoundingNoise = 1e-13;

    // A solve that fails is repeated up to this fraction short of where it did.
    private const double ShortOfFailure = 1e-5;

    private readonly ExpressionGraph graph = new();
    private readonly ModelDefinition model;
    private readonly double[] inputs;
    private readonly Dictionary<string, double> values;
    private readonly Dictionary<string, Forcing> forcings;
    private readonly Ledger ledger;
    private readonly CancellationToken cancellation;

    private NegativeCompartments(ModelDefinition model, double[] inputs, CancellationToken cancellation)
    {
        this.model = model;
        this.inputs = inputs;
        this.cancellation = cancellation;
        values = model.Inputs.Zip(inputs).ToDictionary();
        forcings = model.Forcings.ToDictionary(forcing => forcing.Name);
        ledger = new Ledger(model.FlowsIn(graph.Import), new Facts(model), model.Infected.ToHashSet());
    }

    /// <summary>
    /// A warning for each compartment that is driven below zero between t = 0 and the last time. Most models are cleared
    /// without a solve, and one that cannot be solved is followed as far as it goes.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="inputs">A value for each of its inputs. A state that needs one that is NaN is passed over.</param>
    /// <param name="times">The times of interest.</param>
    /// <param name="cancellation">Stops the solves.</param>
    public static List<string> Warnings(
        ModelDefinition model,
        double[] inputs,
        IReadOnlyList<double> times,
        CancellationToken cancellation
    ) => times.Count == 0 ? [] : [.. new NegativeCompartments(model, inputs, cancellation).Find(times)];

    private IEnumerable<string> Find(IReadOnlyList<double> times)
    {
        var compartments = Compartments.Of(ledger, model.Infected);
        compartments.UnionWith(model.Jumps.Select(jump => jump.Move.From).OfType<string>());
        var suspects = new List<State>();
        foreach (var state in model.States.Where(state => compartments.Contains(state.Name)))
        {
            if (StartsBelowZero(state))
                yield return $"{state.Name} starts below zero: {state.Name}(0) is {Words.Number(ValueOf(state.Initial))}. Check the values and bounds of what it is made from.";
            else if (CanBeOverdrawn(state.Name, compartments, times.Max()) && HasValues(state))
                suspects.Add(state);
        }

        if (suspects.Count == 0)
            yield break;

        // The states that the suspects' flows read, and then the size of the terms in each suspect's rate.
        var rates = graph.Import([.. suspects.Select(state => state.Rate)]);
        var read = Traversal.Names(rates).Union(suspects.Select(state => state.Name));
        List<string> shown = [.. read.Intersect(model.States.Select(state => state.Name))];
        Expr[] outputs = [.. shown.Select(graph.Symbol), .. Cancellation.Magnitudes(rates)];
        var run = new Run(new OdeSystem(model, outputs, []), outputs, shown);

        var jumpTimes = model.Jumps.Select(TimeOf).Where(time => time <= times.Max());
        if (
            Solve(run, [.. times.Where(time => time > 0).Union(Even(0, times.Max())).Union(jumpTimes).Order()])
            is not { } path
        )
            yield break;
        foreach (var (index, state) in suspects.Index())
        {
            double[] curve = path.Series[shown.IndexOf(state.Name)];
            if (FirstClearlyNegative(curve, path.Series[shown.Count + index], path.Times) is { } row)
                yield return Describe(state.Name, run, path, row);
            else if (path.EndsEarly && IsAboutToCross(state.Name, run, path))
                yield return $"{state.Name} would go below zero at t = {Words.Number(path.Times[^1])}, where the solution ends. {Blame(Culprit(state.Name, run, path, ^1))}";
        }
    }

    private double ValueOf(Expr expr) => expr.Evaluate(name => values[name]);

    private double TimeOf(Jump jump) => Math.Max(ValueOf(jump.Time), 0);

    private bool StartsBelowZero(State state)
    {
        var initial = graph.Import([state.Initial]);
        return ValueOf(initial[0]) < -RoundingNoise * ValueOf(Cancellation.Magnitudes(initial)[0]);
    }

    private bool HasValues(State state) =>
        !model.Influences([graph.Symbol(state.Name)]).Any(name => double.IsNaN(values.GetValueOrDefault(name)));

    // A compartment can be the first to go negative only if its rate can be negative while it is empty.
    private bool CanBeOverdrawn(string state, HashSet<string> compartments, double end)
    {
        if (model.JumpsOf[state].Any(jump => jump.Move.From == state))
            return true;

        Bounds RangeOf(string name)
        {
            if (forcings.GetValueOrDefault(name) is { HasValues: true } forcing)
                return new Bounds(forcing.Values.Min(), forcing.Values.Max());
            if (values.TryGetValue(name, out double value))
                return Bounds.At(value);
            if (name == Names.Time)
                return new Bounds(0, end);
            if (name == state)
                return Bounds.At(0);
            return compartments.Contains(name) ? Bounds.Positive : Bounds.Finite;
        }

        var ranges = Traversal.Fold<Bounds>([.. ledger[state].Select(entry => entry.Change)], (node, parts) =>
            node.Op switch
            {
                Op.Constant => Bounds.At(node.Value),
                Op.Symbol => RangeOf(node.Name),
                _ => Bounds.Apply(node.Op, parts),
            }
        );
        return !Array.TrueForAll(ranges, range => range.Low >= 0);
    }

    private static int? FirstClearlyNegative(double[] curve, double[] turnover, double[] times)
    {
        double peak = 0;
        double mostTurnover = 0;
        for (int row = 1; row < curve.Length; row++)
        {
            peak = Math.Max(peak, curve[row - 1]);
            mostTurnover = double.MaxNumber(mostTurnover, turnover[row]);
            if (curve[row] < -(SolverNoise * peak) - (RoundingNoise * mostTurnover * times[row]))
                return row;
        }

        return null;
    }

    private string Describe(string state, Run run, Path path, int row)
    {
        int column = run.Shown.IndexOf(state);
        double lowest = path.Series[column].Min();
        if (
            model
                .JumpsOf[state]
                .FirstOrDefault(jump => TimeOf(jump) == path.Times[row] || (row == 1 && TimeOf(jump) == 0)) is
            { } overdraft
        )
            return $"{state} goes below zero at t = {Words.Number(TimeOf(overdraft))}, and falls to {Words.Number(lowest)}. "
                + $"Line {overdraft.Move.Line.Number}, '{overdraft.Move.Text}', takes more than there is. Limit it, as in min({overdraft.Move.RateText}, {state}).";
        if (Solve(run, Even(path.Times[row - 1], path.Times[row])) is { } closer)
        {
            int first = Array.FindIndex(closer.Series[column], 1, value => value < 0);
            if (first > 0)
                (path, row) = (closer, first);
        }

        double before = Math.Max(path.Series[column][row - 1], 0);
        double fraction = before / (before - path.Series[column][row]);
        double time = double.Lerp(path.Times[row - 1], path.Times[row], fraction);
        return $"{state} goes below zero at t = {Words.Number(time)}, and falls to {Words.Number(lowest)}. {Blame(Culprit(state, run, path, row))}";
    }

    // A root of the state stops the solver at zero, before anything is negative.
    private bool IsAboutToCross(string state, Run run, Path path)
    {
        double rate = ledger[state].Sum(entry => WhenEmpty(entry, run, path, ^1));
        double timeLeft = path.Series[run.Shown.IndexOf(state)][^1] / -rate;
        return rate < 0 && timeLeft < 10 * ShortOfFailure * path.Times[^1];
    }

    private Entry Culprit(string state, Run run, Path path, Index row) =>
        ledger[state].MinBy(entry => double.MinNumber(WhenEmpty(entry, run, path, row), 0))!;

    /// <summary>What a gain or a loss would add to its state's rate at one row of a path, if the state were zero.</summary>
    private double WhenEmpty(Entry entry, Run run, Path path, Index row) =>
        entry.Change.Evaluate(name =>
        {
            if (values.TryGetValue(name, out double value))
                return value;
            if (name == Names.Time)
                return path.Times[row];
            if (forcings.TryGetValue(name, out var forcing))
                return forcing.At(path.Times[row]);
            int column = run.Shown.IndexOf(name);
            return name == entry.State || column < 0 ? 0 : path.Series[column][row];
        });

    private static string Blame(Entry entry)
    {
        var flow = entry.Flow;
        string line = $"line {flow.Line.Number}, '{flow.Text}',";
        string culprit = flow.IsDerivative ? $"A term of {line}" : $"The flow on {line}";
        if (entry.IsGain)
            return $"{culprit} should add to {entry.State} but is negative then. Check its sign and its values.";
        string rate = flow.IsDerivative || flow.To == entry.State ? "rate" : flow.RateText;
        return $"{culprit} goes on taking from {entry.State} when it is empty. Make it stop there, as in min({rate}, {entry.State}).";
    }

    private static double[] Even(double from, double to) =>
        [.. Enumerable.Range(0, Looks + 1).Select(look => double.Lerp(from, to, (double)look / Looks)).Distinct()];

    /// <summary>The solution as far as it goes, or null if it goes nowhere.</summary>
    private Path? Solve(Run run, double[] times, bool endsEarly = false)
    {
        try
        {
            return new Path(times, Simulator.Evaluate(run.System, run.Outputs, inputs, times, cancellation), endsEarly);
        }
        catch (SolveException failure)
        {
            double reached = (1 - ShortOfFailure) * failure.Time;
            return !endsEarly && reached > times[0] ? Solve(run, Even(times[0], reached), endsEarly: true) : null;
        }
    }

    private sealed record Run(OdeSystem System, Expr[] Outputs, List<string> Shown);

    private sealed record Path(double[] Times, double[][] Series, bool EndsEarly);
}
