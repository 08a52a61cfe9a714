namespace Epident.Models;

internal enum StatementKind
{
    Known,
    Param,
    Let,
    Derive,
    Observe,
    Flow,
    Derivative,
    Initial,
    Infected,
}

/// <summary>An expression as it was written: its names are not yet resolved.</summary>
/// <param name="Expr">The expression.</param>
/// <param name="First">Its first token.</param>
/// <param name="End">The column after its last token.</param>
/// <param name="Uses">Each name in it.</param>
/// <param name="Increases">Each call of <c>increase</c> in it, with its node.</param>
internal sealed record Formula(
    Expr Expr,
    Token First,
    int End,
    IReadOnlyList<Token> Uses,
    IReadOnlyList<(Token Call, Expr Node)> Increases
);

/// <summary>One line of a model. <c>Name</c> is what it defines, or a flow's arrow.</summary>
internal sealed record Statement(StatementKind Kind, Token Name)
{
    public Formula? Value { get; init; }

    public Formula? Lower { get; init; }

    public Formula? Upper { get; init; }

    public Token? From { get; init; }

    public Token? To { get; init; }

    public NoiseKind Noise { get; init; }

    public Formula? NoiseArgument { get; init; }

    public IReadOnlyList<Token> Infected { get; init; } = [];

    public IEnumerable<Formula> Formulas => new[] { Value, Lower, Upper, NoiseArgument }.OfType<Formula>();
}
