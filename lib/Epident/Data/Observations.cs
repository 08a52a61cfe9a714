using System.Collections.ObjectModel;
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
    private readonly ReadOnlyCollection<double> times;

    internal Observations(double[] times, IEnumerable<KeyValuePair<string, double[]>> series)
        : this(new Timeline(times), [.. series.Select(pair => new Series(pair.Key, pair.Value))], Provenance.InMemory)
    { }

    internal Observations(Timeline timeline, IReadOnlyList<Series> all, Provenance provenance)
    {
        this.timeline = timeline;
        this.all = all;
        this.provenance = provenance;
        times = WithCovers(timeline, all);
        usable = new(all.Where(series => series.IsUsable).Select(series => KeyValuePair.Create(series.Name, series)));
    }

    /// <summary>The times, in increasing order. For dated data they are days, from the origin or else from the first row.</summary>
    public IReadOnlyList<double> Times => times;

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
            .. ClockDoubts,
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
        [.. provenance.Doubts, .. ClockDoubts, .. usable.Values.SelectMany(series => series.Doubts)];

    private IEnumerable<string> ClockDoubts => Origins.Doubt(timeline) is { } doubt ? [doubt] : [];

    /// <summary>All that a saved file needs to make these observations again.</summary>
    internal (Timeline Timeline, IReadOnlyList<Series> Series, Provenance Provenance) Contents =>
        (timeline, all, provenance);

    internal string Source => provenance.Source;

    /// <summary>Whether the times are dates, and t = 0 is still to be chosen.</summary>
    internal bool LacksOrigin => timeline.Lead > 0;

    /// <summary>The series that are named after the labels of a long table.</summary>
    internal IEnumerable<string> LabelNames => all.Where(series => series.HasOwnRows).Select(series => series.Name);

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
    public Observations WithOrigin(DateTime origin)
    {
        RequireDates();
        return new(timeline.From(origin), all, provenance);
    }

    /// <summary>The same observations with t = time − origin, where the times are numbers, such as calendar years.</summary>
    public Observations WithOrigin(double origin)
    {
        if (timeline.Lead > 0)
            throw new InputException("These observations are dated, so their origin is a date.");
        if (!double.IsFinite(origin))
            throw new InputException($"The origin must be a finite number, not {Digits(origin)}.");
        return new(timeline.From(origin), all, provenance);
    }

    /// <summary>The same observations, saying what a count covers after skipped times or missing values.</summary>
    public Observations WithGaps(Gaps gaps)
    {
        if (timeline.Gaps == gaps)
            return this;
        if (timeline.Gaps is { } settled)
            throw new InputException($"The gaps of these observations are settled already, as {settled}.");
        var clock = SkippedReports.Settle(timeline, gaps);
        return new(clock, [.. all.Select(series => SkippedReports.Settle(series, clock))], provenance);
    }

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
    /// <param name="observables">The names of the observables.</param>
    /// <param name="counts">Those that must be whole numbers.</param>
    /// <param name="anyIncrease">Whether any observes an increase.</param>
    /// <param name="perInterval">Those with an increase that takes its window from the data. By default, all if any has an increase.</param>
    /// <param name="inputs">The series that the model takes as inputs, and that are therefore not unused.</param>
    internal Observations For(
        IReadOnlyList<string> observables,
        IReadOnlyCollection<string> counts,
        bool anyIncrease,
        IReadOnlyCollection<string>? perInterval = null,
        IEnumerable<string>? inputs = null
    )
    {
        var remarks = new Remarks(provenance.Source);
        perInterval ??= anyIncrease ? observables : [];
        Series Doubted(Series series) =>
            perInterval.Contains(series.Name)
            && !series.IsMatched
            && SkippedReports.Doubt(series, timeline) is { } doubt
                ? series.Doubt(doubt)
                : series;
        var matched = ObservableMatching
            .Match(observables, [.. all.ExceptBy(inputs ?? [], series => series.Name)], remarks)
            .ConvertAll(series => Doubted(series) with { IsMatched = true })
            .ConvertAll(series =>
                counts.Contains(series.Name)
                    ? provenance.Counts.Apply(series, timeline, provenance.Source, strict: true)
                    : series
            );
        var empty = matched.Where(series => series.Values.All(double.IsNaN)).Select(series => series.Name).ToList();
        if (empty.Count == matched.Count)
            throw remarks.Error($"every value of {SomeQuoted(empty)} is missing, so there is nothing to fit.");
        remarks.Warnings.AddRange(empty.Select(name => $"Every value of '{name}' is missing, so it plays no part."));

        Origins.Require(timeline, anyIncrease, remarks);
        var clock = timeline.Fix(anyIncrease, matched.Max(FirstCover));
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

    /// <summary>The times of a table of inputs, on the clock that a fit would give the same rows.</summary>
    internal double[] InputTimes(bool anyIncrease) =>
        timeline.Start is ClockStart.Years or ClockStart.Epoch
            ? throw new InputException($"{provenance.Source}: {Origins.Doubt(timeline, anyIncrease)}")
            : timeline.Fix(anyIncrease, timeline.Covers?[0] ?? 0).Times;

    /// <summary>The series of this name, give or take case and spaces, or null.</summary>
    internal Series? Find(string name)
    {
        var series = usable.GetValueOrDefault(name)
            ?? (Labels.Find(name, [.. all.Select(one => one.Name)]) is [int only] ? all[only] : null);
        return series?.FirstFlaw is { } flaw ? throw flaw.Error(provenance.Source) : series;
    }

    /// <summary>Where a value is, for a message.</summary>
    internal string Locate(Series series, int row) =>
        $"{provenance.Source}{(series.Rows is null ? "" : $", row {series.Rows[row]}")}: {Quote(series.Name)} at {timeline.Describe(row)}";

    // How long before the first row a series' first count begins.
    private double FirstCover(Series series)
    {
        int first = Enumerable.Range(0, series.Values.Length).FirstOrDefault(series.HasRow);
        return ((series.Covers ?? timeline.Covers)?[first] ?? 0) - (timeline.Times[first] - timeline.Times[0]);
    }

    private static ReadOnlyCollection<double> WithCovers(Timeline timeline, IReadOnlyList<Series> all)
    {
        var known = all.Where(series => series.Covers is not null).ToList();
        if (timeline.Covers is null && known.Count == 0)
            return timeline.Times.AsReadOnly();
        double[] covers = timeline.Covers ?? Rhythm.Intervals(timeline.Times);
        var own = known.Where(series => !series.Covers!.SequenceEqual(covers));
        return new ReportTimes(timeline.Times, covers, [.. own.Select(series => (series.Name, series.Covers!))]);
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
