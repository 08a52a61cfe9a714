using Epident.Models;

namespace Epident.Import;

/// <summary>A flow, which lacks a state at one end if it enters or leaves the model.</summary>
internal sealed record Transfer(string? From, string? To, Expr Rate);

/// <summary>What all experiments share: which entities are states, and the flows between them.</summary>
internal sealed class Dynamics
{
    private readonly Network network;
    private readonly HashSet<string> states = [];

    public Dynamics(Network network, IReadOnlyList<Experiment> experiments)
    {
        this.network = network;
        Rules = new(network, (id, self) =>
            network.Entities.GetValueOrDefault(id)?.Rule is { } rule ? self.In(rule) : null
        );
        FindStates(experiments);
        States = [.. network.Entities.Values.Where(entity => states.Contains(entity.Id))];
        if (States.FirstOrDefault(state => state.Bounds is not null) is { } both)
            throw network.Error(
                $"'{both.Id}' is estimated and is changed by an event, which is not supported. Give it a parameter for its initial value."
            );
        Flows = [.. network.Reactions.SelectMany(FlowsOf), .. Dilutions()];
    }

    public Network Network => network;

    public IReadOnlyList<Entity> States { get; }

    public IReadOnlyList<Transfer> Flows { get; }

    /// <summary>Writes out assignment rules and the rates of reactions.</summary>
    public Substitution Rules { get; }

    private ExpressionGraph Graph => network.Graph;

    public bool IsState(string id) => states.Contains(id);

    /// <summary>The concentrations that change when a compartment's size does.</summary>
    public IEnumerable<Entity> Dissolved(string compartment) =>
        network.Entities.Values.Where(entity => entity.Volume == compartment && entity.Rule is null);

    /// <summary>The product without one of its factors, or null if it lacks that.</summary>
    private static Expr? Without(Expr product, Expr factor)
    {
        Expr? Cancel(Expr node, Expr?[] below) =>
            node.Op switch
            {
                _ when node == factor => factor.Graph.One,
                Op.Multiply when below[0] is { } left => left * node[1],
                Op.Multiply when below[1] is { } right => node[0] * right,
                Op.Divide when below[0] is { } above => above / node[1],
                Op.Negate when below[0] is { } inner => -inner,
                _ => null,
            };
        return Traversal.Fold<Expr?>([product], Cancel)[0];
    }

    private void FindStates(IReadOnlyList<Experiment> experiments)
    {
        states.UnionWith(network.Reactions.SelectMany(reaction => reaction.Changes.Keys));
        states.UnionWith(network.Entities.Values.Where(entity => entity.Rate is not null).Select(entity => entity.Id));
        states.UnionWith(network.Events.SelectMany(happening => happening.Assignments.Keys));
        var resized = Compartments().Where(compartment => IsState(compartment.Id)).ToList();
        states.UnionWith(resized.SelectMany(compartment => Dissolved(compartment.Id)).Select(species => species.Id));

        // A constant that is set from a state has to remember that value, as only a state can.
        var later = experiments
            .SelectMany(experiment => experiment.Stages.Skip(1))
            .SelectMany(stage => stage.Changes)
            .ToList();
        for (int count = -1; count < states.Count; )
        {
            count = states.Count;
            states.UnionWith([
                .. later
                    .Where(change => Traversal.Names(Rules.In(change.Value)).Any(IsState))
                    .Select(change => change.Key),
            ]);
        }
    }

    private IEnumerable<Entity> Compartments() =>
        network.Entities.Values.Where(entity => entity.Kind == EntityKind.Compartment);

    /// <summary>What one species loses and another gains alike is a flow between them.</summary>
    private IEnumerable<Transfer> FlowsOf(Reaction reaction)
    {
        List<(string Species, Expr Rate)> losses = [];
        List<(string Species, Expr Rate)> gains = [];
        foreach (var (species, change) in reaction.Changes)
        {
            bool isLoss = change.Op == Op.Negate || change is { Op: Op.Constant, Value: < 0 };
            var rate = (isLoss ? -change : change) * network.Entities[reaction.Id].Rule!;
            if (network.Entities[species].Volume is { } volume)
                rate = Without(rate, Graph.Symbol(volume)) ?? rate / Graph.Symbol(volume);
            (isLoss ? losses : gains).Add((species, rate));
        }

        foreach (var (species, rate) in losses)
        {
            int partner = gains.FindIndex(gain => gain.Rate == rate);
            yield return new(species, partner < 0 ? null : gains[partner].Species, rate);
            if (partner >= 0)
                gains.RemoveAt(partner);
        }

        foreach (var (species, rate) in gains)
            yield return new(null, species, rate);
    }

    private IEnumerable<Transfer> Dilutions()
    {
        foreach (var compartment in Compartments())
        {
            var diluted = Dissolved(compartment.Id).Where(species => species.Rate is null).ToList();
            bool followsRule =
                compartment.Rule is { } rule
                && Traversal.Names(Rules.In(rule)).Any(id => id == Functions.Time || IsState(id));
            if (followsRule && diluted.Count > 0)
                throw network.Error(
                    $"an assignment rule changes the size of the compartment '{compartment.Id}' over time, which is not supported. Give it a rate rule, or its species amounts."
                );
            if (compartment.Rate is not { } growth)
                continue;
            foreach (var species in diluted)
                yield return new(species.Id, null, Graph.Symbol(species.Id) * growth / Graph.Symbol(compartment.Id));
        }
    }
}
