namespace Epident.Calibration;

/// <summary>A model and data to check, with the truth behind the data.</summary>
/// <param name="Model">What is fitted.</param>
/// <param name="Data">What it is fitted to.</param>
/// <param name="Truth">The true value of each quantity to judge.</param>
/// <param name="WellDetermined">Those of them that a right model determines well from such data.</param>
internal sealed record AuditCase(
    Model Model,
    Observations Data,
    IReadOnlyDictionary<string, double> Truth,
    IReadOnlyList<string> WellDetermined
);
