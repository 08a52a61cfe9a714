using Epident.Models;

namespace Epident.Import;

/// <summary>An amount that is added to a state at once.</summary>
internal sealed record Move(Expr Time, string State, Expr Amount);

/// <summary>The values in one experiment: of each constant in each stage, and of each state at the start and when a stage sets it.</summary>
internal sealed class Course
{
    /// <summary>The symbol for the time since the experiment began.</summary>
    public const string Clock = "<clock>";

    private readonly Dynamics dynamics;
    private readonly HashSet<string> changed;
    private readonly Dictionary<(int Stage, double Time, bool IsInitial), Substitution> moments = [];
    private readonly Substitution numbers;

    public Course(Dynamics dynamics, Experiment experiment)
    {
        this.dynamics = dynamics;
        Experiment = experiment;
        changed = [.. experiment.Stages.Count > 1 ? experiment.Stages.SelectMany(stage => stage.Changes.Keys) : []];
        numbers = new(Network, (id, self) =>
        {
            if (Network.Entities.GetValueOrDefault(id) is not { Bounds: null } entity || dynamics.IsState(id))
                return null;
            return (entity.Rule ?? ValueIn(entity, 0)) is { } value ? self.In(value) : null;
        });
        if (experiment.StartsSteady)
            RequireRest();
    }

    public Experiment Experiment { get; }

    /// <summary>The files' time.</summary>
    public Expr Time => Graph.Symbol(Clock) + Experiment.Start;

    private Network Network => dynamics.Network;

    private ExpressionGraph Graph => Network.Graph;

    private IReadOnlyList<Stage> Stages => Experiment.Stages;

    /// <summary>Whether a constant may have another value in a later stage.</summary>
    public bool MayStep(string id) =>
        changed.Contains(id)
        || (
            Experiment.RestoresParameters
            && Network.Entities.GetValueOrDefault(id) is { Kind: not EntityKind.Species, Initial.Op: not Op.Constant }
        );

    /// <summary>A constant through all the stages, or a state's initial value. Null for a constant that has no value.</summary>
    public Expr? Value(Entity entity)
    {
        Expr Required(int stage) =>
            ValueIn(entity, stage)
            ?? throw Network.Error(
                $"'{entity.Id}' has no initial value. Give it one in the model, or in every condition."
            );
        if (dynamics.IsState(entity.Id))
            return Required(0);
        if (!MayStep(entity.Id))
            return ValueIn(entity, 0);

        var value = Required(Stages.Count - 1);
        for (int stage = Stages.Count - 1; stage > 0; stage--)
        {
            if (Required(stage - 1) != Required(stage))
                value = (Onset(stage) - Graph.Symbol(Clock)).IfPositive(Required(stage - 1), value);
        }

        return value;
    }

    /// <summary>When a stage begins, on the experiment's clock.</summary>
    public Expr Onset(int stage) => Graph.Constant(Stages[stage].Time - Experiment.Start);

    /// <summary>What a stage after the first sets the states to, from their values just before it.</summary>
    public Dictionary<string, Expr> Resets(int stage) =>
        Stages[stage]
            .Changes.Where(change => dynamics.IsState(change.Key))
            .ToDictionary(change => change.Key, change => At(stage - 1, Stages[stage].Time).In(change.Value));

    public IEnumerable<Move> Moves() =>
        Enumerable
            .Range(1, Stages.Count - 1)
            .SelectMany(Resets, (stage, reset) =>
                new Move(Onset(stage), reset.Key, reset.Value - Graph.Symbol(reset.Key))
            );

    /// <summary>The number that a formula comes to in the first stage, or NaN if it needs an unknown or a state.</summary>
    public double Number(Expr formula) => numbers.In(formula).Evaluate(_ => double.NaN);

    public bool DependsOnTime(IEnumerable<Expr> formulas) =>
        Traversal.Names(formulas.Select(numbers.In)).Contains(Functions.Time);

    /// <summary>Writes formulas as they stand at one time of a stage, in terms of the states and of what never changes.</summary>
    public Substitution At(int stage, double time, bool isInitial = false)
    {
        Expr? Meaning(string id, Substitution self)
        {
            if (id == Functions.Time)
                return Graph.Constant(time);
            var entity = Network.Entities[id];
            if (dynamics.IsState(id))
                return isInitial ? Graph.Symbol(Names.InitialValue(id)) : null;
            if (entity.Rule is { } rule)
                return self.In(rule);
            return MayStep(id) ? ValueIn(entity, stage) : null;
        }

        if (!moments.TryGetValue((stage, time, isInitial), out var moment))
            moments[(stage, time, isInitial)] = moment = new(Network, Meaning);
        return moment;
    }

    private Expr? ValueIn(Entity entity, int stage)
    {
        bool keepsValue = !Experiment.RestoresParameters || entity.Kind == EntityKind.Species;
        while (stage > 0 && keepsValue && !Stages[stage].Changes.ContainsKey(entity.Id))
            stage--;
        var change = Stages[stage].Changes.GetValueOrDefault(entity.Id);
        if (stage > 0 && change is not null)
            return At(stage - 1, Stages[stage].Time).In(change);
        return (change ?? entity.Initial) is { } initial
            ? At(stage, Experiment.Start, isInitial: true).In(initial)
            : null;
    }

    // A steady start holds the clock still, whereas PEtab lets it run. The two agree only where time plays no part.
    private void RequireRest()
    {
        var rates = dynamics
            .Flows.Select(flow => flow.Rate)
            .Concat(dynamics.States.Select(state => state.Rate).OfType<Expr>());
        if (DependsOnTime(rates))
            throw Network.Error(
                $"'{Experiment.Name}' needs a steady state under rates that depend on time, which is not supported."
            );
    }
}
