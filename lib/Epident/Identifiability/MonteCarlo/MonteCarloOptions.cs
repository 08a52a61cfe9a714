using System.Text.Json.Serialization;

namespace Epident.Identifiability;

/// <summary>The arguments of a Monte Carlo study. Saved files hold them under these names.</summary>
internal sealed record MonteCarloOptions(IReadOnlyList<double> Times, int Replicates, int Seed)
{
    public double? Noise { get; init; }

    public Loss? Loss { get; init; }

    public Optimizer Optimizer { get; init; }

    public bool NoiseOnIncrements { get; init; }

    public int FirstReplicate { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Chance Chance { get; init; }
}
