using System.Collections;
using System.Globalization;

namespace Epident.Display;

/// <summary>Values as a reader wants them, the same in every culture.</summary>
internal static class ValueText
{
    private const int MostItems = 12;
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static string Of(object? value) =>
        value switch
        {
            null => "",
            string text => text,
            double number => Number(number),
            float number => Number(number),
            bool truth => truth ? "yes" : "no",
            Verdict verdict => verdict.Label(),
            DateOnly date => date.ToString("yyyy-MM-dd", Invariant),
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
                Invariant
            ),
            IEnumerable items => string.Join(
                ", ",
                items.Cast<object?>().Take(MostItems + 1).Select((item, index) => index < MostItems ? Of(item) : "…")
            ),
            _ => Convert.ToString(value, Invariant) ?? "",
        };

    public static bool IsNumber(object? value) =>
        value is double or float or decimal or int or long or short or byte or uint or ulong;

    public static string Number(double value) => Words.Number(value);
}
