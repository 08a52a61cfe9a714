namespace Epident.Models;

/// <summary>Reads a model's flows as the events of a Markov chain, or says why they are none.</summary>
internal sealed class EventReading
{
    private readonly ModelDefinition model;
    private readonly IReadOnlyDictionary<string, double> values;
    private readonly List<Flow> moves;
    private readonly FlowSums sums;
    private readonly RateSplitter splitter;
    private readonly Dictionary<Expr, Bounds> ranges = [];
    private readonly double end;

    /// <param name="model">The model.</param>
    /// <param name="values">Its unknowns and constants.</param>
    /// <param name="end">The last time of interest.</param>
    public EventReading(ModelDefinition model, IReadOnlyDictionary<string, double> values, double end)
    {
        this.model = model;
        this.values = values;
        this.end = end;
        splitter = new RateSplitter(model.StateNamed.Keys.ToHashSet());
        var flows = model.FlowsIn(Graph.Import);

        // An inflow such as -> Reported : sigma*E may repeat the rate of a move, which is then the one to count.
        moves = [.. flows.Where(flow => !flow.IsDerivative).OrderBy(flow => flow.From is null)];
        var facts = new Facts(model, [.. model.Knowns.Select(known => known.Name)]);
        sums = new FlowSums([.. moves.Select(move => move.Rate)], facts, IsConstant);
        var counts = flows.Where(flow => flow.IsDerivative).SelectMany(CountsOf).ToLookup(count => count.Move);
        Channels = [.. moves.SelectMany((move, place) => ChannelsOf(move, [.. counts[place]]))];
        Warnings.AddRange(Copies());
    }

    /// <summary>The graph of the channels' rates.</summary>
    public ExpressionGraph Graph { get; } = new();

    public IReadOnlyList<Channel> Channels { get; }

    public List<string> Warnings { get; } = [];

    private bool IsConstant(Expr expr) => Traversal.Names(expr).All(values.ContainsKey);

    private List<Count> CountsOf(Flow derivative)
    {
        string counter = derivative.To!;
        var flows = sums.Read(derivative.Rate)
            ?? throw derivative.Written.First.Error(
                $"a stochastic outbreak needs to know who moves where, and this derivative of {counter} is no sum of the model's flows. "
                    + "Write it as flows, such as S -> I : beta*S*I/N. A counter may stay a derivative if it repeats their rates."
            );
        foreach (var flow in flows)
        {
            var twins = sums.TwinsOf(flow.Flow).Except(flows.Select(other => other.Flow));
            if (twins.Any(twin => moves[twin].From is not null))
                Warnings.Add($"Several flows have a rate that {counter} counts. It counts '{moves[flow.Flow].Text}'.");
        }

        var weights = flows.AggregateBy(flow => flow.Flow, Graph.Zero, (weight, flow) => weight + flow.Weight);
        return [.. weights.Select(one => new Count(one.Key, derivative, one.Value.Evaluate(name => values[name])))];
    }

    // A counter of a share of a flow splits it into the events that are counted and those that are not.
    private IEnumerable<Channel> ChannelsOf(Flow move, List<Count> counts)
    {
        var whole = counts.FindAll(count => double.IsInteger(count.Weight));
        List<(string, int)> counted = [.. whole.Select(count => (count.Counter.To!, (int)count.Weight))];
        var shares = counts.Except(whole).ToList();
        if (shares.Count == 0)
            return BothWays(new Channel(move.From, move.To, move.Rate, counted));

        var (_, counter, share) = shares[^1];
        if (share is not (> 0 and < 1))
            throw counter.Written.First.Error(
                $"{counter.To} would change by {Words.Number(share)} for each event of '{move.Text}', and a stochastic outbreak counts whole individuals. Put that factor in the observable."
            );
        if (shares.Count > 1)
            throw counter.Written.First.Error(
                $"{shares[0].Counter.To} and {counter.To} each count a share of '{move.Text}', which leaves open whether they count the same individuals. Split that flow in two, or put the shares in the observables."
            );
        return
        [
            .. BothWays(new Channel(move.From, move.To, share * move.Rate, [.. counted, (counter.To!, 1)])),
            .. BothWays(new Channel(move.From, move.To, (1 - share) * move.Rate, counted)),
        ];
    }

    // A net flow, such as m*(A - B) from A to B, is one kind of event each way.
    private IEnumerable<Channel> BothWays(Channel channel)
    {
        if (!MayBeNegative(channel.Rate))
            return Signed(channel);
        bool IsReturn(Piece piece) => piece.Sign < 0 && piece.HasFactor(channel.To) && !piece.HasFactor(channel.From);
        var returns = Graph.Sum(splitter.Split(channel.Rate).Where(IsReturn).Select(piece => piece.Size));
        if (returns.IsZero)
            return Signed(channel);
        return [.. Signed(channel with { Rate = channel.Rate + returns }), .. Signed(channel.Reversed(returns))];
    }

    // As in the equations, a flow with a negative rate runs backwards.
    private IEnumerable<Channel> Signed(Channel channel)
    {
        // With its constants gathered, beta*S*I/N needs no division for each event.
        var piece = splitter.Whole(new Summand(1, channel.Rate));
        var rate = piece.Sign * piece.Coefficient * Terms.Product(Graph, piece.Factors);
        bool isProduct = piece.Factors.All(factor => factor is { Key.Op: Op.Symbol, Value: > 0 });
        var forward = channel with
        {
            Rate = rate,
            IsSigned = MayBeNegative(rate),
            VanishesWithItsSource = isProduct && piece.HasFactor(channel.From),
        };
        return forward.IsSigned ? [forward, forward.Reversed(-rate)] : [forward];
    }

    private bool MayBeNegative(Expr rate)
    {
        var range = Traversal.Extend(ranges, rate, (node, below) => node.Op switch
            {
                Op.Constant => Bounds.At(node.Value),
                Op.Symbol => RangeOf(node.Name),
                _ => Bounds.Apply(node.Op, below),
            });
        return !(range.Low >= 0);
    }

    private Bounds RangeOf(string name)
    {
        if (values.TryGetValue(name, out double value))
            return Bounds.At(value);
        if (name == Names.Time)
            return new(0, end);
        if (model.Forcings.FirstOrDefault(forcing => forcing.Name == name) is { } input)
            return new(input.Values.Min(), input.Values.Max());

        // A counter may start below zero, or count losses.
        return moves.Exists(move => move.From == name || move.To == name) ? Bounds.Positive : Bounds.Finite;
    }

    private IEnumerable<string> Copies()
    {
        foreach (var (place, inflow) in moves.Index().Where(move => move.Item.From is null))
        {
            var originals = sums.TwinsOf(place).Select(twin => moves[twin]).Where(twin => twin.From is not null);

            // Births that replace deaths have the same rate too, but are events of their own.
            if (originals.FirstOrDefault(twin => twin.To is not null) is { } original)
                yield return $"'{inflow.Text}' has events of its own, apart from those of '{original.Text}'. To count those very events, write {inflow.To}' = {inflow.RateText}.";
        }
    }

    private sealed record Count(int Move, Flow Counter, double Weight);
}
