using Epident.Models;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Epident.Estimation;

/// <summary>What the noise models of whole numbers share. Their terms are in the saddle-point form of Loader (2000), which stays exact for large counts.</summary>
internal abstract class CountNoise : NoiseModel
{
    /// <summary>Beyond this a count is normal, and a negative binomial's k makes it Poisson, to the width of a line.</summary>
    protected const double Large = 1e6;

    // Above 2^53, a double cannot hold every whole number.
    private const double LargestMean = 1e15;

    public override bool IsCount => true;

    public override double Constant(double y) => y > 0 ? SpecialFunctions.GammaLn(y + 1) - (y * Math.Log(y)) + y : 0;

    public override string? Refusal(double y, double argument) =>
        y >= 0 ? null : "a count cannot be negative. Leave it blank, or choose another noise model.";

    public override bool AllowsMean(double mean, double argument) => mean is >= HairBelowZero and <= LargestMean;

    /// <summary>The smallest count whose cumulative probability reaches the share, by bisection.</summary>
    public override double Quantile(double mean, double argument, double share)
    {
        if (mean <= 0)
            return 0;
        double sd = Deviation(mean, argument);
        if (IsNearlyNormal(mean, argument))
            return Math.Round(Normal.InvCDF(mean, sd, share));

        // Chebyshev's inequality gives the upper end. The largest whole numbers have no halfway point.
        double below = -1;
        double enough = Math.Ceiling(mean + (sd / Math.Sqrt(1 - share)));
        while (enough - below > Math.Max(1, 1e-12 * enough))
        {
            double middle = Math.Floor((below + enough) / 2);
            if (Cumulative(middle, mean, argument) >= share)
                enough = middle;
            else
                below = middle;
        }

        return enough;
    }

    protected static Expr CountTimesLogRatio(Expr y, Expr mean) =>
        y.IfPositive(y * (y / mean).Apply(Op.Log), y.Graph.Zero);

    protected abstract double Cumulative(double count, double mean, double argument);

    protected abstract bool IsNearlyNormal(double mean, double argument);
}
