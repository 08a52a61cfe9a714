namespace Epident;

/// <summary>What perfect data say about a quantity, from worst to best.</summary>
public enum Verdict
{
    /// <summary>A continuum of values gives the same data.</summary>
    Unidentifiable,

    /// <summary>Finitely many values give the same data. Whether there is only one was not decided.</summary>
    AtLeastLocal,

    /// <summary>
    /// Finitely many values give the same data, and more than one. The others may be negative or complex.
    /// </summary>
    Local,

    /// <summary>Only one value gives the data.</summary>
    Global,
}

internal static class VerdictText
{
    public static string Label(this Verdict verdict) =>
        verdict == Verdict.AtLeastLocal ? "at-least-local" : verdict.ToString().ToLowerInvariant();
}
