using Epident.Data;
using Microsoft.Data.Analysis;
using static Epident.Data.Wording;

namespace Epident;

/// <summary>Series of numbers on one increasing list of times. NaN marks a missing value.</summary>
public sealed partial class Observations
{
    private readonly Timeline timeline;
    private readonly IReadOnlyList<Series> all;
    private readonly OrderedDictionary<string, Series> usable;
    private readonly Provenance provenance;

    internal Observations(double[] times, IEnumerable<KeyValuePair<string, double[]>> series)
        : this(new Timeline(times), [.. series.Select(pair => new Series(pair.Key, pair.Value))], Provenance.InMemory)
    { }

    internal Observations(Timeline timeline, IReadOnlyList<Series> all, Provenance provenance)
    {
        (this.timeline, this.all, this.provenance) = (timeline, all, provenance);
        usable = new(all.Where(series => series.IsUsable).Select(series => KeyValuePair.Create(series.Name, series)));
    }

    /// <summary>The times, in increasing order. For dated data they are days, from the origin or else from the first row.</summary>
    public IReadOnlyList<double> Times => timeline.Times.AsReadOnly();

    /// <summary>The date of each of <see cref="Times"/>, or null if the times are plain numbers.</summary>
    public IReadOnlyList<DateTime>? Dates => timeline.Dates?.AsReadOnly();

    /// <summary>The names of the series. Each feeds the observable of its name.</summary>
    public IReadOnlyList<string> Names => [.. usable.Keys];

    /// <summary>What was skipped or worked out while reading.</summary>
    public IReadOnlyList<string> Notes => [.. provenance.Notes];

    /// <summary>What may make a result wrong, and deserves a look.</summary>
    public IReadOnlyList<string> Warnings =>
        [
            .. provenance.Warnings,
            .. all.Where(series => !series.IsText)
                .SelectMany(series =>
                    series.FirstFlaw is { } flaw
                        ? [$"Left out {Quote(series.Name)} because of row {flaw.Row}: {flaw.Cause}"]
                        : series.Warnings
                ),
        ];

    /// <summary>
    /// Those of <see cref="Warnings"/> that leave open what the numbers or their clock mean. Each names the option that
    /// settles it. Some depend on the model, so ask the observations that <see cref="For"/> returns.
    /// </summary>
    internal IReadOnlyList<string> Doubts =>
        [.. provenance.Doubts, .. usable.Values.SelectMany(series => series.Doubts)];

    internal string Span =>
        Count(timeline.Times.Length, "time")
        + (timeline.Times.Length > 0 ? $", {timeline.DescribeSpan()}" : "")
        + (timeline.Dates is null ? "" : $" (t = {Digits(timeline.Times[0])} to {Digits(timeline.Times[^1])})");

    /// <summary>One series, with a value for each of <see cref="Times"/>.</summary>
    public IReadOnlyList<double> this[string name] =>
        usable.TryGetValue(name, out var series)
            ? series.Values.AsReadOnly()
            : throw all.FirstOrDefault(other => other.Name == name)?.FirstFlaw?.Error(provenance.Source)
                ?? new InputException($"The data have no series '{name}'. {Spelling.Hint(name, Names)}");

    /// <summary>The observations from one of <see cref="Times"/> to another, both included. The clock stays as it is.</summary>
    public Observations Between(double from, double to) =>
        Keep(i => timeline.Times[i] >= from && timeline.Times[i] <= to);

    /// <summary>The observations from one date to another, both included. The clock stays as it is.</summary>
    public Observations Between(DateTime from, DateTime to) =>
        Keep(i => RequireDates()[i] >= from && Timeline.IsUpTo(RequireDates()[i], to));

    /// <summary>The observations up to and including a time.</summary>
    public Observations Until(double time) => Between(double.NegativeInfinity, time);

    /// <summary>The observations up to and including a date.</summary>
    public Observations Until(DateTime date) => Between(DateTime.MinValue, date);

    /// <summary>The same dated observations, with t counted in days from this date.</summary>
    public Observations WithOrigin(DateTime origin) => new(Timeline.Of(RequireDates(), origin), all, provenance);

    /// <summary>The columns <c>t</c>, <c>date</c> if there are dates, and the series, with null for a missing value.</summary>
    public DataFrame ToDataFrame()
    {
        List<DataFrameColumn> columns = [new DoubleDataFrameColumn("t", timeline.Times)];
        if (timeline.Dates is { } dates)
            columns.Add(new DateTimeDataFrameColumn("date", dates));
        var taken = columns.Select(column => column.Name).ToHashSet();
        foreach (var series in usable.Values)
        {
            string name = series.Name;
            while (!taken.Add(name))
                name += "_";
            columns.Add(
                new DoubleDataFrameColumn(
                    name,
                    series.Values.Select(value => double.IsNaN(value) ? (double?)null : value)
                )
            );
        }

        return new(columns);
    }

    /// <summary>The span of the data, each series' range, and the notes and warnings.</summary>
    public override string ToString()
    {
        var lines = usable.Values.Select(series =>
            series.Values.Where(double.IsFinite).ToList() is { Count: > 0 } values
                ? $"  {series.Name}: {Digits(values.Min())} to {Digits(values.Max())}{(values.Count < series.Values.Length ? $", {series.Values.Length - values.Count} missing" : "")}"
                : $"  {series.Name}: no values"
        );
        return string.Join(
            '\n',
            [
                Span,
                .. lines,
                .. Notes.Select(note => $"Note: {note}"),
                .. Warnings.Select(warning => $"Warning: {warning}"),
            ]
        );
    }

    /// <summary>
    /// What a model with these observables is fitted to: one series for each that the data have, under the observable's
    /// exact name, on the model's clock. Applying it again changes nothing.
    /// </summary>
    internal Observations For(IReadOnlyList<string> observables, IReadOnlyCollection<string> counts, bool anyIncrease)
    {
        var remarks = new Remarks(provenance.Source);
        var matched = ObservableMatching
            .Match(observables, all, remarks)
            .ConvertAll(series =>
                counts.Contains(series.Name)
                    ? provenance.Counts.Apply(series, timeline, provenance.Source, strict: true)
                    : series
            );
        var empty = matched.Where(series => series.Values.All(double.IsNaN)).Select(series => series.Name).ToList();
        if (empty.Count == matched.Count)
            throw remarks.Error($"every value of {SomeQuoted(empty)} is missing, so there is nothing to fit.");
        remarks.Warnings.AddRange(empty.Select(name => $"Every value of '{name}' is missing, so it plays no part."));

        var clock = timeline.Fix(anyIncrease);
        if (timeline.Lead > 0)
            remarks.Notes.Add(
                $"{clock.Describe(0)} is t = {Digits(clock.Times[0])}. To start the model on another day, give --origin DATE (ReadOptions.Origin)."
            );
        return new(clock, matched, provenance.With(remarks));
    }

    /// <summary>
    /// What to show where there is no model. The series named by the user, or else all, count as used: an ambiguous
    /// number in one is an error, and the rules for negative and fractional counts apply.
    /// </summary>
    internal Observations WithoutModel()
    {
        bool anyChosen = all.Any(series => series.IsChosen);
        Series Shown(Series series) =>
            series.IsText || (anyChosen && !series.IsChosen) ? series
            : series.FirstFlaw is { Kind: FlawKind.Ambiguous } flaw ? throw flaw.Error(provenance.Source)
            : provenance.Counts == default ? series
            : provenance.Counts.Apply(series, timeline, provenance.Source, strict: false);

        return new(timeline, [.. all.Select(Shown)], provenance);
    }

    private DateTime[] RequireDates() =>
        timeline.Dates ?? throw new InputException("These observations have no dates: their times are plain numbers.");

    private Observations Keep(Func<int, bool> inside) =>
        timeline.Stretch(inside) is { } range
            ? new(timeline.Slice(range), [.. all.Select(series => series.Slice(range))], provenance)
            : throw new InputException(
                $"No observation lies in that window. The data run from {timeline.DescribeSpan()}."
            );
}
