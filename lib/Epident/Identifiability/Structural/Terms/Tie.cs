using Epident.Models;

namespace Epident.StructuralAnalysis;

internal enum TieKind
{
    Exponential,
    Logarithm,
    Root,

    /// <summary>The tangent of half the argument, of which its sine and cosine are both rational functions.</summary>
    Wave,
}

/// <summary>A new variable that stands for a function of others which is not rational.</summary>
/// <param name="Kind">The function.</param>
/// <param name="Argument">Its argument, which is rational in the variables and in earlier ties.</param>
/// <param name="Exponent">The power, for a root.</param>
internal sealed record Tie(TieKind Kind, Expr Argument, Expr? Exponent = null)
{
    /// <summary>The function written out.</summary>
    public Expr Formula =>
        Kind switch
        {
            TieKind.Exponential => Argument.Apply(Op.Exp),
            TieKind.Logarithm => Argument.Apply(Op.Log),
            TieKind.Root => Argument.Graph.Apply(Op.Power, Argument, Exponent!),
            _ => Argument.Apply(Op.Sin) / (Argument.Apply(Op.Cos) + 1),
        };

    /// <summary>
    /// The variable. Its name is its formula, so that a combination which holds it reads as the model language.
    /// </summary>
    public Expr Variable =>
        field ??= Argument.Graph.Symbol(Kind is TieKind.Root or TieKind.Wave ? $"({Formula})" : $"{Formula}");

    /// <summary>The variable's derivative by its argument, which is rational.</summary>
    public Expr Slope =>
        Kind switch
        {
            TieKind.Exponential => Variable,
            TieKind.Logarithm => 1 / Argument,
            TieKind.Root => Exponent! * Variable / Argument,
            _ => 0.5 * ((Variable * Variable) + 1),
        };

    /// <summary>The argument at which the variable has a value, or NaN if no real one does.</summary>
    public double Inverse(double value) =>
        Kind switch
        {
            TieKind.Exponential => Math.Log(value),
            TieKind.Logarithm => Math.Exp(value),
            TieKind.Root => value < 0 ? double.NaN : Math.Pow(value, 1 / Exponent!.Evaluate(_ => 0)),
            _ => 2 * Math.Atan(value),
        };
}
