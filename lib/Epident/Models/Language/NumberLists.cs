using System.Globalization;

namespace Epident.Models;

/// <summary>Reads and writes the lists of plain numbers in curves and inputs. A range such as 1..60 counts in ones.</summary>
internal static class NumberLists
{
    private const int MostTimes = 1_000_000;

    // Keeps a written line readable, and far below the limit on its length.
    private const int ValuesInLine = 12;

    public static List<double> Values(TokenReader reader)
    {
        List<double> values = [Number(reader)];
        while (reader.Accept(","))
            values.Add(Number(reader));
        return values;
    }

    public static List<double> Times(TokenReader reader)
    {
        List<double> times = [];
        do
        {
            var token = reader.Current;
            double first = Number(reader);
            double last = reader.Accept("..") ? Number(reader) : first;
            if (last < first || (times.Count > 0 && first <= times[^1]))
                throw token.Error("the times must increase.");
            if (times.Count + last - first > MostTimes)
                throw token.Error(FormattableString.Invariant($"there may be at most {MostTimes:N0} times."));
            times.AddRange(Enumerable.Range(0, (int)(last - first) + 1).Select(step => first + step));
        } while (reader.Accept(","));
        return times;
    }

    /// <param name="values">The numbers.</param>
    /// <param name="rowLength">A matrix's, which then gets a line for each row.</param>
    public static string Write(IEnumerable<double> values, int? rowLength = null) =>
        Lines(values.Select(ExpressionText.Number), rowLength ?? ValuesInLine);

    public static string WriteTimes(IReadOnlyList<double> times)
    {
        List<string> pieces = [];
        for (int first = 0, count; first < times.Count; first += count)
        {
            for (
                count = 1;
                first + count < times.Count
                    && double.IsInteger(times[first])
                    && times[first + count] == times[first] + count;

            )
                count++;
            string start = ExpressionText.Number(times[first]);
            pieces.Add(count == 1 ? start : $"{start}..{ExpressionText.Number(times[first + count - 1])}");
        }

        return Lines(pieces, ValuesInLine);
    }

    private static string Lines(IEnumerable<string> pieces, int inLine) =>
        string.Join(",\n    ", pieces.Chunk(inLine).Select(line => string.Join(", ", line)));

    private static double Number(TokenReader reader)
    {
        double sign = reader.Accept("-") ? -1 : 1;
        var token = reader.Take();
        if (token.Kind != TokenKind.Number)
            throw token.Error(
                $"expected a plain number but found {token.Described}. For a change at an unknown time, use if(t < start, a, b)."
            );
        double value = double.Parse(token.Text, CultureInfo.InvariantCulture);
        return double.IsFinite(value)
            ? sign * value
            : throw token.Error("this number is too large. The largest is about 1e308.");
    }
}
