using Sylvan.Data.Csv;
using static Epident.Data.Wording;

namespace Epident.Import;

/// <summary>A row of one of PEtab's tab-separated tables.</summary>
internal sealed class TableRow(string where, OrderedDictionary<string, int> columns, string[] cells)
{
    private const int MostBytes = 100_000_000;

    public IEnumerable<string> Columns => columns.Keys;

    /// <summary>A cell. It is empty if the table has no such column, or if it says NaN.</summary>
    public string this[string column] =>
        columns.TryGetValue(column, out int place)
        && place < cells.Length
        && !cells[place].Equals("NaN", StringComparison.OrdinalIgnoreCase)
            ? cells[place]
            : "";

    public static List<TableRow> ReadAll(string path)
    {
        OrderedDictionary<string, int>? columns = null;
        List<TableRow> rows = [];
        foreach (var (number, cells) in Lines(path).Where(line => line.Cells.Any(cell => cell != "")))
        {
            string where = $"{path}, row {number}";

            // The first column needs no name, since pandas numbers the rows there.
            if (columns is null)
                columns = Header(where, cells);
            else if (
                cells
                    .Where((cell, place) => cell != "" && place > 0 && !columns.ContainsValue(place))
                    .FirstOrDefault() is
                { } extra
            )
                throw new InputException($"{where}: {Quote(extra)} stands in a column that has no name.");
            else
                rows.Add(new(where, columns, cells));
        }

        return rows;
    }

    public string Required(string column) =>
        this[column] is not "" and var text ? text
        : columns.ContainsKey(column) ? throw Error($"{column} is empty.")
        : throw Error($"the table has no column '{column}'. Its columns, between tabs, are {SomeQuoted(Columns)}.");

    public double? Number(string column) => this[column] == "" ? null : RequiredNumber(column);

    public double RequiredNumber(string column) =>
        Numbers.Parse(Required(column)) ?? throw Error($"{column} is {Quote(this[column])}, which is not a number.");

    /// <summary>The parts of a cell between semicolons.</summary>
    public string[] List(string column) =>
        this[column] == "" ? [] : this[column].Split(';', StringSplitOptions.TrimEntries);

    public InputException Error(string problem) => new($"{where}: {problem}");

    private static OrderedDictionary<string, int> Header(string where, string[] cells)
    {
        var columns = new OrderedDictionary<string, int>();
        foreach (var (place, name) in cells.Index().Where(cell => cell.Item != ""))
        {
            if (!columns.TryAdd(name, place))
                throw new InputException($"{where}: there are two columns {Quote(name)}.");
        }

        return columns;
    }

    private static List<(int Number, string[] Cells)> Lines(string path)
    {
        string text = TextFile.Read(path, MostBytes).ReplaceLineEndings("\n");
        var options = new CsvDataReaderOptions
        {
            Delimiter = '\t',
            HasHeaders = false,
            CsvStyle = CsvStyle.Lax,
            MaxBufferSize = MostBytes,
        };
        List<(int, string[])> lines = [];
        try
        {
            using var reader = CsvDataReader.Create(new StringReader(text), options);
            while (reader.Read())
                lines.Add(
                    (
                        reader.RowNumber,
                        [.. Enumerable.Range(0, reader.RowFieldCount).Select(cell => reader.GetString(cell).Trim())]
                    )
                );
        }
        catch (CsvFormatException error)
        {
            throw new InputException(
                $"{path}, row {error.RowNumber}: this is not a table with tabs. Look for a stray quotation mark.",
                error
            );
        }

        return lines;
    }
}
