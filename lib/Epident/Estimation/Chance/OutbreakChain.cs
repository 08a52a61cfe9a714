using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>A model at some values, read as a Markov chain of whole individuals up to a last time. Any thread may use it.</summary>
internal sealed class OutbreakChain
{
    // Minor outbreaks have a few cases, and major ones about as many as the equations. Hardly any has this share.
    private const double MinorShare = 0.25;

    private readonly IReadOnlyList<Channel> channels;
    private readonly int[] carriers;
    private readonly Lazy<ChainPart[]> parts;
    private readonly Lazy<double> expectedInfections;

    public OutbreakChain(Model model, double[] inputs, double end, CancellationToken cancellation)
    {
        Model = model.Definition;
        Inputs = inputs;
        End = end;
        Values = Model.Inputs.Zip(inputs).ToDictionary();
        Places = Model.States.Index().ToDictionary(state => state.Item.Name, state => state.Index);

        var reading = new EventReading(Model, Values, end);
        Graph = reading.Graph;
        channels = reading.Channels;
        Initial = new InitialCounts(this, channels, cancellation);
        Contagion = Contagion.Of(Model, channels, Values, end);
        carriers = [.. Contagion.Carriers.Select(state => Places[state])];
        parts = new(() => [.. Split()]);
        Warnings = [.. reading.Warnings.Distinct(), .. Initial.Warnings];
        expectedInfections = new(() => Expected(Contagion.Infections, cancellation));
    }

    public ModelDefinition Model { get; }

    public double[] Inputs { get; }

    public double End { get; }

    public IReadOnlyDictionary<string, double> Values { get; }

    public IReadOnlyDictionary<string, int> Places { get; }

    /// <summary>The graph of the events' rates. Only the parts may build on it, while they are made.</summary>
    public ExpressionGraph Graph { get; }

    public InitialCounts Initial { get; }

    public Contagion Contagion { get; }

    /// <summary>Compiled on first use, since a check may only want to know the outbreak's size.</summary>
    public IReadOnlyList<ChainPart> Parts => parts.Value;

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Draws every event singly, whatever the counts: the yardstick for the leaps.</summary>
    public bool NeverLeaps { get; init; }

    /// <summary>The chain at the model's own values, after checking that it has all that its states and these outputs need.</summary>
    public static OutbreakChain Of(Model model, IEnumerable<Expr> outputs, double end, CancellationToken cancellation)
    {
        var states = model.States.Select(new ExpressionGraph().Symbol);
        double[] inputs = model.RequireValues(model.Definition.Influences(states.Concat(outputs)));
        return new OutbreakChain(model, inputs, end, cancellation);
    }

    /// <summary>Whether an outbreak that ends so has died out early: nobody carries it, and it was far smaller than the equations'.</summary>
    public bool HasDiedOut(ReadOnlySpan<double> counts, double infections)
    {
        foreach (int state in carriers)
        {
            if (counts[state] > 0)
                return false;
        }

        return Contagion.Infections.Count > 0 && infections < MinorShare * expectedInfections.Value;
    }

    private double Expected(IEnumerable<Channel> kinds, CancellationToken cancellation)
    {
        var graph = new ExpressionGraph();
        var rates = graph.Import([.. kinds.Select(kind => kind.Rate)]);
        State[] tallies = [.. rates.Select((rate, place) => new State($"<events {place}>", rate, graph.Zero))];
        Expr[] outputs = [.. tallies.Select(tally => graph.Symbol(tally.Name))];
        var system = new OdeSystem(Model with { States = [.. Model.States, .. tallies] }, outputs, []);
        return Simulator.Evaluate(system, outputs, Inputs, [End], cancellation).Sum(tally => Math.Max(tally[0], 0));
    }

    // An event in one region then costs nothing in the others.
    private IEnumerable<ChainPart> Split()
    {
        List<string> Linked(Expr rate, IEnumerable<string?> changed) =>
            [.. changed.OfType<string>().Concat(Traversal.Names(rate).Where(Places.ContainsKey))];
        var groups = channels
            .Select(channel => Linked(channel.Rate, channel.Changes.Select(change => change.State)))
            .Concat(Model.Jumps.Select(jump => Linked(jump.Move.Rate, [jump.Move.From, jump.Move.To])));
        var neighbours = groups
            .SelectMany(states => states.SelectMany(state => new[] { (state, states[0]), (states[0], state) }))
            .ToLookup(link => link.Item1, link => link.Item2);

        var homes = new Dictionary<string, string>();
        foreach (string first in Places.Keys.Where(state => !homes.ContainsKey(state)))
            Reach.From([first], state => neighbours[state]).ForEach(state => homes[state] = first);
        var own = channels.ToLookup(channel => homes[channel.From ?? channel.To!]);
        return Places.Keys.GroupBy(
            state => homes[state],
            (home, states) => new ChainPart(this, [.. states], [.. own[home]])
        );
    }
}
