using Epident.Estimation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Epident;

/// <summary>
/// Whether the chains agree about one quantity, and how much they say about it, as Vehtari, Gelman, Simpson, Carpenter and
/// Bürkner (2021) define it. Every figure is NaN if the draws are all equal, or if one is not finite.
/// </summary>
public sealed class Convergence
{
    internal const double MostRHat = 1.01,
        LeastEss = 400;

    /// <param name="draws">Chain after chain.</param>
    /// <param name="chains">How many chains they come from.</param>
    internal Convergence(double[] draws, int chains)
    {
        double[] sorted = [.. draws];
        Array.Sort(sorted);
        if (!double.IsFinite(sorted[0] + sorted[^1]) || sorted[0] == sorted[^1])
        {
            RHat = BulkEss = TailEss = Psrf = double.NaN;
            return;
        }

        double Quantile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);
        double[] halves = Halves(draws, chains),
            scores = NormalScores(halves.Length);
        double median = Quantile(0.5);
        double TailSize(double end) =>
            new ChainMoments(Array.ConvertAll(halves, draw => draw <= end ? 1.0 : 0), 2 * chains).EffectiveSize();

        var bulk = new ChainMoments(RankNormalised([.. halves], scores), 2 * chains);
        var folded = new ChainMoments(
            RankNormalised(Array.ConvertAll(halves, draw => Math.Abs(draw - median)), scores),
            2 * chains
        );
        (RHat, BulkEss) = (Math.Max(bulk.ScaleReduction, folded.ScaleReduction), bulk.EffectiveSize());
        (TailEss, Psrf) = (
            Math.Min(TailSize(Quantile(0.05)), TailSize(Quantile(0.95))),
            new ChainMoments([.. draws], chains).ScaleReduction
        );
    }

    /// <summary>The rank-normalised split R-hat, of the draws or of their distances from the median, whichever is larger.</summary>
    public double RHat { get; }

    /// <summary>How many independent draws would say as much about the middle of the distribution.</summary>
    public double BulkEss { get; }

    /// <summary>The same for the 5% and 95% quantiles, whichever is smaller.</summary>
    public double TailEss { get; }

    /// <summary>The classical potential scale reduction factor: whole chains, no ranks, and no correction for degrees of freedom.</summary>
    public double Psrf { get; }

    /// <summary>Whether R-hat is at most 1.01 and both effective sizes are at least 400.</summary>
    public bool Converged => RHat <= MostRHat && BulkEss >= LeastEss && TailEss >= LeastEss;

    // A chain of odd length loses its middle draw.
    private static double[] Halves(double[] draws, int chains)
    {
        int length = draws.Length / chains,
            half = length / 2;
        return length % 2 == 0 ? draws : [.. draws.Where((_, index) => index % length != half)];
    }

    private static double Score(double rank, int count) => Normal.InvCDF(0, 1, (rank - 0.375) / (count + 0.25));

    private static double[] NormalScores(int count) =>
        [.. Enumerable.Range(1, count).Select(rank => Score(rank, count))];

    // Sorts the draws in place. Ties share their mean rank.
    private static double[] RankNormalised(double[] draws, double[] scores)
    {
        int[] order = [.. Enumerable.Range(0, draws.Length)];
        Array.Sort(draws, order);
        double[] result = new double[draws.Length];
        for (int first = 0, end; first < draws.Length; first = end)
        {
            for (end = first + 1; end < draws.Length && draws[end] == draws[first]; )
                end++;
            double score =
                (end - first) % 2 == 1 ? scores[(first + end) / 2] : Score((first + end + 1) / 2.0, draws.Length);
            for (int tied = first; tied < end; tied++)
                result[order[tied]] = score;
        }

        return result;
    }
}
