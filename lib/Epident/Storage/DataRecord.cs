using Epident.Data;

namespace Epident.Storage;

/// <summary>Observations, with all that decides how a model is fitted to them and what is said about them.</summary>
internal sealed record DataRecord(
    double[] Times,
    IReadOnlyList<SeriesRecord> Series,
    ClockRecord Clock,
    string Source,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<string> Doubts,
    NegativeCounts Negative,
    FractionalCounts Fractional
)
{
    public DateTime[]? Dates { get; init; }

    public static DataRecord Of(Observations data)
    {
        var (timeline, series, provenance) = data.Contents;
        var clock = new ClockRecord(timeline.Start, timeline.Offset, timeline.Lead, timeline.Gaps, timeline.Covers);
        return new(
            timeline.Times,
            [.. series.Select(SeriesRecord.Of)],
            clock,
            provenance.Source,
            provenance.Notes,
            provenance.Warnings,
            provenance.Doubts,
            provenance.Counts.Negative,
            provenance.Counts.Fractional
        )
        {
            // With a zone, a date would move when the file is opened in another.
            Dates = timeline.Dates?.Select(date => DateTime.SpecifyKind(date, DateTimeKind.Unspecified)).ToArray(),
        };
    }

    public Observations Restore()
    {
        var timeline = new Timeline(Times, Dates, Clock.Lead)
        {
            Start = Clock.Start,
            Offset = Clock.Offset,
            Gaps = Clock.Gaps,
            Covers = Clock.Covers,
        };
        var provenance = new Provenance(Source, Notes, Warnings, new(Negative, Fractional)) { Doubts = Doubts };
        return new(timeline, [.. Series.Select(series => series.Restore())], provenance);
    }
}

/// <summary>What the times mean. <see cref="Timeline"/> explains each field.</summary>
internal sealed record ClockRecord(
    ClockStart Start,
    double Offset,
    double Lead,
    Gaps? Gaps = null,
    double[]? Covers = null
);
