using Epident.Data;
using Epident.Models;

namespace Epident.Estimation;

/// <summary>The series of some data that are a model's inputs.</summary>
internal sealed class InputColumns
{
    private readonly Model model;
    private readonly Observations data;
    private readonly List<(Forcing Forcing, Series Series)> found = [];

    public InputColumns(Model model, Observations data)
    {
        this.model = model;
        this.data = data;
        foreach (var forcing in model.Definition.Forcings)
        {
            if (data.Find(forcing.Name) is { } series)
                found.Add((forcing, series));
        }
    }

    /// <summary>As the data spell them.</summary>
    public IEnumerable<string> Names => found.Select(input => input.Series.Name);

    /// <summary>The inputs that are no counts: all but the numbers of trials, which add up as their successes do.</summary>
    public static HashSet<string> Levels(ModelDefinition model)
    {
        var trials = model
            .Observables.Where(observable => observable.Noise == NoiseKind.Binomial)
            .Select(observable => observable.NoiseArgument!.Name);
        return [.. model.Forcings.Select(forcing => forcing.Name).Except(trials)];
    }

    public InputException Missing(string input) =>
        new(
            $"{data.Source}: there is no series for the input '{input}'. {Spelling.Hint(input, data.Names)} "
                + $"Name its column with --column {Wording.Quote($"{Models.Names.Stem(input)}=HEADER")} (ReadOptions.Columns), or give it with --inputs FILE (Model.WithInputs)."
        );

    /// <summary>A warning if the model's own inputs may be on another clock than these data.</summary>
    public IEnumerable<string> Doubts()
    {
        var own = model
            .Definition.Forcings.Where(forcing => forcing.HasValues)
            .Except(found.Select(input => input.Forcing))
            .ToList();
        if (own.Count > 0 && data.LacksOrigin)
            yield return $"The values of {Words.List(own.Select(forcing => forcing.Name))} count from t = 0, but the data are dated and have no origin, so the two may be out of step. Give both the same --origin (WithOrigin).";
    }

    /// <summary>The model with these values in its text.</summary>
    /// <param name="times">The rows' times on the model's clock.</param>
    /// <param name="observed">The series that are fitted, on the same rows, if there are any.</param>
    public Model Bind(IReadOnlyList<double> times, Observations? observed)
    {
        var definition = model.Definition;
        if (definition.Forcings.Count == 0)
            return model;

        var fitted = definition.Observables.Where(observable => observed?.Find(observable.Name) is not null);
        var readers = fitted
            .SelectMany(
                observable => definition.Influences([observable.Mean, .. NoiseArguments.Of([observable])]),
                (observable, name) => (name, observable.Name)
            )
            .ToLookup(read => read.name, read => observed![read.Name]);
        var lacking = definition.Forcings.Except(found.Select(input => input.Forcing));
        if (lacking.FirstOrDefault(forcing => !forcing.HasValues && readers.Contains(forcing.Name)) is { } needed)
            throw Missing(needed.Name);

        var drivers = Traversal
            .Names(definition.Flows.Concat(definition.Jumps.Select(jump => jump.Move)).Select(flow => flow.Rate))
            .ToHashSet();
        var levels = Levels(definition);
        List<Forcing> changed = [];
        foreach (var (forcing, series) in found)
        {
            if (levels.Contains(forcing.Name) && series is { IsLevel: false, Noun: not "value" })
                throw new InputException(
                    $"{data.Source}: the input '{series.Name}' was read as a count, and each value is now a {series.Noun}. Read the data with model.ReadData, which leaves inputs as they are."
                );
            RequireNoGaps(series, [.. readers[forcing.Name]], drivers.Contains(forcing.Name));
            int[] rows = [.. Enumerable.Range(0, times.Count).Where(row => !double.IsNaN(series.Values[row]))];
            var given = forcing with
            {
                Times = Array.ConvertAll(rows, row => times[row]),
                Values = Array.ConvertAll(rows, row => series.Values[row]),
            };
            if (given.HasValues && (observed is null || !Continues(forcing, given)))
                changed.Add(given);
        }

        return changed.Count == 0 ? model : Model.Edited(ModelEdits.SetInputs(model, changed));
    }

    // The model's own values may go on beyond the data, or before them. They are kept if they are the same input.
    private static bool Continues(Forcing own, Forcing given) =>
        given
            .Times.Zip(given.Values)
            .All(point =>
                Array.BinarySearch(own.Times, point.First) is >= 0 and int row && own.Values[row] == point.Second
            );

    /// <summary>An input is needed wherever a series that reads it has a value. One in a rate is needed in between as well.</summary>
    private void RequireNoGaps(Series input, List<IReadOnlyList<double>> readers, bool drivesRates)
    {
        bool IsRead(int row) => readers.Exists(series => !double.IsNaN(series[row]));
        var all = Enumerable.Range(0, input.Values.Length);
        var used = all.Where(row => IsRead(row) || !double.IsNaN(input.Values[row])).DefaultIfEmpty(-1).ToList();
        bool IsNeeded(int row) => drivesRates ? input.HasRow(row) && row >= used[0] && row <= used[^1] : IsRead(row);
        if (all.Where(row => double.IsNaN(input.Values[row]) && IsNeeded(row)).ToList() is [int first, ..] blanks)
            throw new InputException(
                $"{data.Locate(input, first)} is missing{(blanks.Count > 1 ? $", as it is at {blanks.Count - 1} more of the times" : "")}. "
                    + "The model needs this input there. Fill it in, or leave those rows out."
            );
    }
}
