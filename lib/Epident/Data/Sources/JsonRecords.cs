using System.Text.Json;
using System.Text.RegularExpressions;
using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>
/// Reads JSON as a table with a row for each record, counted from 1. The records may be a list, one to a line, or the
/// one list in an enclosing object. An object of lists is read as columns, and a list of lists as rows under a header.
/// </summary>
internal static partial class JsonRecords
{
    // More names than this are data used as keys, and would make a table of almost nothing but blanks.
    private const int MostColumns = 2000;

    private const string Example = """[{"date": "2020-03-14", "cases": 4}, …]""";

    private static readonly JsonSerializerOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    public static bool IsJson(string sample) => Opening().IsMatch(sample);

    public static Grid Read(TextDecoding text, Remarks remarks) =>
        new(Rows(text, remarks).Guarded(error => Explain(error, remarks))) { StartsWithHeader = true };

    private static InputException? Explain(Exception error, Remarks remarks) =>
        error switch
        {
            JsonException json => remarks.Error(
                $"the JSON is broken or cut short in line {json.LineNumber + 1}. A missing number is written null.",
                error
            ),
            InvalidOperationException => remarks.Error("a text in the JSON is not valid Unicode.", error),
            _ => null,
        };

    private static IEnumerable<RowBuffer> Rows(TextDecoding text, Remarks remarks)
    {
        var records = Records(text, remarks);

        // A record may leave out what it lacks, so the names take a pass of their own.
        var columns = new OrderedDictionary<string, int>();
        foreach (var (name, _) in records.SelectMany(record => record))
        {
            if (columns.TryAdd(name, columns.Count) && columns.Count > MostColumns)
                throw remarks.Error($"the records have over {MostColumns} different names. Write them as {Example}.");
        }

        var row = new RowBuffer();
        yield return row.Fill(Remarks.FrameHeader, columns.Keys);
        object?[] values = new object?[columns.Count];
        int number = 0;
        foreach (var record in records)
        {
            number++;
            Array.Clear(values);
            foreach (var (name, value) in record)
            {
                if (values[columns[name]] is not null)
                    throw remarks.Error(number, $"the record has {Quote(name)} twice. Remove one.");
                values[columns[name]] = Value(value);
            }

            yield return row.Fill(number, values);
        }
    }

    private static IEnumerable<IEnumerable<(string Name, JsonElement Value)>> Records(
        TextDecoding text,
        Remarks remarks
    )
    {
        InputException NoTable() => remarks.Error($"the JSON holds no list of records. Write it as {Example}.");
        IEnumerable<(string, JsonElement)> Record(JsonElement element) =>
            element.ValueKind == JsonValueKind.Object ? Fields(element, "") : throw NoTable();

        bool isList = Opening().Match(text.Sample).Groups["list"].Success;
        var values = Values(text, isList);
        if (isList && values.FirstOrDefault() is { ValueKind: JsonValueKind.Array } header)
        {
            string[] names = [.. header.EnumerateArray().Select(name => name.ToString())];
            bool Fits(JsonElement row) => row.ValueKind == JsonValueKind.Array && row.GetArrayLength() == names.Length;
            return header.EnumerateArray().All(name => name.ValueKind == JsonValueKind.String)
                ? values.Skip(1).Select(row => Fits(row) ? names.Zip(row.EnumerateArray()) : throw NoTable())
                : throw NoTable();
        }

        if (isList || values.Take(2).ToList() is not [var root])
            return values.Select(Record);

        var lists = Fields(root, "").Where(field => field.Value.ValueKind == JsonValueKind.Array).ToList();
        lists.RemoveAll(list => list.Value.GetArrayLength() == 0);
        var tables = lists.FindAll(list => list.Value[0].ValueKind == JsonValueKind.Object);
        if (lists.Count == 0)
            return Indexed(root) ?? throw NoTable();
        if (tables.Count == 0)
            return lists.Count > 1 ? Transposed(lists, remarks) : throw NoTable();

        // A short list beside the records describes their fields.
        var longest = tables.MaxBy(list => list.Value.GetArrayLength());
        var table = tables.Find(list => TableName().IsMatch(list.Name)) is { Name: not null } named ? named : longest;
        string choice = $"The records are in {Quote(table.Name)}.";
        if (tables.Count > 1)
            remarks.Warnings.Add(
                $"The JSON has several lists: {SomeQuoted(tables.Select(list => list.Name))}. {choice}"
            );
        else
            remarks.Notes.Add(choice);
        return table.Value.EnumerateArray().Select(Record);
    }

    private static IEnumerable<IEnumerable<(string, JsonElement)>> Transposed(
        List<(string Name, JsonElement Value)> lists,
        Remarks remarks
    )
    {
        var columns = lists.ConvertAll(list => (list.Name, Cells: list.Value.EnumerateArray().ToList()));
        int length = columns[0].Cells.Count;
        if (columns.Find(column => column.Cells.Count != length) is { Name: not null } odd)
            throw remarks.Error(
                $"{Quote(columns[0].Name)} has {Count(length, "value")}, but {Quote(odd.Name)} has {odd.Cells.Count}. Write null for a missing one."
            );
        return Enumerable.Range(0, length).Select(row => columns.Select(column => (column.Name, column.Cells[row])));
    }

    /// <summary>As pandas writes a frame: an object for each column, with the same keys. Null for anything else.</summary>
    private static IEnumerable<IEnumerable<(string, JsonElement)>>? Indexed(JsonElement root)
    {
        if (
            root.ValueKind != JsonValueKind.Object
            || root.EnumerateObject().Any(column => column.Value.ValueKind != JsonValueKind.Object)
        )
            return null;
        var columns = root.EnumerateObject()
            .Select(column => (column.Name, Cells: column.Value.EnumerateObject().ToList()))
            .ToList();
        var keys = columns.Take(1).SelectMany(column => column.Cells).Select(cell => cell.Name).ToList();
        if (
            keys.Count == 0
            || !columns.TrueForAll(column => column.Cells.Select(cell => cell.Name).SequenceEqual(keys))
        )
            return null;
        return keys.Select(
            (key, row) =>
                columns
                    .Select(column => (column.Name, column.Cells[row].Value))
                    .Prepend(("", JsonSerializer.SerializeToElement(key)))
        );
    }

    private static IEnumerable<JsonElement> Values(TextDecoding text, bool inList)
    {
        using var stream = text.OpenUtf8();
        var values = JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(stream, topLevelValues: !inList, Lenient);
        foreach (var value in values.ToBlockingEnumerable())
            yield return value;
    }

    /// <summary>An object's fields, with those of the objects inside it under names such as <c>deaths.daily</c>.</summary>
    private static IEnumerable<(string Name, JsonElement Value)> Fields(JsonElement record, string prefix) =>
        record
            .EnumerateObject()
            .SelectMany(field =>
                field.Value.ValueKind == JsonValueKind.Object
                    ? Fields(field.Value, $"{prefix}{field.Name}.")
                    : [(prefix + field.Name, field.Value)]
            );

    private static object? Value(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => null,
            JsonValueKind.String => value.GetString(),
            JsonValueKind.Number when value.TryGetInt64(out long whole) => whole,
            JsonValueKind.Number when value.TryGetDouble(out double number) => number,
            _ => value.GetRawText(),
        };

    [GeneratedRegex("""^\s*(//.*\n\s*)*((?<list>\[)\s*([{\[]|\]\s*$)|\{\s*["}])""")]
    private static partial Regex Opening();

    [GeneratedRegex(@"(^|\.)(data|records|rows|features|results?)$", RegexOptions.IgnoreCase)]
    private static partial Regex TableName();
}
