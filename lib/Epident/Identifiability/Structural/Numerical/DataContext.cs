namespace Epident.StructuralAnalysis;

/// <summary>What the numerical test should cover, where there are data.</summary>
/// <param name="Times">The data's times.</param>
/// <param name="Values">Estimates, to test at in place of the model's values.</param>
internal sealed record DataContext(IReadOnlyList<double> Times, Dictionary<string, double> Values)
{
    public static DataContext None => new([], []);
}
