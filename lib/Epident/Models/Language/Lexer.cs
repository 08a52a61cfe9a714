using System.Globalization;

namespace Epident.Models;

internal enum TokenKind
{
    Name,
    Number,
    Mark,
    Quoted,
    End,
}

internal sealed record SourceLine(int Number, string Text);

/// <summary>A word of a line. <c>Text</c> is its plain spelling; <c>Start</c> and <c>End</c> locate what was typed.</summary>
internal sealed record Token(TokenKind Kind, string Text, SourceLine Line, int Start, int End)
{
    /// <summary>What stands between the square brackets after a name, until the reader joins it to <c>Text</c>.</summary>
    public IReadOnlyList<Token> Indices { get; init; } = [];

    /// <summary>Which of the members that its line stands for it was read for, as in "age = child".</summary>
    public string? Member { get; init; }

    public string Described => Kind == TokenKind.End ? "the end of the line" : $"'{Text}'";

    public bool Is(string mark) => Kind == TokenKind.Mark && Text == mark;

    public bool IsWord(string word) => Kind == TokenKind.Name && Text == word && Indices.Count == 0;

    public ModelException Error(string problem) =>
        new(Line.Number, Start + 1, Line.Text, Member is null ? problem : $"for {Member}, {problem}");
}

/// <summary>Splits a line into tokens, reading the dashes, arrows and primes of a word processor as their plain twins.</summary>
internal static class Lexer
{
    private static readonly (string Typed, string Plain)[] Marks =
    [
        ("->", "->"),
        ("<=", "<="),
        (">=", ">="),
        ("==", "=="),
        ("!=", "!="),
        ("≠", "!="),
        ("..", ".."),
        ("**", "**"),
        ("→", "->"),
        ("≤", "<="),
        ("≥", ">="),
        ("−", "-"),
        ("–", "-"),
        ("×", "*"),
        ("·", "*"),
        ("’", "'"),
        ("′", "'"),
        .. "+-*/^()[],:=~<>'".Select(mark => (mark.ToString(), mark.ToString())),
    ];

    public static List<Token> Split(SourceLine line)
    {
        var tokens = new List<Token>();
        int at = 0;
        while (at < line.Text.Length && line.Text[at] != '#')
        {
            if (char.IsWhiteSpace(line.Text[at]) || char.GetUnicodeCategory(line.Text[at]) == UnicodeCategory.Format)
            {
                at++;
                continue;
            }

            tokens.Add(Read(line, at));
            at = tokens[^1].End;
        }

        at = tokens.Count > 0 ? tokens[^1].End : 0;
        tokens.Add(new Token(TokenKind.End, "", line, at, at));
        return tokens;
    }

    private static Token Read(SourceLine line, int start)
    {
        string text = line.Text;
        char At(int index) => index < text.Length ? text[index] : '\0';
        int Skip(int index, Func<char, bool> accept)
        {
            while (accept(At(index)))
                index++;
            return index;
        }

        if (char.IsLetter(At(start)) || At(start) == '_')
        {
            int end = Skip(start, ContinuesName);
            var name = new Token(TokenKind.Name, text[start..end].Normalize(), line, start, end);
            if (end - start > ModelLimits.NameLength)
                throw name.Error($"this name is longer than {ModelLimits.NameLength} characters. Shorten it.");

            // Bounds may follow "in" without a space.
            return At(end) == '[' && name.Text != "in" ? WithIndices(name) : name;
        }

        if (At(start) is '"' or '“')
        {
            int close = text.IndexOfAny(['"', '”'], start + 1);
            return close >= 0
                ? new Token(TokenKind.Quoted, text[(start + 1)..close], line, start, close + 1)
                : throw new ModelException(line.Number, start + 1, text, "this quotation mark is never closed.");
        }

        if (char.IsAsciiDigit(At(start)) || (At(start) == '.' && char.IsAsciiDigit(At(start + 1))))
        {
            int end = Skip(start, char.IsAsciiDigit);
            if (At(end) == '.' && At(end + 1) != '.')
                end = Skip(end + 1, char.IsAsciiDigit);
            int exponent = At(end + 1) is '+' or '-' or '−' ? end + 2 : end + 1;
            if (At(end) is 'e' or 'E' && char.IsAsciiDigit(At(exponent)))
                end = Skip(exponent, char.IsAsciiDigit);
            return new Token(TokenKind.Number, text[start..end].Replace('−', '-'), line, start, end);
        }

        foreach (var (typed, plain) in Marks)
        {
            if (text.AsSpan(start).StartsWith(typed, StringComparison.Ordinal))
                return new Token(TokenKind.Mark, plain, line, start, start + typed.Length);
        }

        string shown =
            char.IsControl(At(start)) || char.IsSurrogate(At(start)) ? $"U+{(int)At(start):X4}" : $"'{At(start)}'";
        string advice = At(start) switch
        {
            ';' => "Write one statement a line, with nothing after it.",
            '%' => "Write a percentage as a fraction, and start a comment with #.",
            '&' or '|' => "Write a range as if(10 < t < 20, a, b), or put one if inside another.",
            '{' or '}' => "Use round brackets.",
            _ => "Remove it, or start a comment with #.",
        };
        throw new ModelException(line.Number, start + 1, text, $"{shown} is not part of the model language. {advice}");
    }

    /// <summary>Splits a stretch of a line at its commas. Labels such as 65+ are not made of tokens, so each is kept as typed.</summary>
    public static List<Token> Labels(SourceLine line, int start, int end)
    {
        List<Token> labels = [];
        foreach (string piece in line.Text[start..end].Split(','))
        {
            int first = start + piece.Length - piece.TrimStart().Length;
            string label = piece.Trim().Trim('"', '\'', '“', '”').Trim().Normalize();
            labels.Add(new Token(TokenKind.Quoted, label, line, first, first + piece.Trim().Length));
            start += piece.Length + 1;
        }

        return labels;
    }

    private static Token WithIndices(Token name)
    {
        string text = name.Line.Text;
        int close = text.IndexOfAny(['[', ']', '#'], name.End + 1);
        if (close < 0 || text[close] != ']')
            throw name.Error(
                $"the bracket after '{name.Text}' must close before another opens, as in {name.Text}[age]."
            );
        if (close + 1 < text.Length && text[close + 1] == '[')
            throw name.Error($"write all indices in one pair of brackets, as in {name.Text}[age, region].");
        var indices = Labels(name.Line, name.End + 1, close);
        return indices.Find(index => index.Text == "") is { } empty
            ? throw empty.Error($"an index is missing. Name a group or one of its labels, as in {name.Text}[age].")
            : name with
            {
                Indices = indices,
                End = close + 1,
            };
    }

    private static bool ContinuesName(char c) =>
        char.IsLetterOrDigit(c)
        || c is '_' or (>= '₀' and <= '₉')
        || char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark;
}
