using System.Numerics;
using System.Runtime.CompilerServices;

namespace Epident.Estimation;

/// <summary>
/// The tree-structured Parzen estimator of Bergstra and others. For each unknown on its own, it fits one kernel density to
/// the best trials so far and one to the rest, and tries the value where the first most exceeds the second.
/// </summary>
internal sealed class ParzenSearch(Objective objective, double tolerance) : Search(objective, tolerance)
{
    private const int Trials = 1000,
        RandomTrials = 20,
        Candidates = 24,
        MostGood = 25;

    // An open side is searched out to a hundred times the start, or a hundredth of it.
    private const double OpenReach = 4.6;

    private readonly double[] losses = new double[Trials],
        ranked = new double[Trials];
    private readonly double[] candidates = new double[Candidates],
        likeGood = new double[Candidates],
        likeRest = new double[Candidates];
    private readonly List<(double Place, int Trial)>[] tried =
    [
        .. objective.Fitted.Select(_ => new List<(double, int)>(Trials)),
    ];
    private readonly Interval[] ranges = new Interval[objective.Fitted.Length];
    private readonly List<TruncatedNormal> good = [],
        rest = [];
    private KeyedRandom random = new(0);

    protected override int EvaluationLimit => Trials;

    protected override void Continue(double loss, double gain, ReadOnlySpan<double> derivatives)
    {
        if (Evaluations == 1)
            Begin();
        losses[Evaluations - 1] = loss;
        losses.CopyTo(ranked, 0);
        Array.Sort(ranked, 0, Evaluations);
        double worstGood = ranked[Math.Min((int)Math.Ceiling(0.25 * Math.Sqrt(Evaluations)), MostGood) - 1];
        for (int i = 0; i < Axes.Length; i++)
        {
            var entry = (Place(i, Trial[i]), Evaluations - 1);
            tried[i].Insert(~tried[i].BinarySearch(entry), entry);
            double next =
                Evaluations < RandomTrials
                    ? ranges[i].Low + (random.NextDouble() * ranges[i].Width)
                    : MostPromising(i, worstGood);
            Trial[i] = IsBounded(i) ? next : Axes[i].Value(next);
        }
    }

    private bool IsBounded(int i) => double.IsFinite(Axes[i].Upper - Axes[i].Lower);

    private double Place(int i, double value) => IsBounded(i) ? value : Axes[i].Coordinate(value);

    // The start carries the fit's seed and the search's number, so it also chooses the random numbers.
    private void Begin()
    {
        random = new(
            Trial.Aggregate(0UL, (key, value) => RandomKeys.Child(key, BitConverter.DoubleToInt64Bits(value)))
        );
        foreach (var (i, axis) in Axes.Index())
        {
            double start = Place(i, Trial[i]);
            ranges[i] = IsBounded(i)
                ? new(axis.Unknown.Lower, axis.Unknown.Upper)
                : new(Math.Max(axis.Lower, start - OpenReach), Math.Min(axis.Upper, start + OpenReach));
            tried[i].Clear();
        }
    }

    private double MostPromising(int i, double worstGood)
    {
        good.Clear();
        rest.Clear();
        foreach (var (place, trial) in tried[i])
            (losses[trial] <= worstGood ? good : rest).Add(new(place, 0, ranges[i].Low, ranges[i].High));
        Widen(good, ranges[i]);
        Widen(rest, ranges[i]);
        for (int k = 0; k < Candidates; k++)
            candidates[k] = good[random.Next(good.Count)].Quantile(random.NextDouble());
        Density(good, likeGood);
        Density(rest, likeRest);

        int best = 0;
        for (int k = 1; k < Candidates; k++)
            best = likeGood[k] * likeRest[best] > likeGood[best] * likeRest[k] ? k : best;
        return candidates[best];
    }

    /// <summary>Makes each kernel as wide as the gap to its farther neighbour, within limits, and adds one for the whole range.</summary>
    private static void Widen(List<TruncatedNormal> kernels, Interval range)
    {
        double narrowest = range.Width / Math.Min(100, kernels.Count + 2);
        for (int k = 0; k < kernels.Count; k++)
        {
            double gap = Math.Max(
                kernels[k].Centre - kernels[Math.Max(k - 1, 0)].Centre,
                kernels[Math.Min(k + 1, kernels.Count - 1)].Centre - kernels[k].Centre
            );
            kernels[k] = kernels[k] with { Sd = Math.Max(gap, narrowest) };
        }

        kernels.Add(new((range.Low + range.High) / 2, range.Width, range.Low, range.High));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Density(List<TruncatedNormal> kernels, double[] result)
    {
        Array.Clear(result);
        foreach (var kernel in kernels)
        {
            double inverse = 1 / kernel.Sd,
                height = inverse / kernel.Mass;
            for (int k = 0; k < Candidates; k += Vector<double>.Count)
            {
                var standard = (new Vector<double>(candidates, k) - new Vector<double>(kernel.Centre)) * inverse;

                // (1 − z²/128)⁶⁴ is within 0.005 of the Gaussian bell, at a fraction of the cost.
                var bell = Vector.MaxNative(Vector<double>.One - (standard * standard * (1 / 128.0)), new(0.01));
                for (int doubling = 0; doubling < 6; doubling++)
                    bell *= bell;
                (new Vector<double>(result, k) + (height * bell)).CopyTo(result, k);
            }
        }
    }
}
