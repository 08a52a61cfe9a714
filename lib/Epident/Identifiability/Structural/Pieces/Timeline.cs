using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Cuts a model into pieces at its instant moves and where its conditions change. Each condition must be linear in time
/// and free of states. The times must come in a known order: they are all numbers, or all a known distance from one
/// unknown time.
/// </summary>
internal sealed class Timeline
{
    private const int MostPieces = 32;

    // Times that differ only by rounding, such as 0.1*3 and 0.3, are one.
    private const double SameTime = 1e-12;

    private readonly ExactExpressions source;
    private readonly ExpressionGraph graph;
    private readonly Samples samples;
    private Expr? unknownTime;
    private Expr? knownTime;
    private Moment now;
    private Moment? next;

    /// <exception cref="NotExactException">The model cannot be cut so.</exception>
    public Timeline(ExactExpressions source)
    {
        (this.source, graph, samples) = (source, source.Graph, new(source));
        now = new(graph.Zero, IsUnknown: false, 0);
        Initials = source.Reaching().ToDictionary(state => state.Name, state => Resolve(state.Initial));
        for (Moment? start = now; start is not null; start = next)
            AddPiece(start);
        if (UnknownTime is { } first && !CanComeAfterStart(first))
            throw new NotExactException(
                Piece.FirstTerm(source),
                "switches before t = 0, at the model's values or within its bounds"
            );
    }

    public List<Piece> Pieces { get; } = [];

    /// <summary>The initial value of each state that reaches the outputs.</summary>
    public IReadOnlyDictionary<string, Expr> Initials { get; }

    /// <summary>The time of the first switch, if it is not a number.</summary>
    public Expr? UnknownTime => unknownTime is null ? null : Pieces[1].Start;

    private bool CanComeAfterStart(Expr time) =>
        !(source.ValueOf(time, source.Values()) < 0) && !(source.RangeOf(time).High <= 0);

    private void AddPiece(Moment start)
    {
        if (Pieces.Count == MostPieces)
            throw new NotExactException(knownTime ?? unknownTime!, $"is one of {MostPieces} switches or more");
        (now, next) = (start, null);
        var rates = source.Reaching().ToDictionary(state => state.Name, state => Resolve(state.Rate));
        var moves = source.ReachingJumps().Where(IsNow).Select(jump => jump.Move);
        Pieces.Add(
            new(
                now.Time,
                rates,
                [.. source.Outputs.Select(Resolve)],
                Flow.NetRates(moves, graph, move => Resolve(move.Rate))
            )
        );
    }

    private bool IsNow(Jump jump)
    {
        var term = Piece.TermOf(jump);
        if (source.HasInput(jump.Move.Rate) || ExactExpressions.FirstIrrational([jump.Time]) is not null)
            throw new NotExactException(term, "has an input in its amount, or a time that is not rational");
        return HasPassed(jump.Time, term) && !now.IsAfter(MomentOf(jump.Time, term));
    }

    /// <summary>A formula as it is just after now. Notes the next time at which it changes.</summary>
    private Expr Resolve(Expr formula) => Traversal.Fold<Expr>([formula], (node, x) => node.Op switch
            {
                Op.Select => IsPositive(x[0], node) ? x[1] : x[2],
                Op.Min => IsPositive(x[1] - x[0], node) ? x[0] : x[1],
                Op.Max => IsPositive(x[0] - x[1], node) ? x[0] : x[1],
                Op.Abs => IsPositive(x[0], node) ? x[0] : -x[0],
                _ => graph.Rebuild(node, x),
            })[0];

    private bool IsPositive(Expr guard, Expr term)
    {
        var slope = Derivatives.Partial(guard, graph.Symbol(Names.Time));
        bool isOnTime = Traversal.Names(guard).All(name => name == Names.Time || source.Variables.Contains(name));
        if (!isOnTime || Traversal.Names(slope).Any() || ExactExpressions.FirstIrrational([guard]) is not null)
            throw new NotExactException(term, "is not rational, and is no plain switch in time");
        var atZero = graph.Replace(guard, name => name == Names.Time ? graph.Zero : null);
        double rise = slope.Evaluate(_ => 0);
        if (rise != 0)
            return HasPassed(-atZero / slope, term) == rise > 0;
        return (
                NumberOf(atZero)
                ?? throw new NotExactException(term, "is not rational, and depends on the unknowns' values")
            ) > 0;
    }

    private bool HasPassed(Expr time, Expr term)
    {
        var moment = MomentOf(time, term);
        if (!moment.IsAfter(now))
            return true;
        if (next is null || next.IsAfter(moment))
            next = moment;
        return false;
    }

    private Moment MomentOf(Expr time, Expr term)
    {
        double? number = NumberOf(time);
        if (number is null)
            unknownTime ??= time;
        else if (number > 0)
            knownTime ??= term;
        double? at = number ?? NumberOf(time - unknownTime!);
        return at is null || (unknownTime is not null && knownTime is not null)
            ? throw new NotExactException(term, "is one of several switches whose order is not known")
            : new(time, number is null, at.Value);
    }

    private double? NumberOf(Expr formula) =>
        Traversal.Names(formula).Any() ? samples.Number(formula)?.ToDouble() : formula.Evaluate(_ => 0);

    /// <summary>A time, and where it lies: from t = 0, or else from the unknown time.</summary>
    private sealed record Moment(Expr Time, bool IsUnknown, double At)
    {
        public bool IsAfter(Moment other) =>
            IsUnknown == other.IsUnknown ? At > other.At + (SameTime * Math.Abs(other.At)) : IsUnknown;
    }
}
