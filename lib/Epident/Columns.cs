using System.Globalization;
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

    /// <summary>Numbers, truth values or dates if every cell is one, and otherwise text. It reads the cells several times.</summary>
    public static DataFrameColumn OfCells(string name, IEnumerable<object?> cells)
    {
        if (cells.All(cell => cell is null or double or int or long or float or decimal))
            return Of(name, cells.Select(cell => Convert.ToDouble(cell ?? double.NaN, CultureInfo.InvariantCulture)));
        if (cells.All(cell => cell is null or bool))
            return new BooleanDataFrameColumn(name, cells.Select(cell => (bool?)cell));
        if (cells.All(cell => cell is null or DateTime))
            return new DateTimeDataFrameColumn(name, cells.Select(cell => (DateTime?)cell));
        return new StringDataFrameColumn(name, cells.Select(Text));
    }

    /// <summary>A heading for a column that stands beside columns named by the user.</summary>
    public static string Beside(IEnumerable<string> taken, string heading) =>
        taken.Contains(heading) ? $"({heading})" : heading;

    private static string? Text(object? cell) =>
        cell switch
        {
            null => null,
            Enum choice => Words.Of(choice),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
        };
}
