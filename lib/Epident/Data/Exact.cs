namespace Epident.Data;

/// <summary>Arithmetic on numbers that were written in decimal.</summary>
internal static class Exact
{
    /// <summary>In decimal where that can hold both, so that 2.3 - 1.3 is the whole number that the file means.</summary>
    public static double Difference(double later, double earlier)
    {
        bool fitsDecimal = Math.Abs(later) + Math.Abs(earlier) is > 1e-6 and < 1e14;
        return fitsDecimal && earlier != 0 ? (double)((decimal)later - (decimal)earlier) : later - earlier;
    }
}
