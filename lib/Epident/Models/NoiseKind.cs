namespace Epident.Models;

internal enum NoiseKind
{
    None,
    Normal,
    Relative,
    LogNormal,
    Poisson,
    NegativeBinomial,
    Binomial,
    Laplace,
    LogLaplace,
}

/// <summary>How each noise model is written. What it means is in <c>Estimation/Noise/Kinds</c>.</summary>
internal static class NoiseKinds
{
    private static readonly OrderedDictionary<NoiseKind, Notation> Notations = new()
    {
        [NoiseKind.Normal] = new("normal", "sd", "Normal", "SD"),
        [NoiseKind.Relative] = new("relative", "sd", "Normal", "relative SD"),
        [NoiseKind.LogNormal] = new("lognormal", "sd", "LogNormal", "SD of log"),
        [NoiseKind.Poisson] = new("poisson", null, "Poisson", null),
        [NoiseKind.NegativeBinomial] = new("negbin", "k", "NegBin", "size"),
        [NoiseKind.Binomial] = new("binomial", "tested", "Binomial", "trials"),
        [NoiseKind.Laplace] = new("laplace", "b", "Laplace", "scale"),
        [NoiseKind.LogLaplace] = new("loglaplace", "b", "LogLaplace", "scale of log"),
    };

    public static IReadOnlyDictionary<string, NoiseKind> ByName { get; } =
        Notations.ToDictionary(entry => entry.Value.Word, entry => entry.Key);

    public static string Word(this NoiseKind kind) => Notations[kind].Word;

    /// <summary>The usual name of its argument, or null if it takes none.</summary>
    public static string? Argument(this NoiseKind kind) => Notations[kind].Argument;

    /// <summary>The names of the distribution and of its argument, as a paper would print them.</summary>
    public static (string Distribution, string? Argument) InPrint(this NoiseKind kind) =>
        (Notations[kind].Distribution, Notations[kind].Meaning);

    private sealed record Notation(string Word, string? Argument, string Distribution, string? Meaning);
}
