using Epident.Models;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Epident.Estimation;

/// <summary>The level of an interval or a band, and the quantiles that it implies.</summary>
internal static class Levels
{
    public static void Check(double level)
    {
        if (!(level > 0 && level < 1))
            throw new InputException(
                $"The level must lie between 0 and 1, such as 0.95 for 95%, not {ExpressionText.Number(level)}."
            );
    }

    /// <summary>How many standard errors an interval reaches to each side: 1.96 at 95%.</summary>
    public static double NormalReach(double level) => Math.Abs(Normal.InvCDF(0, 1, (1 - level) / 2));

    /// <summary>The same where the standard error is itself estimated, with these degrees of freedom.</summary>
    public static double StudentReach(double level, int spare) => Math.Sqrt(spare * RiseInSquares(level, 1, spare));

    /// <summary>The quantile of the χ² distribution.</summary>
    public static double ChiSquare(double level, int freedom) =>
        Exceeded(level, x => SpecialFunctions.GammaUpperRegularized(freedom / 2.0, x / 2));

    /// <summary>The share of itself by which a sum of squares may rise, by the F test of nonlinear regression.</summary>
    public static double RiseInSquares(double level, int freedom, int spare) =>
        Exceeded(level, rise => SpecialFunctions.BetaRegularized(spare / 2.0, freedom / 2.0, 1 / (1 + rise)));

    // Bisection on the upper tail, since Math.NET's inverses fail to converge at a level such as 1 − 1e-15.
    private static double Exceeded(double level, Func<double, double> tail)
    {
        const int Halvings = 64;
        double lowLog = -200;
        double highLog = 200;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (lowLog + highLog) / 2;
            if (tail(Math.Exp(middle)) > 1 - level)
                lowLog = middle;
            else
                highLog = middle;
        }

        return Math.Exp(highLog);
    }
}
