namespace Epident.Calibration;

internal static class Chance
{
    /// <summary>Uniform on a logarithmic scale.</summary>
    public static double Between(this Random random, double least, double most) =>
        least * Math.Pow(most / least, random.NextDouble());

    public static T OneOf<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
