using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Epident.Display;
using Microsoft.Data.Analysis;

namespace Epident.Cli.Commands;

/// <summary>Prints a command's result, as text or as JSON.</summary>
internal static class Report
{
    private static readonly List<string> Lines = [];

    /// <summary>The warnings and notes so far, which a merge repeats.</summary>
    public static IReadOnlyList<string> Said => Lines;

    /// <summary>Text is made of sentences and data frames. The warnings go to standard error, and into the JSON too.</summary>
    public static int Print(ParseResult parsed, IReadOnlyList<string> warnings, JsonObject json, params object[] text)
    {
        Warn(warnings);
        json["warnings"] = Texts(warnings);
        Console.WriteLine(
            parsed.GetValue(CommonOptions.Json)
                ? Terminal.Json(json)
                : string.Join("\n\n", text.Select(part => part is DataFrame frame ? Aligned(frame) : part))
        );
        return Program.Success;
    }

    public static void Warn(IEnumerable<string> warnings) => Say("Warning", warnings);

    public static void Note(IEnumerable<string> notes) => Say("Note", notes);

    /// <summary>Says lines as they stand in <see cref="Said"/>.</summary>
    public static void Repeat(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Lines.Add(line);
            Terminal.Say(line);
        }
    }

    /// <summary>JSON has no NaN and no infinity, so they are null.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    public static JsonArray Numbers(IEnumerable<double> values) => [.. values.Select(Number)];

    public static JsonArray Ends(Interval interval) => Numbers([interval.Low, interval.High]);

    public static JsonArray Texts(IEnumerable<string> values) => [.. values.Select(value => (JsonNode)value)];

    public static JsonObject ByName(IEnumerable<KeyValuePair<string, double>> values) =>
        new(values.Select(pair => KeyValuePair.Create(pair.Key, Number(pair.Value))));

    public static JsonObject ByName(IEnumerable<string> names, Func<string, JsonNode?> value) =>
        new(names.Select(name => KeyValuePair.Create(name, value(name))));

    public static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static void Say(string kind, IEnumerable<string> remarks) =>
        Repeat(remarks.Select(remark => $"{kind}: {remark}"));

    private static string Aligned(DataFrame frame)
    {
        string[] headings = [.. frame.Columns.Select(column => column.Name)];
        var rows = frame.Rows.Select(row => row.Zip(frame.Columns, Cell).ToArray());
        return TableView.Of(null, headings, [.. rows]).Text;
    }

    private static TableCell Cell(object? value, DataFrameColumn column) =>
        value switch
        {
            double number when double.IsFinite(number) => new(Words.Number(number, 6)),
            null when column.DataType == typeof(bool) => new("not applicable"),
            _ => new(value),
        };
}
