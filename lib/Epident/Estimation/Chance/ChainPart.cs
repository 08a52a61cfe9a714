using Epident.Models;

namespace Epident.Estimation;

/// <summary>States that affect each other, with their events compiled. One more count, the last, is that of infections.</summary>
internal sealed class ChainPart
{
    private readonly Expr[] rates;

    public ChainPart(OutbreakChain chain, IReadOnlyList<string> states, IReadOnlyList<Channel> channels)
    {
        var places = states.Index().ToDictionary(state => state.Item, state => state.Index);
        var read = Traversal.Names(channels.Select(channel => channel.Hazard)).ToHashSet();
        (int, int)[] ChangesOf(Channel channel)
        {
            var own = channel.Changes.Select(change => (places[change.State], change.Change));
            return chain.Contagion.Infections.Contains(channel) ? [.. own, (states.Count, 1)] : [.. own];
        }

        States = [.. states.Select(state => chain.Places[state])];
        Changes = [.. channels.Select(ChangesOf)];
        Sources = [.. channels.Select(channel => channel.From is { } from ? places[from] : -1)];
        Matters = [.. states.Select(read.Contains), false];
        Moves = new InstantMoves(chain, places);

        var graph = chain.Graph;
        var layout = new RateLayout(places, chain.Values);
        rates = [.. channels.Select(channel => channel.Hazard).DefaultIfEmpty(graph.Zero).Select(layout.InSlots)];
        Stretches = Timetable.Of(layout.Terms, chain.Model, chain.Values, chain.End);
        Rates = ScalarKernels.Filling(rates);
        Events = DirectMethod.Compile(rates, Changes);
        Pace = ScalarKernels.Filling([layout.InSlots(PaceOf(graph, channels, read)), rates[0].Graph.Sum(rates)]);
        Terms = new TimedTerms(layout.Terms, chain.Model, chain.Values);
        Constants = layout.Constants();
    }

    /// <summary>The place of each among the model's states.</summary>
    public int[] States { get; }

    /// <summary>What each kind of event adds to the counts.</summary>
    public (int State, int Change)[][] Changes { get; }

    /// <summary>The count that each takes from, or −1.</summary>
    public int[] Sources { get; }

    /// <summary>Whether any rate depends on each count.</summary>
    public bool[] Matters { get; }

    public InstantMoves Moves { get; }

    public StretchOfTime[] Stretches { get; }

    public ScalarKernel Rates { get; }

    public DirectMethod.Loop Events { get; }

    /// <summary>The fastest rate at which an occupied state turns over, grows or relaxes, and then the sum of all rates.</summary>
    public ScalarKernel Pace { get; }

    /// <summary>Compiled on first use, since a small outbreak never leaps.</summary>
    public ScalarKernel Means => field ??= LeapMeans.Compile(rates, Changes, Terms.Count);

    public TimedTerms Terms { get; }

    public double[] Constants { get; }

    private static Expr PaceOf(ExpressionGraph graph, IReadOnlyList<Channel> channels, HashSet<string> read)
    {
        var effects = channels.SelectMany(channel => channel.Changes, (channel, change) => (channel, change));
        var pace = graph.Zero;
        foreach (var own in effects.GroupBy(one => one.change.State).Where(own => read.Contains(own.Key)))
        {
            var count = graph.Symbol(own.Key);
            var outflow = graph.Sum(own.Where(one => one.channel.From == own.Key).Select(one => one.channel.Hazard));
            var net = graph.Sum(own.Select(one => one.change.Change * one.channel.Hazard));
            var fastest = graph.Apply(Op.Max, outflow / count, Derivatives.Partial(net, count).Apply(Op.Abs));
            pace = graph.Apply(Op.Max, pace, count.IfPositive(fastest, graph.Zero));
        }

        return pace;
    }
}
