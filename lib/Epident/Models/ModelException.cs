namespace Epident;

/// <summary>A mistake in a model's text. The message quotes the line, points at the column and says what to do.</summary>
public sealed class ModelException : InputException
{
    private const int QuotedWidth = 100;

    internal ModelException(int line, int column, string lineText, string problem)
        : base($"Line {line}, column {column}: {problem}\n{Quote(lineText, column - 1)}")
    {
        Line = line;
        Column = column;
    }

    /// <summary>The line of the mistake, counted from 1.</summary>
    public int Line { get; }

    /// <summary>The column of the mistake, counted from 1.</summary>
    public int Column { get; }

    private static string Quote(string text, int position)
    {
        int start =
            text.Length <= QuotedWidth ? 0 : Math.Clamp(position - QuotedWidth / 2, 0, text.Length - QuotedWidth);
        int end = Math.Min(text.Length, start + QuotedWidth);
        string lead = start > 0 ? "…" : "";
        string shown = string.Concat(text[start..end].Select(c => char.IsControl(c) ? ' ' : c));
        return $"    {lead}{shown}{(end < text.Length ? "…" : "")}\n    {new string(' ', lead.Length + position - start)}^";
    }
}
