using Epident.Calibration;

namespace Epident.Tests.Identifiability;

/// <summary>A small version of the calibration program's audit of the combined check.</summary>
public class AuditTests
{
    [Fact]
    public void WhatIsWellDeterminedIsTrustedAndWhatIsTrustedIsTrue()
    {
        var audit = Audit.Of(Kind("Right noise"), cases: 24, seed: 1);
        Assert.InRange(audit.TrustedPercent, Audit.Target, 100);

        // The quantities of one case stray together, so 24 cases leave a standard error of 4 points about the level of 95.
        Assert.InRange(audit.TruePercent, 83, 100);
    }

    [Fact]
    public void RunningTotalsAreNeverTrusted() =>
        Assert.Equal(0, Audit.Of(Kind("Running totals"), cases: 8, seed: 1).Trusted);

    private static AuditKind Kind(string name) => AuditKind.RightEquations.Single(kind => kind.Name == name);
}
