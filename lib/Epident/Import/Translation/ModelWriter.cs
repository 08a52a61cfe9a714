using Epident.Models;
using static Epident.Import.NameBook;

namespace Epident.Import;

/// <summary>Writes a network, its experiments and what is measured in them as a model's text.</summary>
internal sealed class ModelWriter
{
    private readonly Network network;
    private readonly Dynamics dynamics;
    private readonly List<Course> courses;
    private readonly NameBook book = new();
    private readonly Dictionary<string, string> names;
    private readonly Dictionary<Experiment, string> labels;

    // For each constant and rule its value, and for each state its initial value, in every experiment.
    private readonly OrderedDictionary<string, Expr?[]> values = [];

    // What differs between experiments, and so has their index.
    private readonly HashSet<string> indexed = [];

    public ModelWriter(Network network, IReadOnlyList<Experiment> experiments)
    {
        this.network = network;
        dynamics = new Dynamics(network, experiments);
        RequireSmall(experiments.Count);
        courses = [.. experiments.Select(experiment => new Course(dynamics, experiment))];
        var labelBook = new NameBook();
        labels = experiments.ToDictionary(experiment => experiment, experiment => labelBook.Claim(experiment.Name));
        names = network.Entities.Keys.ToDictionary(id => id, book.Claim);
        names[Course.Clock] = Names.Time;
        bool isShifted = experiments.Any(experiment => experiment.Start != 0);
        names[Functions.Time] = isShifted ? book.Claim("time") : Names.Time;
        if (isShifted)
            values[Functions.Time] = [.. courses.Select(course => course.Time)];
        foreach (var entity in network.Entities.Values.Where(entity => entity.Bounds is null))
            values[entity.Id] = [.. courses.Select(course => entity.Rule ?? course.Value(entity))];
        if (HasGroup)
            FindIndexed();
    }

    public bool HasGroup => courses.Count > 1;

    public IReadOnlyList<Entity> States => dynamics.States;

    public string NameOf(string id) => names[id];

    public string Label(Experiment experiment) => labels[experiment];

    public Course CourseOf(Experiment experiment) => courses.Find(course => course.Experiment == experiment)!;

    /// <summary>A name that nothing else in the model has.</summary>
    public string NewName(string wanted) => book.Claim(wanted);

    /// <summary>A formula in one experiment, or in each if the index is the group. <paramref name="own"/> names its further symbols.</summary>
    public string Write(Expr formula, string index = ExperimentGroup, Func<string, string?>? own = null) =>
        FormulaText.Write(Functions.RequireShort(formula, network.Source), id => own?.Invoke(id) ?? Name(id, index));

    /// <summary>The whole model.</summary>
    /// <param name="source">The file to credit.</param>
    /// <param name="observing">The lines that say what is measured.</param>
    /// <param name="measured">The formulas in those lines.</param>
    public Model Model(string source, IEnumerable<string> observing, IEnumerable<Expr> measured)
    {
        var moves = courses.ConvertAll(course =>
            course.Moves().Concat(new TimedEvents(dynamics, course).Moves()).ToList()
        );
        var read = Traversal
            .Names([
                .. measured,
                .. values.Values.SelectMany(all => all).OfType<Expr>(),
                .. States.Select(state => state.Rate).OfType<Expr>(),
                .. moves.SelectMany(all => all).Select(move => move.Amount),
            ])
            .ToHashSet();
        bool IsWritten(string id) =>
            !dynamics.IsState(id)
            && (read.Contains(id) || network.Entities.GetValueOrDefault(id)?.Kind != EntityKind.Reaction);

        IEnumerable<string>[] sections =
        [
            network
                .Warnings.Prepend($"Imported from {Path.GetFileName(source)}.")
                .Select(line => $"# {line.ReplaceLineEndings(" ")}"),
            HasGroup ? [$"group {ExperimentGroup} = {Wrapped(labels.Values)}"] : [],
            network.Entities.Values.SelectMany(Unknown),
            values.Keys.Where(IsWritten).SelectMany(Constant),
            Rates(),
            States.SelectMany(state =>
                ByExperiment(values[state.Id], (value, index) => $"{Name(state.Id, index)}(0) = {Write(value!, index)}")
            ),
            SteadyStarts().Concat(courses.Zip(moves, MoveLines).SelectMany(lines => lines)),
            observing,
        ];
        string text = string.Join(
            "\n\n",
            sections.Select(lines => string.Join('\n', lines)).Where(section => section != "")
        );
        try
        {
            return Epident.Model.Parse(text + "\n");
        }
        catch (InputException error)
        {
            throw new InputException(
                $"{source} cannot be used. In its translation into the model language: {error.Message}",
                error
            );
        }
    }

    private static string Wrapped(IEnumerable<string> items) =>
        string.Join(",\n    ", items.Chunk(6).Select(line => string.Join(", ", line)));

    private void RequireSmall(int experiments)
    {
        if (experiments > ModelLimits.Labels)
            throw network.Error($"there are {experiments} experiments, and the limit is {ModelLimits.Labels}.");
        if ((long)experiments * States.Count > ModelLimits.AllStates)
            throw network.Error(
                $"there are {(long)experiments * States.Count} states in all the experiments, and the limit is {ModelLimits.AllStates}."
            );
        if ((long)experiments * network.Entities.Count > ModelLimits.ExpandedSize)
            throw network.Error(
                $"there are over {ModelLimits.ExpandedSize} values in all the experiments, which is the limit."
            );
    }

    private void FindIndexed()
    {
        var readers = values
            .SelectMany(
                entry => Traversal.Names(entry.Value.OfType<Expr>()),
                (entry, name) => (Read: Names.StateOf(name) ?? name, entry.Key)
            )
            .ToLookup(pair => pair.Read, pair => pair.Key);
        var differing = values.Keys.Where(id => dynamics.IsState(id) || values[id].Distinct().Count() > 1);
        indexed.UnionWith(Reach.From(differing, id => readers[id]));
    }

    private string Name(string id, string index = ExperimentGroup) =>
        Names.StateOf(id) is { } state ? Names.InitialValue(Name(state, index))
        : indexed.Contains(id) ? Names.Member(names[id], index)
        : names[id];

    private IEnumerable<string> Unknown(Entity entity)
    {
        if (entity.Bounds is not var (lower, upper))
            yield break;
        string value = entity.Initial is null ? "" : $" = {Write(entity.Initial)}";
        bool isJustPositive = lower == 0 && double.IsPositiveInfinity(upper);
        string bounds = isJustPositive ? "" : $" in [{ExpressionText.Number(lower)}, {ExpressionText.Number(upper)}]";
        yield return $"param {names[entity.Id]}{value}{bounds}";
        if (entity.Prior is not null)
            yield return $"prior {names[entity.Id]} ~ {entity.Prior}";
    }

    private IEnumerable<string> Constant(string id)
    {
        var all = values[id];
        if (all.Distinct().Count() > 1 && Array.TrueForAll(all, value => value?.Op == Op.Constant))
            return [$"known {Name(id)} = {Wrapped(all.Select(value => Write(value!)))}"];
        return ByExperiment(all, (value, index) =>
            value is null
                ? $"known {Name(id, index)}"
                : $"{(value.Op == Op.Constant ? "known" : "let")} {Name(id, index)} = {Write(value, index)}"
        );
    }

    /// <summary>A line for the value that most experiments share, and then one for each exception.</summary>
    private IEnumerable<string> ByExperiment(Expr?[] all, Func<Expr?, string, string> line)
    {
        var usual = all.GroupBy(value => value).MaxBy(alike => alike.Count())!;
        bool isShared = usual.Count() > 1 || !HasGroup;
        var exceptions = all.Zip(labels.Values).Where(member => !isShared || member.First != usual.Key);
        var lines = exceptions.Select(member => line(member.First, member.Second));
        return isShared ? lines.Prepend(line(usual.Key, ExperimentGroup)) : lines;
    }

    private IEnumerable<string> Rates()
    {
        string End(string? state) => state is null ? "" : $"{Name(state)} ";
        foreach (var (from, to, rate) in dynamics.Flows)
            yield return $"{End(from)}-> {End(to)}: {Write(rate)}";
        var flowing = dynamics.Flows.SelectMany(flow => new[] { flow.From, flow.To }).ToHashSet();
        foreach (var state in States.Where(state => !flowing.Contains(state.Id)))
            yield return $"{Name(state.Id)}' = {Write(state.Rate ?? network.Graph.Zero)}";
        if (States.Count > 0)
            yield break;
        string idle = book.Claim("idle");
        yield return $"{idle}' = 0    # Nothing changes here, but a model needs a state.\n{idle}(0) = 0";
    }

    private IEnumerable<string> SteadyStarts()
    {
        var steady = labels.Where(entry => entry.Key.StartsSteady).Select(entry => entry.Value).ToList();
        return from index in steady.Count == courses.Count ? [ExperimentGroup] : steady
            from some in States.Chunk(6)
            select $"steady {string.Join(", ", some.Select(state => Name(state.Id, index)))}";
    }

    private IEnumerable<string> MoveLines(Course course, List<Move> moves)
    {
        string label = labels[course.Experiment];
        return moves.Select(move =>
            $"at {Write(move.Time, label)}: -> {Name(move.State, label)} : {Write(move.Amount, label)}"
        );
    }
}
