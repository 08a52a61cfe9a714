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
    Input,
    Curve,
    Jump,
    Steady,
    Prior,
}

/// <summary>How a curve or an input runs between its points.</summary>
internal enum Shape
{
    Step,
    Linear,
    Smooth,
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

/// <summary>
/// One line of a model as it was typed, which is a pattern, or one member of those that it stands for. <c>Name</c> is what it
/// defines, or a flow's arrow.
/// </summary>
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

    /// <summary>The states that start at rest.</summary>
    public IReadOnlyList<Token> Steady { get; init; } = [];

    /// <summary>A prior's name and its arguments.</summary>
    public (string Word, IReadOnlyList<Formula> Arguments)? Prior { get; init; }

    /// <summary>When a jump happens.</summary>
    public IReadOnlyList<Formula> Times { get; init; } = [];

    /// <summary>The times of a curve's or an input's points.</summary>
    public IReadOnlyList<double> Knots { get; init; } = [];

    /// <summary>An input's value at each knot, if the text has them.</summary>
    public IReadOnlyList<double> Readings { get; init; } = [];

    public Shape Shape { get; init; }

    /// <summary>A pattern's values, if it declares any: one for all members, or one for each.</summary>
    public IReadOnlyList<Formula> Values { get; init; } = [];

    /// <summary>The file named by <c>= from "…"</c>, and the word <c>from</c>.</summary>
    public (Token Word, Token Path)? Source { get; init; }

    /// <summary>The line that it came from.</summary>
    public Pattern? Pattern { get; init; }

    /// <summary>The labels that it was read with, one for each of its pattern's variables.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    public IEnumerable<Formula> Formulas =>
        new[] { Value, Lower, Upper, NoiseArgument }.OfType<Formula>().Concat(Times).Concat(Prior?.Arguments ?? []);
}
