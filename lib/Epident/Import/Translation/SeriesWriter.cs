using System.Globalization;
using Epident.Data;
using Epident.Models;
using static Epident.Import.NameBook;

namespace Epident.Import;

/// <summary>Writes measured series as a model's <c>observe</c> lines, and as the observations that feed them.</summary>
internal sealed class SeriesWriter
{
    // Observations hold a cell for every series at every time.
    private const long MostCells = 50_000_000;

    private readonly ModelWriter model;
    private readonly List<string> lines = [];
    private readonly List<(string Name, MeasuredSeries Series)> named = [];

    public SeriesWriter(ModelWriter model, IReadOnlyList<MeasuredSeries> all, int experiments)
    {
        this.model = model;
        bool ReadsEndlessTime(MeasuredSeries series) =>
            series.Experiment.IsAtRest
            && model.CourseOf(series.Experiment).DependsOnTime([series.Mean, series.Spread!]);
        if (all.FirstOrDefault(ReadsEndlessTime) is { } timed)
            throw new InputException(
                $"'{timed.Observable}' depends on time and is measured at steady state (time inf), which is not supported."
            );
        int replicates = all.Max(series => series.Replicate);
        if (replicates > 1)
            lines.Add($"group {ReplicateGroup} = 1..{replicates}");
        foreach (var family in all.GroupBy(series => series.Observable))
            Add([.. family], experiments, replicates);
    }

    public IReadOnlyList<string> Lines => lines;

    public Observations Data(string source, IReadOnlyList<string> warnings)
    {
        double[] times = [.. named.SelectMany(entry => entry.Series.Times).Distinct().Order()];
        if ((long)times.Length * named.Count > MostCells)
            throw new InputException(
                $"{source}: {named.Count} series at {times.Length} times make over {MostCells} cells, which is the limit."
            );
        Series Column(string name, MeasuredSeries series)
        {
            double[] values = [.. times.Select(_ => double.NaN)];
            foreach (var (time, value) in series.Times.Zip(series.Values))
                values[Array.BinarySearch(times, time)] = value;
            return new(name, values);
        }

        var provenance = Provenance.InMemory with { Source = source, Warnings = [.. warnings] };
        return new(new Timeline(times), [.. named.Select(entry => Column(entry.Name, entry.Series))], provenance);
    }

    private void Add(List<MeasuredSeries> family, int experiments, int replicates)
    {
        string stem = model.NewName(family[0].Observable);
        var inputs = family.SelectMany(series => series.Inputs.Keys).Distinct().ToDictionary(id => id, model.NewName);
        bool isRepeated = family.Exists(series => series.Replicate > 1);
        string Member(string name, string experiment, string replicate) =>
            (model.HasGroup, isRepeated) switch
            {
                (true, true) => Names.Member(name, experiment, replicate),
                (true, false) => Names.Member(name, experiment),
                (false, true) => Names.Member(name, replicate),
                _ => name,
            };

        bool isEverywhere = family.Count == experiments * (isRepeated ? replicates : 1);
        bool isOneLine =
            isEverywhere && inputs.Count == 0 && family.DistinctBy(series => (series.Mean, series.Spread)).Count() == 1;
        if (isOneLine)
            lines.Add(Observing(Member(stem, ExperimentGroup, ReplicateGroup), family[0], ExperimentGroup, null));
        foreach (var series in family)
        {
            string label = model.Label(series.Experiment);
            string Own(string name) => Member(name, label, series.Replicate.ToString(CultureInfo.InvariantCulture));
            named.Add((Own(stem), series));
            foreach (var (id, numbers) in series.Inputs)
                lines.Add(
                    $"input {Own(inputs[id])} = {NumberLists.Write(numbers)} at {NumberLists.WriteTimes(series.Times)}"
                );
            if (!isOneLine)
                lines.Add(
                    Observing(Own(stem), series, label, id => series.Inputs.ContainsKey(id) ? Own(inputs[id]) : null)
                );
        }
    }

    private string Observing(string name, MeasuredSeries series, string index, Func<string, string?>? inputs) =>
        $"observe {name} = {model.Write(series.Mean, index, inputs)} ~ {series.Noise.Word()}({model.Write(series.Spread!, index, inputs)})";
}
