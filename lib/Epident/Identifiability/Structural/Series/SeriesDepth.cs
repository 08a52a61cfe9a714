using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// How many Taylor coefficients stand for a whole output. From generic initial values, one more than there are unknowns
/// is enough. From special ones a term can stay silent for a long time, so the longest silence is added.
/// </summary>
internal static class SeriesDepth
{
    private const int LongestSilence = 1024;

    public static int Of(RationalSystem system, ulong[] point, Budget budget)
    {
        var series = new Taylor<ulong>(system, PrimeField.Instance, point, budget);
        int silence = Enumerable
            .Range(0, system.Steps.Count)
            .Where(step => !system.Steps[step].Steady)
            .Select(step =>
                Enumerable.Range(1, LongestSilence).FirstOrDefault(order => series.Coefficient(step, order) != 0)
            )
            .DefaultIfEmpty()
            .Max();
        return 2 * (system.Involved.Length + silence) + system.States.Length + 8;
    }
}
