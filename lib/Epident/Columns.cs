using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Makes the columns of a result's data frame. NaN becomes a missing value.</summary>
internal static class Columns
{
    public static DataFrameColumn Of(string name, IEnumerable<double> values) =>
        new DoubleDataFrameColumn(name, values.Select(value => double.IsNaN(value) ? null : (double?)value));

    public static DataFrameColumn Of(string name, IEnumerable<string> values) =>
        new StringDataFrameColumn(name, values);

    public static DataFrameColumn Of(string name, IEnumerable<bool> values) => new BooleanDataFrameColumn(name, values);

    /// <summary>A heading for a column that stands beside columns named by the user.</summary>
    public static string Beside(IEnumerable<string> taken, string heading) =>
        taken.Contains(heading) ? $"({heading})" : heading;
}
