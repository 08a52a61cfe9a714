using MathNet.Numerics.Distributions;

namespace Epident.Estimation;

/// <summary>A normal distribution cut off at two bounds, between which its centre lies.</summary>
internal readonly record struct TruncatedNormal(double Centre, double Sd, double Lower, double Upper)
{
    /// <summary>The share of the whole normal distribution that is kept.</summary>
    public double Mass => Below(Upper) - Below(Lower);

    public double Quantile(double share) =>
        Math.Clamp(Normal.InvCDF(Centre, Sd, Below(Lower) + (share * Mass)), Lower, Upper);

    private double Below(double bound) =>
        Math.Abs(bound - Centre) > 9 * Sd ? (bound > Centre ? 1 : 0) : Normal.CDF(Centre, Sd, bound);
}
