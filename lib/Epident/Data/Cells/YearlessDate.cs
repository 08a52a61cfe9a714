using System.Globalization;
using System.Text.RegularExpressions;

namespace Epident.Data;

/// <summary>Reads dates such as 29 March, which are dates only where a header or an option says so: 'gen 2' may be a label.</summary>
internal static partial class YearlessDate
{
    /// <param name="cell">The cell.</param>
    /// <param name="inDigitsToo">Whether to take 29/03, which elsewhere is a fraction or an age group.</param>
    public static WrittenDate? Parse(ReadOnlySpan<char> cell, bool inDigitsToo)
    {
        if (cell.Length is < 3 or > 32 || !cell.ContainsAnyExceptInRange('0', '9'))
            return null;
        string text = string.Concat(Labels.Tidy(cell).Select(NumberText.Narrow));
        if (
            Named().Match(text) is { Success: true } named
            && WrittenDate.MonthOf(named.Groups["name"].Value) is { } month
        )
            return WrittenDate.WithoutYear(DateForm.Plain, month, Part(named, "d"));
        if (EastAsian().Match(text) is { Success: true } marked)
            return WrittenDate.WithoutYear(DateForm.Plain, Part(marked, "m"), Part(marked, "d"));
        if (inDigitsToo && Digits().Match(text) is { Success: true } parts)
            return new(DateForm.Unordered, Part(parts, "a"), Part(parts, "b"), WrittenDate.AnyYear)
            {
                LacksYear = true,
            };
        return null;
    }

    /// <summary>Mar-20 as a spreadsheet means it, the month of March 2020.</summary>
    public static WrittenDate? AsMonth(string text)
    {
        if (ShortMonth().Match(text) is not { Success: true } match)
            return null;
        return WrittenDate.MonthOf(match.Groups["name"].Value) is { } month
            ? new(DateForm.Month, WrittenDate.FullYear(Part(match, "y")), month) { HasShortYear = true }
            : null;
    }

    private static int Part(Match match, string name) =>
        int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        """
            ^(\p{L}{2,10}\.?,?\ )??
            ( (?<d>[0-9]{1,2})(st|nd|rd|th|er)?[-/.\ ]*(de\ |of\ )?(?<name>\p{L}{3,10})\.?
            | (?<name>\p{L}{3,10})[-/.\ ]+(?<d>[0-9]{1,2})(st|nd|rd|th)? )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Named();

    [GeneratedRegex("^(?<m>[0-9]{1,2})[月월] ?(?<d>[0-9]{1,2})[日일]$")]
    private static partial Regex EastAsian();

    [GeneratedRegex(@"^(?<a>[0-9]{1,2})([-/](?<b>[0-9]{1,2})|\.(?<b>[0-9]{1,2})\.)$")]
    private static partial Regex Digits();

    [GeneratedRegex(@"^(?<name>\p{L}{3,10})[-/. ']+(?<y>[0-9]{2})$")]
    private static partial Regex ShortMonth();
}
