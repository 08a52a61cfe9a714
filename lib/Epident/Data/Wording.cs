using System.Globalization;

namespace Epident.Data;

/// <summary>The pieces that messages about data are made of, the same in every locale.</summary>
internal static class Wording
{
    public const string ColumnOption = "--column NAME=HEADER (ReadOptions.Columns)";
    public const string TimeOption = "--time-column HEADER (ReadOptions.TimeColumn)";
    public const string HeaderOption = "--header-row NUMBER (ReadOptions.HeaderRow)";
    public const string SumOption = "--sum (ReadOptions.Sum)";
    public const string CountOption = "--count NAME (ReadOptions.Count)";
    public const string SeriesOption = "--series-column HEADER (ReadOptions.SeriesColumn)";
    public const string DateOrderOption = "--date-order day-first, month-first or year-first (ReadOptions.DateOrder)";
    public const string WeeksOption = "--weeks iso or --weeks mmwr (ReadOptions.Weeks)";
    public const string DecimalOption = "--decimal-mark point or --decimal-mark comma (ReadOptions.DecimalMark)";
    public const string EncodingOption = "--encoding NAME (ReadOptions.Encoding)";

    public static string SkipOption(int row) => $"--skip-row {row} (ReadOptions.SkipRows)";

    public static string Digits(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Iso(DateTime date) =>
        date.ToString(
            date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF",
            CultureInfo.InvariantCulture
        );

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>A cell in quotes, cut short and without the control characters that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{string.Concat(text[..Math.Min(text.Length, 60)].ToString().Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 60 ? "…" : "")}'";

    public static string Some(IEnumerable<string> items)
    {
        var first = items.Take(9).ToList();
        return string.Join(", ", first.Take(8)) + (first.Count > 8 ? ", …" : "");
    }

    public static string SomeQuoted(IEnumerable<string> items) => Some(items.Select(item => Quote(item)));

    public static string Hint(string name, IEnumerable<string> choices) =>
        Spelling.Hint(name, choices.Select(choice => Quote(choice)[1..^1]));
}
