namespace Epident.Storage;

/// <summary>Profiles, with the fit that they start from.</summary>
internal sealed record ProfileRecord(
    FitResult Fit,
    ProfileOptions Options,
    double Threshold,
    IReadOnlyDictionary<string, CurveRecord> Profiles,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<string> Doubts
) : Document
{
    public static ProfileRecord Of(ProfileResult profiles) =>
        new(
            profiles.Fit,
            profiles.Options,
            profiles.Threshold,
            profiles.Curves.ToDictionary(curve => curve.Name, CurveRecord.Of),
            profiles.Warnings,
            profiles.Doubts
        );
}

/// <summary>One quantity's profile. <see cref="ProfileCurve"/> explains each field.</summary>
internal sealed record CurveRecord(
    double Estimate,
    IReadOnlyList<Interval> Pieces,
    ProfileEnd LowEnd,
    ProfileEnd HighEnd,
    ProfileShape Shape,
    IReadOnlyList<string> Companions,
    string Description,
    double Threshold,
    double[] Values,
    double[] Rises,
    PointsRecord Points,
    int[] Stretches,
    bool OnGrid,
    bool Settled
)
{
    public static CurveRecord Of(ProfileCurve curve) =>
        new(
            curve.Estimate,
            curve.Pieces,
            curve.LowEnd,
            curve.HighEnd,
            curve.Shape,
            curve.Companions,
            curve.Description,
            curve.Threshold,
            [.. curve.Values],
            [.. curve.Rises],
            PointsRecord.Of(curve.Points),
            [.. curve.Stretches],
            curve.IsOnGrid,
            curve.IsSettled
        );
}
