namespace Epident.Identifiability;

/// <summary>
/// A penalty that draws a quantity towards a target. Wherever such a search ends, no point with the same value of the quantity
/// has a lower loss, so it ends on the profile even if it misses the target.
/// </summary>
/// <param name="Quantity">Its position in the set.</param>
/// <param name="Target">The value wanted.</param>
/// <param name="Reach">A miss of this size costs <paramref name="Cost"/>.</param>
/// <param name="Cost">In units of the loss.</param>
internal sealed record Pull(int Quantity, double Target, double Reach, double Cost)
{
    /// <summary>Adds the penalty to a loss, its gradient and its information.</summary>
    public void Add(ReadOnlySpan<double> quantity, Span<double> sums)
    {
        // Far from zero the miss is measured on a log scale, where rates and forecasts are nearly linear in a search's steps.
        double weight = Math.Sqrt(2 * Cost) * double.Hypot(Target, Reach) / Reach;
        double miss = weight * (Math.Asinh(quantity[0] / Reach) - Math.Asinh(Target / Reach)),
            slope = weight / double.Hypot(quantity[0], Reach);
        sums[0] += 0.5 * miss * miss;
        for (int i = 1, next = quantity.Length; i < quantity.Length; i++)
        {
            sums[i] += miss * slope * quantity[i];
            for (int j = 1; j <= i; j++)
                sums[next++] += slope * quantity[i] * (slope * quantity[j]);
        }
    }
}

/// <summary>The best fit found with a quantity at one value. A failed one has a loss of NaN.</summary>
internal sealed record Spot(double Value, double Loss, double[] Point)
{
    /// <summary>False if its search did not converge, so that the profile may lie lower.</summary>
    public bool IsSettled { get; init; } = true;

    public bool Failed => double.IsNaN(Loss);

    public static Spot Better(Spot a, Spot b) => a.Failed || b.Loss < a.Loss ? b : a;
}

/// <summary>One search to run, with the unknowns in <paramref name="held"/> kept at their starting values.</summary>
internal sealed class HeldFit(double[] start, int[] held, Pull? pull = null)
{
    public double[] Start => start;

    public int[] Held => held;

    public Pull? Pull => pull;

    public int Patience { get; set; } = int.MaxValue;

    /// <summary>Set for a search from a distant start.</summary>
    public Estimation.Scouting? Scouting { get; set; }

    /// <summary>Where it ended. The value is that of the pulled quantity, or of the first held unknown.</summary>
    public Spot End { get; set; } =
        new(pull?.Target ?? (held.Length > 0 ? start[held[0]] : double.NaN), double.NaN, start);
}
