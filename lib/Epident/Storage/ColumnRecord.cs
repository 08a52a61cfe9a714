using System.Text.Json;
using Microsoft.Data.Analysis;

namespace Epident.Storage;

/// <summary>One column of a table.</summary>
internal sealed record ColumnRecord(string Name, ColumnRecord.CellType Type, JsonElement Values)
{
    internal enum CellType
    {
        Number,
        Text,
        Logical,
        Date,
    }

    public static List<ColumnRecord> Of(DataFrame table) => [.. table.Columns.Select(Of)];

    public DataFrameColumn Restore() =>
        Type switch
        {
            CellType.Number => Columns.Of(Name, Cells<double>()),
            CellType.Logical => new BooleanDataFrameColumn(Name, Cells<bool?>()),
            CellType.Date => new DateTimeDataFrameColumn(Name, Cells<DateTime?>()),
            _ => new StringDataFrameColumn(Name, Cells<string>()),
        };

    private static ColumnRecord Of(DataFrameColumn any)
    {
        var column = any is StringDataFrameColumn ? any : Columns.OfCells(any.Name, any.Cast<object?>());
        ColumnRecord As<T>(CellType type) =>
            new(column.Name, type, JsonSerializer.SerializeToElement(column.Cast<T>(), SavedJson.Compact));
        return column switch
        {
            DoubleDataFrameColumn => As<double?>(CellType.Number),
            BooleanDataFrameColumn => As<bool?>(CellType.Logical),
            DateTimeDataFrameColumn => As<DateTime?>(CellType.Date),
            _ => As<string>(CellType.Text),
        };
    }

    private T[] Cells<T>() => Values.Deserialize<T[]>(SavedJson.Compact)!;
}
