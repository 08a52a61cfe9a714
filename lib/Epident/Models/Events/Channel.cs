namespace Epident.Models;

/// <summary>One kind of event: an individual goes from one state to another, and some counters count that.</summary>
/// <param name="From">The state that it leaves, or null for the outside.</param>
/// <param name="To">The state that it enters, or null for the outside.</param>
/// <param name="Rate">How often that happens.</param>
/// <param name="Counted">What each event adds to each counter.</param>
internal sealed record Channel(string? From, string? To, Expr Rate, IReadOnlyList<(string State, int Change)> Counted)
{
    /// <summary>Whether the rate can fall below zero. The event then stops, and a reversed twin takes over.</summary>
    public bool IsSigned { get; init; }

    /// <summary>Whether the rate is a plain product of states, with its source among them, and so stops by itself.</summary>
    public bool VanishesWithItsSource { get; init; }

    public IEnumerable<(string State, int Change)> Changes =>
        Counted.Concat(new[] { (From!, -1), (To!, 1) }.Where(end => end.Item1 is not null));

    /// <summary>The rate, which is never negative, and zero when there is nobody to move.</summary>
    public Expr Hazard
    {
        get
        {
            var graph = Rate.Graph;
            var positive = IsSigned ? graph.Apply(Op.Max, Rate, graph.Zero) : Rate;
            return From is null || VanishesWithItsSource
                ? positive
                : graph.Symbol(From).IfPositive(positive, graph.Zero);
        }
    }

    /// <summary>The event that undoes this one.</summary>
    public Channel Reversed(Expr rate) =>
        new(To, From, rate, [.. Counted.Select(counter => (counter.State, -counter.Change))]) { IsSigned = IsSigned };
}
