using System.Text.Json.Serialization;
using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>The arguments of a bootstrap. Saved files hold them under these names.</summary>
internal sealed record BootstrapOptions(int Replicates, int Starts, double Level, int Seed)
{
    private const long MostEstimates = 100_000_000;
    private const int MostStarts = 10_000;

    public string? Noise { get; init; }

    public bool? NoiseOnIncrements { get; init; }

    public Optimizer Optimizer { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Chance Chance { get; init; }

    public void Check(FitProblem problem)
    {
        if (problem.IsAllZero)
            throw new InputException(
                "Every value in the data is zero, so data made from the fit would show no spread. Check the data, or use a profile for the limits that zeros set."
            );
        Levels.Check(Level);
        long most = MostEstimates / (problem.Model.Unknowns.Count + problem.Model.Derived.Count + 3);
        if (Replicates < 2 || Replicates > most)
            throw new InputException(
                $"The number of replicates must be between 2 and {most} for this model, not {Replicates}: all the estimates are kept in memory."
            );
        if (Starts is < 1 or > MostStarts)
            throw new InputException(
                $"The number of starts for each replicate must be between 1 and {MostStarts}, not {Starts}."
            );
        if (problem.Objective.Fitted.Length == 0)
            throw new InputException(
                "Nothing observed depends on an unknown, so there is nothing to bootstrap. Declare one with param."
            );
    }
}
