using System.Text;

namespace Epident.Models;

/// <summary>Changes to a model's text, placed by the tokens of the original. They must not overlap.</summary>
internal sealed class TextEdits
{
    private readonly string original;
    private readonly List<int> lineStarts = [];
    private readonly SortedDictionary<int, (int End, string Text)> changes = [];
    private readonly List<string> added = [];

    public TextEdits(string text)
    {
        string[] lines = ModelText.SplitLines(text);
        original = string.Join('\n', lines);
        int start = 0;
        foreach (string line in lines)
        {
            lineStarts.Add(start);
            start += line.Length + 1;
        }
    }

    public bool IsEmpty => changes.Count + added.Count == 0;

    public void Replace(Token first, Token last, string text) =>
        Change(first.Line, first.Start, last.Line, last.End, text);

    public void Replace(Formula first, Formula last, string text) =>
        Change(first.First.Line, first.First.Start, last.First.Line, last.End, text);

    /// <summary>Replaces what follows a column, up to the end of a token. That may be nothing.</summary>
    public void ReplaceAfter(SourceLine line, int column, Token last, string text) =>
        Change(line, column, last.Line, last.End, text);

    public void InsertAfter(Token token, string text) => ReplaceAfter(token.Line, token.End, token, text);

    public void InsertBefore(SourceLine line, string text) => Change(line, 0, line, 0, text);

    public void Remove(SourceLine line) => Change(line, 0, line, line.Text.Length + 1, "");

    public void Append(string line) => added.Add(line);

    public override string ToString()
    {
        var text = new StringBuilder();
        int kept = 0;
        foreach (var (start, (end, replacement)) in changes)
        {
            text.Append(original, kept, start - kept).Append(replacement);
            kept = Math.Min(end, original.Length);
        }

        text.Append(original, kept, original.Length - kept);
        return added.Count == 0 ? text.ToString() : string.Join('\n', added.Prepend(text.ToString().TrimEnd()));
    }

    private void Change(SourceLine firstLine, int start, SourceLine lastLine, int end, string text) =>
        changes[lineStarts[firstLine.Number - 1] + start] = (lineStarts[lastLine.Number - 1] + end, text);
}
