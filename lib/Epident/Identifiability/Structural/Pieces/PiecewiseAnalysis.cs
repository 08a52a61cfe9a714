using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Analyses a model that switches in time, for almost all lengths of its pieces. The truth lies between two models of
/// <see cref="SideBySide"/>. The instant one has no more rank than the truth, and its other solutions count if a
/// <see cref="Relay"/> keeps them. The restarted one has all the true solutions. A quantity is global only if it is in
/// both.
/// </summary>
internal sealed class PiecewiseAnalysis : IExactAnalysis
{
    private readonly ExactExpressions source;
    private readonly int seed;
    private readonly int pieces;
    private readonly SideBySide sideBySide;
    private readonly Relay relay;
    private readonly TiedAnalysis instant;
    private TiedAnalysis? restarted;
    private bool keepsBranches;

    /// <exception cref="NotExactException">The model cannot be cut into pieces, or the instant one loses rank.</exception>
    public PiecewiseAnalysis(ExactExpressions source, int seed, Budget budget)
    {
        (this.source, this.seed) = (source, seed);
        var timeline = new Timeline(source);
        pieces = timeline.Pieces.Count;
        sideBySide = new(source, timeline);
        relay = new(sideBySide, pieces, seed);
        instant = new(new Lifting(sideBySide.Instant()), seed, budget);

        var term = Piece.FirstTerm(source);
        if (timeline.UnknownTime is not null && !Enumerable.Range(1, pieces - 1).All(piece => Shows(piece, budget)))
            throw new NotExactException(term, "switches at an unknown time, with no sure sign in the data");
        if (relay.PolynomialState(budget) is { } state)
            throw new NotExactException(term, $"switches, and {state} could run out just then");
        bool hasContinuum = Identified < source.Influential().Count(variable => variable < source.UnknownCount);
        if (hasContinuum && !relay.Holds(DualNumbers.Instance, Named(instant.Direction), x => x.Slope == 0, budget))
            throw new NotExactException(
                term,
                "switches, and some unknown shows only in what one piece hands to the next"
            );
    }

    public ExactAnalysis Algebra => instant.Algebra;

    public int Identified => instant.Identified;

    public int? Branches => keepsBranches && (HasNoMoreBranches || IsDecided) ? instant.Branches : null;

    public string? Shortfall { get; private set; }

    public double Risk => Math.Min(1, instant.Risk + (restarted?.Risk ?? 0));

    public IEnumerable<int> Phases => instant.Phases;

    private IEnumerable<Expr> Unknowns => source.Variables.Take(source.UnknownCount).Select(source.Symbol);

    /// <summary>
    /// Whether the restarted model, which has all the true solutions, has only those of the instant one.
    /// </summary>
    private bool HasNoMoreBranches =>
        restarted is not null
        && restarted.Branches == instant.Branches
        && restarted.Holding(Enumerable.Range(0, source.UnknownCount)).Count() == source.UnknownCount - Identified;

    /// <summary>Whether everything that can affect the data is global.</summary>
    private bool IsDecided =>
        source.Influential().All(variable => Judge(source.Symbol(source.Variables[variable])) == Verdict.Global);

    public IEnumerable<int> Holding(IEnumerable<int> preferred) => instant.Holding(preferred);

    public double[] ToAlgebra(double[] values) => instant.ToAlgebra(values);

    public double[]? FromAlgebra(double[] solution) => instant.FromAlgebra(solution);

    public void FindSolutions(Budget budget)
    {
        instant.FindSolutions(budget);
        Shortfall = instant.Shortfall;
        try
        {
            keepsBranches = KeepsBranches(budget);
            Restart(budget);
        }
        catch (OutOfBudgetException error)
        {
            Shortfall ??= error.Message;
        }
        catch (Exception error) when (error is NotExactException or DivideByZeroException)
        {
            // Terms of the unknown states cannot be tied, so nothing is shown to be global.
        }
    }

    public FoundCombinations FindCombinations(Budget budget)
    {
        var found = instant.FindCombinations(budget).JudgedBy(text => Judge(source.Parse(text)));
        return found with { Complete = found.Complete && Branches is not null };
    }

    public Verdict Judge(Expr quantity) =>
        instant.Judge(quantity) switch
        {
            Verdict.Unidentifiable => Verdict.Unidentifiable,
            Verdict.Global when !Traversal.Names(quantity).Any() => Verdict.Global,
            Verdict.Global when restarted?.Judge(quantity) == Verdict.Global => Verdict.Global,
            Verdict.Local when keepsBranches => Verdict.Local,
            _ => Verdict.AtLeastLocal,
        };

    private Dictionary<string, T> Named<T>(T[] values) => Algebra.Expressions.Variables.Zip(values).ToDictionary();

    private bool Shows(int piece, Budget budget)
    {
        var change = new Lifting(sideBySide.Change(piece)).Expressions;
        var system = new RationalSystem(change, change.Outputs);
        ulong[] point = Zp.Draw(new Random(seed), system.VariableCount);
        var series = new Taylor<ulong>(system, PrimeField.Instance, point, budget);
        var orders = Enumerable.Range(0, SeriesDepth.Of(system, point, budget));
        return orders.SelectMany(order => LocalRank.JetsOf(system, order)).Any(jet => series[jet] != 0);
    }

    private bool KeepsBranches(Budget budget)
    {
        if (instant.Branches is null || Algebra.Points is not { } points)
            return false;
        var ring = new Residues(points.Modulus, budget);
        return points.Count == 1 || relay.Holds(ring, Named(points.Coordinates), value => value.Length <= 1, budget);
    }

    /// <summary>
    /// Solves the restarted model. Where all that leads up to a state at a switch is global, so is that state, and it
    /// solves again.
    /// </summary>
    private void Restart(Budget budget)
    {
        var expressions = sideBySide.Restarted(relay.RestingAtFirst(budget));
        for (List<Expr> known = []; ; expressions = expressions.Observing(known))
        {
            var next = new TiedAnalysis(new Lifting(expressions), seed, budget);
            next.FindSolutions(budget);
            Shortfall ??= next.Shortfall;
            if (next.Shortfall is null || restarted is null)
                restarted = next;
            bool isBehind = Unknowns.Any(unknown =>
                instant.Judge(unknown) == Verdict.Global && Judge(unknown) != Verdict.Global
            );
            known = isBehind && next.Shortfall is null ? KnownAtSwitches(expressions, next) : [];
            if (known.Count == 0)
                return;
        }
    }

    private List<Expr> KnownAtSwitches(ExactExpressions expressions, TiedAnalysis analysis)
    {
        bool IsGlobal(string name) => analysis.Judge(expressions.Symbol(name)) == Verdict.Global;
        var open = expressions.Variables.Where(name => !IsGlobal(name)).ToHashSet();
        var known =
            from piece in Enumerable.Range(1, pieces - 1)
            from state in sideBySide.StateNames
            let carried = SideBySide.Carried(state, piece)
            let causes = expressions.Influences([expressions.Symbol(SideBySide.Copy(state, piece - 1))])
            where open.Contains(carried) && !causes.Overlaps(open)
            select expressions.Symbol(carried);
        return [.. known];
    }
}
