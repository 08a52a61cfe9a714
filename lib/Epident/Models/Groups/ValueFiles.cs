using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace Epident.Models;

/// <summary>Writes the numbers of each <c>= from "file.csv"</c> into a model's text, which then needs no other file.</summary>
internal static class ValueFiles
{
    private const long MostBytes = 20_000_000;

    /// <summary>The text with the values in it, or null if it names no file.</summary>
    /// <param name="text">The text.</param>
    /// <param name="patterns">Its lines.</param>
    /// <param name="folder">Where relative paths start.</param>
    public static string? Inline(string text, IReadOnlyList<Pattern> patterns, string folder)
    {
        var edits = new TextEdits(text);
        foreach (var pattern in patterns)
        {
            if (pattern.Written.Source is not var (word, path))
                continue;
            try
            {
                var values = Read(Path.Combine(folder, path.Text), pattern);
                edits.Replace(word, path, ModelEdits.List(pattern, values));
            }
            catch (InputException error)
            {
                throw path.Error(
                    $"cannot take the values of '{pattern.Written.Name.Text}' from this file. {error.Message}"
                );
            }
        }

        return edits.IsEmpty ? null : edits.ToString();
    }

    private static List<double> Read(string path, Pattern pattern)
    {
        var cells = Cells(TextFile.Read(path, MostBytes));
        if (
            pattern.Clause.Text != ""
            || pattern.Written.Kind == StatementKind.Curve
            || pattern.Variables.Count is 0 or > 2
        )
            throw new InputException("A file can give a list over one whole group, or a matrix over two.");
        if (pattern.Variables is [var rows, var columns])
            return Matrix(cells, rows.Group, columns.Group);

        // A list may lie along a row or down a column.
        var group = pattern.Variables[0].Group;
        bool isRow = cells.Count < group.Labels.Count || cells.FirstOrDefault()?.Count > 2;
        return Matrix(isRow ? Transposed(cells) : cells, group, null);
    }

    private static List<double> Matrix(List<List<string>> cells, Group rows, Group? columns)
    {
        int height = rows.Labels.Count;
        int width = columns?.Labels.Count ?? 1;

        // R writes no heading above the row names.
        if (cells is [var top, var second, ..] && top.Count == second.Count - 1)
            top.Insert(0, "");
        int firstRow = cells.Count - height;
        int firstColumn = (cells.FirstOrDefault()?.Count ?? 0) - width;
        if (firstRow is not (0 or 1) || firstColumn is not (0 or 1) || cells.Exists(row => row.Count != cells[0].Count))
            throw new InputException(
                $"It has {cells.Count} rows of {string.Join(" or ", cells.Select(row => row.Count).DefaultIfEmpty().Distinct())} cells, "
                    + $"and {height} rows of {width} numbers are needed, with or without labels."
            );

        int[] rowOrder = Order(firstColumn == 0 ? null : [.. cells.Skip(firstRow).Select(row => row[0])], rows);
        int[] columnOrder = columns is null ? [0] : Order(firstRow == 0 ? null : cells[0][firstColumn..], columns);
        if (columns is null && firstRow == 1 && ParseNumber(cells[0][^1]) is not null)
            throw new InputException($"It has {height + 1} numbers, and {rows.Name} has {height} labels.");
        return
        [
            .. from row in rowOrder
            from column in columnOrder
            select Number(cells, firstRow + row, firstColumn + column),
        ];
    }

    /// <summary>Where each of the group's labels stands among the headings. Those that only count the places go by position.</summary>
    private static int[] Order(List<string>? headings, Group group)
    {
        int[] inTurn = [.. Enumerable.Range(0, group.Labels.Count)];
        if (headings is null)
            return inTurn;
        int[] found =
        [
            .. group.Labels.Select(label =>
                headings.FindIndex(heading => heading.Equals(label, StringComparison.OrdinalIgnoreCase))
            ),
        ];
        if (!found.Contains(-1))
            return found;

        bool CountsFrom(int first) =>
            inTurn.All(place => Group.WholeNumber(headings[place].TrimStart('V', 'X')) == first + place);
        if (CountsFrom(0) || CountsFrom(1))
            return inTurn;
        throw new InputException(
            $"Its labels ({Words.List(headings)}) are not those of {group}. Match them, or check the size if they are not meant as labels."
        );
    }

    private static double Number(List<List<string>> cells, int row, int column) =>
        ParseNumber(cells[row][column])
        ?? throw new InputException($"Row {row + 1}, column {column + 1} is not a number with a decimal point.");

    private static double? ParseNumber(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;

    private static List<List<string>> Transposed(List<List<string>> cells)
    {
        int width = cells.Select(row => row.Count).DefaultIfEmpty().Max();
        return
        [
            .. Enumerable
                .Range(0, width)
                .Select(column => cells.ConvertAll(row => row.ElementAtOrDefault(column) ?? "")),
        ];
    }

    private static List<List<string>> Cells(string text)
    {
        char delimiter = ";\t,".FirstOrDefault(text.Contains, ' ');
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [delimiter.ToString()] };
        List<List<string>> rows = [];
        try
        {
            while (parser.ReadFields() is { } fields)
            {
                // Where semicolons part the cells, a comma can only be a decimal mark.
                var row = fields
                    .Where(field => field != "" || delimiter != ' ')
                    .Select(field => delimiter == ';' ? field.Replace(',', '.') : field)
                    .ToList();
                if (row.Exists(field => field != ""))
                    rows.Add(row);
            }
        }
        catch (MalformedLineException error)
        {
            throw new InputException($"Row {error.LineNumber} has a stray quotation mark.", error);
        }

        // A spreadsheet can leave empty columns, most often after the last.
        int width = rows.Select(row => row.Count).DefaultIfEmpty().Max();
        for (int column = width - 1; column >= 0; column--)
        {
            if (rows.TrueForAll(row => column < row.Count && row[column] == ""))
                rows.ForEach(row => row.RemoveAt(column));
        }

        return rows;
    }
}
