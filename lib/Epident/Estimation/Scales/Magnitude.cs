using System.Collections.Immutable;

namespace Epident.Estimation;

/// <summary>The rough size of an expression: a number times powers of sizes that are still to be found.</summary>
/// <param name="Log">The logarithm of that number.</param>
/// <param name="Powers">The power of each size, by its position in a <see cref="Balance"/>.</param>
internal sealed record Magnitude(double Log, ImmutableSortedDictionary<int, double> Powers)
{
    public static Magnitude One { get; } = new(0, ImmutableSortedDictionary<int, double>.Empty);

    public bool IsKnown => Powers.IsEmpty;

    /// <summary>Null for zero, which has no order of magnitude, and for what is not finite.</summary>
    public static Magnitude? Of(double value) => double.IsNormal(value) ? FromLog(Math.Log(Math.Abs(value))) : null;

    public static Magnitude FromLog(double log) => One with { Log = log };

    public static Magnitude Sought(int position) => One with { Powers = One.Powers.Add(position, 1) };

    public Magnitude Times(Magnitude other, double power = 1)
    {
        var powers = Powers;
        foreach (var (position, own) in other.Powers)
        {
            double sum = powers.GetValueOrDefault(position) + (power * own);
            powers = sum == 0 ? powers.Remove(position) : powers.SetItem(position, sum);
        }

        return new(Log + (power * other.Log), powers);
    }

    public double LogAt(double[] logSizes) => Log + Powers.Sum(power => power.Value * logSizes[power.Key]);
}
