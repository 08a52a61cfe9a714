using System.Data;
using Epident.Data;
using Microsoft.Data.Analysis;
using static Epident.Data.Wording;

namespace Epident;

// The ways to make observations.
public sealed partial class Observations
{
    /// <summary>Reads a text table, an Excel workbook or JSON records of up to 500 MB, as an agency publishes it or a spreadsheet saves it. It may be packed as .gz or .zip.</summary>
    /// <exception cref="InputException">The file is unreadable or ambiguous. The message names the row and the option that settles it.</exception>
    public static Observations Read(string path, ReadOptions? options = null) => DataFile.Read(path, options ?? new());

    /// <summary>One series. NaN marks a missing value.</summary>
    public static Observations From(IEnumerable<double> times, string name, IEnumerable<double> values) =>
        From(times, (name, values));

    /// <summary>Several series on the same times.</summary>
    public static Observations From(
        IEnumerable<double> times,
        params IEnumerable<(string Name, IEnumerable<double> Values)> series
    )
    {
        double[] given = [.. times];
        return Array.FindIndex(given, time => !double.IsFinite(time)) is >= 0 and int bad
            ? throw new InputException(
                $"The time at index {bad} is {Digits(given[bad])}. Every time must be a finite number."
            )
            : Sorted(given, sorted => Timeline.Of(sorted), series);
    }

    /// <summary>One dated series.</summary>
    public static Observations From(IEnumerable<DateTime> dates, string name, IEnumerable<double> values) =>
        From(dates, (name, values));

    /// <summary>Several series on the same dates. As in a file, times of day count only if some day has several, or they are evenly spaced.</summary>
    public static Observations From(
        IEnumerable<DateTime> dates,
        params IEnumerable<(string Name, IEnumerable<double> Values)> series
    )
    {
        DateTime[] moments = [.. dates];
        DateTime[] days = [.. moments.Select(moment => moment.Date)];
        bool dropHours = !DateColumn.HoursMatter(moments, days) && !moments.SequenceEqual(days);
        string[] notes = dropHours ? [DateColumn.HoursLeftOut] : [];
        return Sorted(dropHours ? days : moments, sorted => Timeline.Of(sorted, null), series, notes);
    }

    /// <summary>One dated series from pairs, such as a dictionary or the <c>Observations</c> of a Deedle series.</summary>
    public static Observations From(string name, IEnumerable<KeyValuePair<DateTime, double>> values)
    {
        var pairs = values.ToList();
        var blanks = DeedleSeries.Keys(values).Except(pairs.Select(pair => pair.Key)).ToList();
        if (blanks.Count > 0)
            pairs =
            [
                .. pairs.Concat(blanks.Select(date => KeyValuePair.Create(date, double.NaN))).OrderBy(pair => pair.Key),
            ];
        return From(pairs.Select(pair => pair.Key), name, pairs.Select(pair => pair.Value));
    }

    /// <summary>A frame, read as a file with the same columns would be.</summary>
    public static Observations From(DataFrame frame) => From(frame, new ReadOptions());

    /// <summary>A frame, read as a file with the same columns would be. Messages number its rows from 0.</summary>
    public static Observations From(DataFrame frame, ReadOptions options) =>
        FromRows(frame.Columns.Select(column => column.Name), frame.Rows, options);

    /// <summary>A table, such as a Deedle frame's <c>ToDataTable(["date"])</c>.</summary>
    public static Observations From(DataTable table) => From(table, new ReadOptions());

    /// <summary>A table, read as a file with the same columns would be. Messages number its rows from 0.</summary>
    public static Observations From(DataTable table, ReadOptions options) =>
        FromRows(
            table.Columns.Cast<DataColumn>().Select(column => column.ColumnName),
            table.Rows.Cast<DataRow>().Select(row => row.ItemArray),
            options
        );

    private static Observations FromRows(
        IEnumerable<string> names,
        IEnumerable<IEnumerable<object?>> rows,
        ReadOptions options
    )
    {
        var buffer = new RowBuffer();
        var numbered = rows.Prepend(names).Select((row, i) => buffer.Fill(Remarks.FrameHeader + i, row));
        var remarks = new Remarks("The frame");
        var table = new CellTable(new(numbered) { StartsWithHeader = true }, options, remarks);
        return TableReader.Read(table, options, remarks);
    }

    private static Observations Sorted<T>(
        T[] times,
        Func<T[], Timeline> timelineOf,
        IEnumerable<(string Name, IEnumerable<double> Values)> given,
        params string[] notes
    )
    {
        if (times.Length == 0)
            throw new InputException("There are no times. Observations need at least one.");
        int[] order = [.. Enumerable.Range(0, times.Length).OrderBy(i => times[i])];
        var timeline = timelineOf([.. order.Select(i => times[i])]);
        for (int i = 1; i < order.Length; i++)
        {
            if (timeline.Times[i] == timeline.Times[i - 1])
                throw new InputException(
                    $"{timeline.Describe(i)} is repeated, at indices {order[i - 1]} and {order[i]}. Give each time once."
                );
        }

        var all = new List<Series>();
        foreach (var (name, sequence) in given)
        {
            double[] values = [.. sequence];
            if (string.IsNullOrWhiteSpace(name) || all.Exists(series => series.Name == name))
                throw new InputException(
                    $"Each series needs a name of its own, but {Quote(name)} is empty or given twice."
                );
            if (values.Length != times.Length)
                throw new InputException(
                    $"{Quote(name)} has {Count(values.Length, "value")} for {Count(times.Length, "time")}. Use NaN for a missing value."
                );
            if (Array.FindIndex(values, double.IsInfinity) is >= 0 and int bad)
                throw new InputException($"{Quote(name)} is infinite at index {bad}. Use NaN for a missing value.");
            all.Add(new(name, [.. order.Select(i => values[i])]));
        }

        return all.Count == 0
            ? throw new InputException("There are no series. Observations need at least one.")
            : new(
                timeline,
                all,
                Provenance.InMemory with
                {
                    Notes = order.SequenceEqual(order.Order()) ? notes : [.. notes, "The values were sorted by time."],
                }
            );
    }
}
