namespace Epident.Data;

/// <summary>
/// A Deedle series leaves its missing values out of its <c>Observations</c>, so a blank first day would move t = 0.
/// The sequence does refer to its series, which has every key. Reflection reaches it without a dependency on Deedle.
/// </summary>
internal static class DeedleSeries
{
    /// <summary>All the dates of the series whose <c>Observations</c> these are, or none for any other pairs.</summary>
    public static IEnumerable<DateTime> Keys(IEnumerable<KeyValuePair<DateTime, double>> pairs)
    {
        var type = pairs.GetType();
        if (type.Assembly.GetName().Name != "Deedle" || !type.Name.Contains("Observations", StringComparison.Ordinal))
            return [];
        var field = Array.Find(type.GetFields(), field => field.FieldType.Name == "Series`2");
        object? keys = field?.FieldType.GetProperty("Keys")?.GetValue(field.GetValue(pairs));
        return keys as IEnumerable<DateTime> ?? [];
    }
}
