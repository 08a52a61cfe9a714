using System.Globalization;
using System.Text.RegularExpressions;

namespace Epident.Models;

/// <summary>Reads a model's <c>group</c> lines, which every other line may need.</summary>
internal static partial class GroupLines
{
    private const string Example = "Write it as group age = child, adult, or as group stage = 1..4.";

    /// <summary>The groups, and the lines that are left.</summary>
    public static (GroupSet Groups, List<SourceLine> Others) Read(List<SourceLine> lines)
    {
        var groups = new GroupSet(WholeNumbers(lines));
        List<SourceLine> others = [];
        for (int index = 0; index < lines.Count; index++)
        {
            var line = lines[index];
            if (Opening().Match(line.Text) is not { Success: true } opening)
            {
                others.Add(line);
                continue;
            }

            var word = opening.Groups["name"];
            var name = new Token(TokenKind.Name, word.Value.Normalize(), line, word.Index, word.Index + word.Length);
            var labels = LabelsFrom(line, opening.Length);
            while (labels is [_, .., { Text: "" }] && index + 1 < lines.Count)
                labels = [.. labels[..^1], .. LabelsFrom(lines[++index], 0)];
            groups.Add(name, Checked(name, [.. labels.SelectMany(label => Counted(label, groups))]));
        }

        return (groups, others);
    }

    private static List<Token> LabelsFrom(SourceLine line, int start)
    {
        int comment = line.Text.IndexOf('#', start);
        return Lexer.Labels(line, start, comment < 0 ? line.Text.Length : comment);
    }

    // A range or an index may name a constant, as in 1..n. It is needed before any value has been worked out.
    private static Dictionary<string, int> WholeNumbers(List<SourceLine> lines) =>
        lines
            .Select(line => WholeConstant().Match(line.Text))
            .Where(match => match.Success)
            .DistinctBy(match => match.Groups["name"].Value)
            .ToDictionary(
                match => match.Groups["name"].Value,
                match => int.Parse(match.Groups["value"].Value, CultureInfo.InvariantCulture)
            );

    private static IEnumerable<Token> Counted(Token label, GroupSet groups)
    {
        if (ColonRange().IsMatch(label.Text))
            throw label.Error($"a range is written with two points, as in {label.Text.Replace(":", "..")}.");
        if (label.Text.Split("..") is not [var from, var to])
            return [label];

        long End(string text) =>
            groups.WholeNumber(text.Trim())
            ?? throw label.Error(
                $"a range ends at a whole number, or at a known constant that is written as one, not at '{text.Trim()}'."
            );
        long first = End(from);
        long count = End(to) - first + 1;
        if (count is < 1 or > ModelLimits.Labels)
            throw label.Error($"a range must count upwards, through at most {ModelLimits.Labels} numbers.");
        return Enumerable
            .Range((int)first, (int)count)
            .Select(number => label with { Text = number.ToString(CultureInfo.InvariantCulture) });
    }

    private static List<string> Checked(Token name, List<Token> labels)
    {
        var seen = new HashSet<string>();
        foreach (var label in labels)
        {
            if (label.Text == "")
                throw label.Error($"a label is missing. {Example}");
            if (label.Text.Length > ModelLimits.NameLength)
                throw label.Error($"this label is longer than {ModelLimits.NameLength} characters. Shorten it.");
            if (label.Text.Any(letter => "[](){}\"=".Contains(letter) || char.IsControl(letter)))
                throw label.Error($"a label cannot hold brackets, quotation marks or =. {Example}");
            if (!seen.Add(label.Text))
                throw label.Error($"the group {name.Text} has the label '{label.Text}' already.");
            if (seen.Count > ModelLimits.Labels)
                throw label.Error($"a group may have at most {ModelLimits.Labels} labels.");
        }

        return labels.ConvertAll(label => label.Text);
    }

    [GeneratedRegex(@"^[\s\uFEFF]*group\s+(?<name>[\p{L}_]\w*)\s*=")]
    private static partial Regex Opening();

    [GeneratedRegex(@"^\s*known\s+(?<name>\w+)\s*=\s*(?<value>-?[0-9]{1,6})\s*(#|$)")]
    private static partial Regex WholeConstant();

    [GeneratedRegex(@"^[0-9]+\s*:\s*\w+$")]
    private static partial Regex ColonRange();
}
