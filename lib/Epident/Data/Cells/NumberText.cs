using System.Globalization;

namespace Epident.Data;

/// <summary>Reads a number as people write it, under a given decimal mark.</summary>
internal static class NumberText
{
    private const int LongestNumber = 64;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks = new HashSet<string>(
        [
            "",
            "NA",
            "N/A",
            "#N/A",
            "#NV",
            "N.A.",
            "NaN",
            "null",
            "None",
            ".",
            "..",
            "...",
            "…",
            "X",
            "-",
            "--",
            "–",
            "—",
            ":",
        ],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool IsMissing(ReadOnlySpan<char> text) => MissingMarks.Contains(text);

    public static bool IsNumber(ReadOnlySpan<char> text) =>
        (Parse(text, DecimalMark.Point) ?? Parse(text, DecimalMark.Comma)) is not null;

    public static double? Parse(ReadOnlySpan<char> text, DecimalMark mark)
    {
        if (text.Length is 0 or > LongestNumber)
            return null;
        if (text.Length < 10 && !text.ContainsAnyExceptInRange('0', '9'))
            return int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);

        (char point, char thousands) = mark == DecimalMark.Point ? ('.', ',') : (',', '.');
        Span<char> plain = stackalloc char[LongestNumber];
        int length = 0,
            digits = 0,
            groups = 0;
        bool inWholePart = true;
        foreach (char written in text)
        {
            char c = Narrow(written);
            if (c == thousands || c is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’')
            {
                // Inner groups of two are Indian usage: 1,23,456.
                bool fits = groups == 0 ? digits is >= 1 and <= 3 && plain[length - digits] != '0' : digits is 2 or 3;
                if (!inWholePart || !fits)
                    return null;
                (digits, groups) = (0, groups + 1);
                continue;
            }

            if (char.IsAsciiDigit(c))
                digits += inWholePart ? 1 : 0;
            else if (c == point || c is 'e' or 'E')
                inWholePart = false;
            else if (c is not ('+' or '-'))
                return null;
            plain[length++] = c == point ? '.' : c;
        }

        return
            (groups == 0 || digits == 3)
            && double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? value
            : null;
    }

    // East Asian keyboards type full-width digits, and typeset tables have a true minus sign.
    public static char Narrow(char c) =>
        c is >= '！' and <= '～' ? (char)(c - '！' + '!')
        : c == '−' ? '-'
        : c;
}
