namespace Epident.Models;

/// <summary>A position in one statement's tokens. The names that it hands out have their indices filled in.</summary>
internal sealed class TokenReader(List<Token> tokens, IndexScope indices)
{
    public int Position { get; set; }

    public IndexScope Indices => indices;

    /// <summary>The words that may follow an expression in this statement.</summary>
    public IReadOnlyList<string> Followers { get; set; } = ["in"];

    public Token Current => Peek(0);

    public Token Previous => tokens[Position - 1];

    public Token Peek(int ahead) => tokens[Math.Min(Position + ahead, tokens.Count - 1)];

    public Token Take()
    {
        var token = Current;
        if (token.Kind != TokenKind.End)
            Position++;
        return indices.Resolve(token);
    }

    public bool Accept(string mark)
    {
        bool found = Current.Is(mark);
        if (found)
            Position++;
        return found;
    }

    public bool AcceptWord(string word)
    {
        bool found = Current.IsWord(word);
        if (found)
            Position++;
        return found;
    }

    public void Expect(string mark, string advice)
    {
        if (!Accept(mark))
            throw Current.Error($"expected '{mark}' but found {Current.Described}. {advice}");
    }

    public void ExpectWord(string word, string advice)
    {
        if (!AcceptWord(word))
            throw Current.Error($"expected '{word}' but found {Current.Described}. {advice}");
    }

    public Token ExpectName(string advice) =>
        Current.Kind == TokenKind.Name
            ? Take()
            : throw Current.Error($"expected a name but found {Current.Described}. {advice}");

    /// <summary>Whether the <c>(0)</c> of an initial value begins so many tokens on.</summary>
    public bool IsInitial(int ahead) =>
        Peek(ahead).Is("(") && Peek(ahead + 1) is { Kind: TokenKind.Number, Text: "0" } && Peek(ahead + 2).Is(")");

    /// <summary>Takes the <c>(0)</c> of an initial value, if it comes next, and joins it to the name before it.</summary>
    public Token? AcceptInitial(Token name)
    {
        if (!IsInitial(0))
            return null;
        Position += 3;
        return name with { Text = Names.InitialValue(name.Text), End = Previous.End };
    }
}
