namespace Epident.Storage;

/// <summary>A profile band in columns, with the fit that it starts from.</summary>
internal sealed record BandRecord(
    FitResult Fit,
    ProfileOptions Options,
    string Name,
    double[] Times,
    double[] Estimates,
    double[] Low,
    double[] High,
    IReadOnlyList<string> Warnings
) : Document
{
    public static BandRecord Of(ProfileBand band) =>
        new(
            band.Fit,
            band.Options,
            band.Name,
            [.. band.Times],
            [.. band.Estimates],
            [.. band.Intervals.Select(interval => interval.Low)],
            [.. band.Intervals.Select(interval => interval.High)],
            band.Warnings
        );
}
