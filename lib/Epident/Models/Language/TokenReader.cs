namespace Epident.Models;

/// <summary>A position in one line's tokens.</summary>
internal sealed class TokenReader(List<Token> tokens)
{
    private int position;

    public Token Current => Peek(0);

    public Token Previous => tokens[position - 1];

    public Token Peek(int ahead) => tokens[Math.Min(position + ahead, tokens.Count - 1)];

    public Token Take()
    {
        var token = Current;
        if (token.Kind != TokenKind.End)
            position++;
        return token;
    }

    public bool Accept(string mark)
    {
        bool found = Current.Is(mark);
        if (found)
            position++;
        return found;
    }

    public void Expect(string mark, string advice)
    {
        if (!Accept(mark))
            throw Current.Error($"expected '{mark}' but found {Current.Described}. {advice}");
    }

    public Token ExpectName(string advice) =>
        Current.Kind == TokenKind.Name
            ? Take()
            : throw Current.Error($"expected a name but found {Current.Described}. {advice}");

    /// <summary>Takes the <c>(0)</c> of an initial value, if it comes next, and joins it to the name before it.</summary>
    public Token? AcceptInitial(Token name)
    {
        if (!(Current.Is("(") && Peek(1) is { Kind: TokenKind.Number, Text: "0" } && Peek(2).Is(")")))
            return null;
        position += 3;
        return name with { Text = Names.InitialValue(name.Text), End = Previous.End };
    }
}
