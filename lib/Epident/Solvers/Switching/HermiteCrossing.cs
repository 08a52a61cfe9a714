namespace Epident.Solvers;

/// <summary>Looks for a change of sign within a step, on the cubic through a guard's values and slopes at both ends.</summary>
internal static class HermiteCrossing
{
    /// <summary>
    /// The fraction of the step to keep, with slopes for a step of length 1. That is up to the root if the sign ends changed,
    /// up to the turning point if the cubic only dips across, and otherwise all of it.
    /// </summary>
    public static double Fraction(bool positive, double start, double startSlope, double end, double endSlope)
    {
        double rise = end - start,
            square = (3 * rise) - (2 * startSlope) - endSlope,
            cube = startSlope + endSlope - (2 * rise);
        bool Changed(double x) => (start + (x * (startSlope + (x * (square + (x * cube))))) > 0) != positive;

        double half = -(square + Math.CopySign(Math.Sqrt((square * square) - (3 * cube * startSlope)), square));
        double changedAt = 1;
        foreach (double turn in (ReadOnlySpan<double>)[half / (3 * cube), startSlope / half])
        {
            if (turn > 0 && turn < changedAt && Changed(turn))
                changedAt = turn;
        }

        if ((end > 0) == positive)
            return changedAt;

        double unchangedAt = 0;
        for (int i = 0; i < 52; i++)
        {
            double middle = (unchangedAt + changedAt) / 2;
            (unchangedAt, changedAt) = Changed(middle) ? (unchangedAt, middle) : (middle, changedAt);
        }

        return changedAt;
    }
}
