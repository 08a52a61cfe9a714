using Epident.Models;

namespace Epident.Import;

/// <summary>Finds the experiment behind each measurement: a pair of conditions in version 1, and a timed list of them in version 2.</summary>
internal sealed class ExperimentTables
{
    private readonly bool isFirstVersion;
    private readonly Vocabulary vocabulary;
    private readonly HashSet<string> tabled;
    private readonly Dictionary<string, Dictionary<string, Expr>> conditions = [];
    private readonly ILookup<string, TableRow> periods;
    private readonly OrderedDictionary<(string Before, string Id, bool AtRest), Experiment> used = [];

    /// <param name="files">The problem.</param>
    /// <param name="vocabulary">Its ids.</param>
    /// <param name="tabled">Those that the parameter table sets.</param>
    public ExperimentTables(ProblemFiles files, Vocabulary vocabulary, HashSet<string> tabled)
    {
        isFirstVersion = files.IsFirstVersion;
        this.vocabulary = vocabulary;
        this.tabled = tabled;
        periods = files.Rows("experiment").ToLookup(row => row.Required("experimentId"));
        var known = vocabulary.Network.Entities.Keys.ToHashSet();
        foreach (var row in files.Rows("condition"))
            AddCondition(row);
        NewTargets = [.. vocabulary.Network.Entities.Keys.Except(known)];
    }

    /// <summary>What conditions set, but neither the model nor the parameter table has. Only an observable can use it.</summary>
    public IReadOnlyList<string> NewTargets { get; }

    /// <summary>Those that have measurements.</summary>
    public IReadOnlyList<Experiment> Used => used.Values;

    /// <summary>A measurement's experiment, and its time since that began. One at steady state is made at once, in an experiment that starts steady.</summary>
    public (Experiment Experiment, double Time) Of(TableRow measurement)
    {
        double time = measurement.RequiredNumber("time");
        bool atRest = double.IsPositiveInfinity(time);
        string before = isFirstVersion ? measurement["preequilibrationConditionId"] : "";
        string id = isFirstVersion ? measurement.Required("simulationConditionId") : measurement["experimentId"];
        if (!used.TryGetValue((before, id, atRest), out var experiment))
        {
            experiment = isFirstVersion ? OfConditions(measurement, before, id) : OfPeriods(measurement, id);
            used[(before, id, atRest)] = experiment = atRest ? AtRest(measurement, experiment) : experiment;
        }

        if (time < experiment.Start)
            throw measurement.Error(
                $"the time {ExpressionText.Number(time)} is before its experiment starts, at {ExpressionText.Number(experiment.Start)}."
            );
        return (experiment, atRest ? 0 : time - experiment.Start);
    }

    private static Experiment AtRest(TableRow measurement, Experiment experiment) =>
        experiment.Stages is [var only]
            ? new($"{experiment.Name}_steady", [only with { Time = double.NegativeInfinity }]) { IsAtRest = true }
            : throw measurement.Error(
                "a measurement at steady state (time inf) after pre-equilibration or a change of conditions is not supported."
            );

    private void AddCondition(TableRow row)
    {
        string id = row.Required("conditionId");
        if (!conditions.TryAdd(id, []) && isFirstVersion)
            throw row.Error($"the condition '{id}' is listed twice.");
        IEnumerable<(string Target, string Value)> changes = isFirstVersion
            ? row.Columns.Except(["conditionId", "conditionName"]).Select(column => (column, row[column]))
            : [(row.Required("targetId"), row.Required("targetValue"))];
        foreach (var (name, value) in changes.Where(change => change.Value != ""))
        {
            var target = vocabulary.FindOrAdd(name);
            if (target.Rule is not null || tabled.Contains(target.Id))
                throw row.Error(
                    $"a condition cannot set '{name}', since {(target.Rule is null ? "the parameter table" : "a rule")} does."
                );
            if (!conditions[id].TryAdd(target.Id, vocabulary.Formula(row, value)))
                throw row.Error($"the condition '{id}' sets '{name}' twice.");
        }
    }

    private Dictionary<string, Expr> Condition(TableRow row, string id) =>
        conditions.GetValueOrDefault(id)
        ?? throw row.Error($"there is no condition '{id}'. {Spelling.Hint(id, conditions.Keys)}");

    private Experiment OfConditions(TableRow measurement, string before, string id)
    {
        var main = new Stage(0, Condition(measurement, id));
        if (before == "")
            return new(id, [main]);
        string name = used.Keys.Any(other => other.Id == id) ? $"{id}_after_{before}" : id;
        return new(name, [new(double.NegativeInfinity, Condition(measurement, before)), main])
        {
            RestoresParameters = true,
        };
    }

    private Experiment OfPeriods(TableRow measurement, string id)
    {
        if (id == "")
            return Experiment.Plain;
        if (!periods.Contains(id))
            throw measurement.Error(
                $"there is no experiment '{id}'. {Spelling.Hint(id, periods.Select(rows => rows.Key))}"
            );
        List<Stage> stages = [];
        foreach (var together in periods[id].GroupBy(row => row.RequiredNumber("time")).OrderBy(rows => rows.Key))
        {
            if (double.IsPositiveInfinity(together.Key))
                throw together.First().Error("a period cannot begin at time inf.");
            var changes = new Dictionary<string, Expr>();
            foreach (var row in together.Where(row => row["conditionId"] != ""))
            {
                foreach (var (target, value) in Condition(row, row["conditionId"]))
                {
                    if (!changes.TryAdd(target, value))
                        throw row.Error($"two conditions set '{target}' at the same time.");
                }
            }

            stages.Add(new(together.Key, changes));
        }

        return new(id, stages);
    }
}
