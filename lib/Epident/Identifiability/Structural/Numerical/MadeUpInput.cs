using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>Stands in, for simulation, for an input that has no values.</summary>
internal static class MadeUpInput
{
    // The model's unit of time is not known, so the input keeps changing on every scale between these.
    private const double FirstTime = 0.01,
        LastTime = 1000;
    private const int Knots = 61;

    /// <summary>
    /// The input itself if it has values, or else irregular ones between 0.2 and 1, which depend only on its place.
    /// </summary>
    public static Forcing For(Forcing input, int place)
    {
        if (input.HasValues)
            return input;
        var random = new Random(place);
        double[] times =
        [
            .. Enumerable.Range(0, Knots).Select(i => FirstTime * Math.Pow(LastTime / FirstTime, i / (Knots - 1.0))),
        ];
        return new(input.Name, Shape.Linear, times, Array.ConvertAll(times, _ => 0.2 + (0.8 * random.NextDouble())));
    }
}
