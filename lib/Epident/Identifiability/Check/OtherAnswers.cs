namespace Epident.Identifiability;

/// <summary>Finds values that are clearly not the estimates, and fit as well: a structural twin, or another piece of a profile.</summary>
internal sealed class OtherAnswers(Evidence evidence)
{
    // Twins closer than this are one answer for any practical purpose.
    private const double Distinct = 0.01;

    public double? Of(CheckRow row)
    {
        if (TwinOf(row) is { } twin)
            return twin[row.Name];
        return OtherPiece(row) is { } best ? row.Curve!.Values[best] : null;
    }

    /// <summary>The unknowns that differ in the other answer. All come from one solution, which those of separate rows might not.</summary>
    public IEnumerable<KeyValuePair<string, double>> Whole(CheckRow row)
    {
        var values = TwinOf(row)?.Values ?? row.Curve!.Points[OtherPiece(row)!.Value].Values;
        return values.Where(pair => Differ(pair.Value, evidence.Fit![pair.Key]));
    }

    private static bool Differ(double other, double own) => Math.Abs(other - own) > Distinct * Math.Abs(other);

    private Twin? TwinOf(CheckRow row) =>
        evidence.PossibleTwins.FirstOrDefault(twin =>
            twin.Values.TryGetValue(row.Name, out double value) && Differ(value, evidence.Twins!.Original[row.Name])
        );

    /// <summary>The best point of another piece. Where the estimate's own piece is wide, the lack of data is the larger fault.</summary>
    private int? OtherPiece(CheckRow row)
    {
        if (row.Curve is not { Pieces.Count: > 1 } curve)
            return null;
        double widest = 2 * evidence.Options.Precision * row.Yardstick;
        if (!curve.Pieces.Any(piece => piece.Contains(curve.Estimate) && piece.Width <= widest))
            return null;

        var others = curve.Pieces.Where(piece => !piece.Contains(curve.Estimate)).ToList();
        return Enumerable
            .Range(0, curve.Values.Count)
            .Where(i => others.Exists(piece => piece.Contains(curve.Values[i])))
            .Cast<int?>()
            .MinBy(i => curve.Rises[i!.Value]);
    }
}
