using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Models without switches in which the pieces run side by side, each with its own copy of the states and its own
/// clock. They differ in where the copies start, since the true state at a switch has no formula.
/// </summary>
internal sealed class SideBySide(ExactExpressions source, Timeline timeline)
{
    private readonly ExpressionGraph graph = source.Graph;
    private readonly List<Piece> pieces = timeline.Pieces;

    public IEnumerable<string> StateNames => timeline.Initials.Keys;

    public static string Copy(string name, int piece) => $"{name}@{piece}";

    /// <summary>The unknown for a state just before a piece begins.</summary>
    public static string Carried(string state, int piece) => Names.InitialValue(Copy(state, piece));

    /// <summary>
    /// The limit in which each piece takes no time, so that all start from the model's own initial values.
    /// </summary>
    public ExactExpressions Instant() => Together(pieces.Select((_, i) => Run(i, InstantStates(i))), carries: false);

    /// <summary>
    /// The state at each switch is unknown. A piece's outputs are analytic, so they also tell how it would have gone on
    /// from there.
    /// </summary>
    /// <param name="resting">The states that do not change in the first piece, and so need no unknown at its end.</param>
    public ExactExpressions Restarted(IReadOnlyList<string> resting)
    {
        IReadOnlyDictionary<string, Expr> Before(int piece) =>
            FreeStates(piece)
                .ToDictionary(
                    state => state.Key,
                    state => piece == 1 && resting.Contains(state.Key) ? InstantStates(1)[state.Key] : state.Value
                );
        var runs = pieces.Select((_, i) => Run(i, Before(i)));
        var sequels = pieces.Skip(1).Select((_, i) => Sequel(i + 1, Before(i + 1)));
        return Together(runs.Concat(sequels), carries: true);
    }

    /// <summary>
    /// One piece from unknown states. Its outputs are the model's, and then, unless it is the last, its states.
    /// </summary>
    public ExactExpressions Link(int piece)
    {
        var run = Run(piece, FreeStates(piece));
        var states = run.States.Select(state => graph.Symbol(state.Name)).Where(_ => piece < pieces.Count - 1);
        return source.With(run.States, [.. run.Outputs, .. states], CarriedNames(), [], run.Inputs);
    }

    /// <summary>
    /// How the outputs differ between a piece and the one before it, if both go on from the same state.
    /// </summary>
    public ExactExpressions Change(int piece)
    {
        var before = InstantStates(piece);
        var (run, sequel) = (Run(piece, before), Sequel(piece, before));
        var differences = run.Outputs.Zip(sequel.Outputs, (after, unchanged) => after - unchanged);
        return source.With([.. run.States, .. sequel.States], [.. differences], [], [], run.Inputs);
    }

    private IEnumerable<string> CarriedNames() =>
        from piece in Enumerable.Range(1, pieces.Count - 1)
        from state in StateNames
        select Carried(state, piece);

    private IReadOnlyDictionary<string, Expr> InstantStates(int piece) =>
        piece == 0 ? timeline.Initials : AfterJumps(piece - 1, InstantStates(piece - 1));

    private IReadOnlyDictionary<string, Expr> FreeStates(int piece) =>
        piece == 0
            ? timeline.Initials
            : StateNames.ToDictionary(state => state, state => graph.Symbol(Carried(state, piece)));

    private Dictionary<string, Expr> AfterJumps(int piece, IReadOnlyDictionary<string, Expr> before)
    {
        Expr? Then(string name) => name == Names.Time ? pieces[piece].Start : before.GetValueOrDefault(name);
        Expr After(string state) =>
            pieces[piece].Jumps.TryGetValue(state, out var jump)
                ? before[state] + graph.Replace(jump, Then)
                : before[state];
        return StateNames.ToDictionary(state => state, After);
    }

    private Copied Run(int piece, IReadOnlyDictionary<string, Expr> before) =>
        CopyOf(pieces[piece], piece, state => Copy(state, piece), AfterJumps(piece, before));

    /// <summary>The piece before this one, carried on as if there were no switch.</summary>
    private Copied Sequel(int piece, IReadOnlyDictionary<string, Expr> before) =>
        CopyOf(pieces[piece - 1], piece, state => Copy(state, -piece), before);

    private Copied CopyOf(
        Piece formulas,
        int when,
        Func<string, string> rename,
        IReadOnlyDictionary<string, Expr> start
    )
    {
        Expr? StandIn(string name) =>
            name == Names.Time ? pieces[when].Start + graph.Symbol(Names.Time)
            : formulas.Rates.ContainsKey(name) ? graph.Symbol(rename(name))
            : source.FreeInputs.Contains(name) ? graph.Symbol(Copy(name, when))
            : null;
        return new(
            [
                .. formulas.Rates.Select(rate => new State(
                    rename(rate.Key),
                    graph.Replace(rate.Value, StandIn),
                    start[rate.Key]
                )),
            ],
            [.. formulas.Outputs.Select(output => graph.Replace(output, StandIn))],
            [.. source.FreeInputs.Select(input => Copy(input, when))]
        );
    }

    // A switch that shows in the data shows when it happens.
    private ExactExpressions Together(IEnumerable<Copied> copies, bool carries)
    {
        var all = copies.ToList();
        var outputs = all.SelectMany(copy => copy.Outputs).Append(timeline.UnknownTime).OfType<Expr>();
        return source.With(
            [.. all.SelectMany(copy => copy.States)],
            [.. outputs.Distinct()],
            carries ? CarriedNames() : [],
            [],
            [.. all.SelectMany(copy => copy.Inputs).Distinct()]
        );
    }

    private sealed record Copied(List<State> States, List<Expr> Outputs, List<string> Inputs);
}
