namespace Epident.Models;

internal enum NoiseKind
{
    None,
    Normal,
    Relative,
    LogNormal,
    Poisson,
    NegativeBinomial,
}

internal static class NoiseKinds
{
    public static IReadOnlyDictionary<string, NoiseKind> ByName { get; } =
        new Dictionary<string, NoiseKind>
        {
            ["normal"] = NoiseKind.Normal,
            ["relative"] = NoiseKind.Relative,
            ["lognormal"] = NoiseKind.LogNormal,
            ["poisson"] = NoiseKind.Poisson,
            ["negbin"] = NoiseKind.NegativeBinomial,
        };

    public static string Word(this NoiseKind kind) => ByName.First(pair => pair.Value == kind).Key;

    public static bool IsCount(this NoiseKind kind) => kind is NoiseKind.Poisson or NoiseKind.NegativeBinomial;
}
