using System.Collections.Concurrent;

namespace Epident.Calibration;

/// <summary>How often the combined check's "trustworthy" is true, and how often it is given where it is due.</summary>
internal sealed record Audit
{
    /// <summary>The least share, in percent, of trusted intervals that must hold the truth, and of well-determined quantities that must be trusted.</summary>
    public const double Target = 90;

    // No method may lose its say to a slow machine.
    private static readonly CheckOptions Options = new() { FindingsOnly = true, Seconds = 120 };

    public int Cases { get; private init; }

    public int Quantities { get; private init; }

    public int Trusted { get; private init; }

    public int TrustedAndTrue { get; private init; }

    public int WellDetermined { get; private init; }

    public int WellDeterminedAndTrusted { get; private init; }

    public double TruePercent => 100.0 * TrustedAndTrue / Trusted;

    public double TrustedPercent => 100.0 * WellDeterminedAndTrusted / WellDetermined;

    public static string Heading =>
        "| Kind | Cases | Quantities | Trusted | Of those, hold the truth | Well determined | Of those, trusted |\n"
        + "| --- | --- | --- | --- | --- | --- | --- |";

    public static Audit Of(AuditKind kind, int cases, int seed) =>
        Sum(
            Partitioner
                .Create(Enumerable.Range(0, cases), EnumerablePartitionerOptions.NoBuffering)
                .AsParallel()
                .Select(number => Of(Case(kind, number, seed)))
        );

    public static AuditCase Case(AuditKind kind, int number, int seed)
    {
        // Neighbouring seeds give Random similar first draws, so they are mixed first.
        byte[] key = System.Text.Encoding.UTF8.GetBytes($"{kind.Name} {seed} {number}");
        return kind.Make(new Random(BitConverter.ToInt32(System.Security.Cryptography.SHA256.HashData(key))));
    }

    public static CheckReport Check(AuditCase one) => one.Model.Check(one.Data, Options, new() { Threads = 1 });

    public static Audit Sum(IEnumerable<Audit> parts)
    {
        List<Audit> all = [.. parts];
        return new()
        {
            Cases = all.Sum(part => part.Cases),
            Quantities = all.Sum(part => part.Quantities),
            Trusted = all.Sum(part => part.Trusted),
            TrustedAndTrue = all.Sum(part => part.TrustedAndTrue),
            WellDetermined = all.Sum(part => part.WellDetermined),
            WellDeterminedAndTrusted = all.Sum(part => part.WellDeterminedAndTrusted),
        };
    }

    public string Row(string name)
    {
        static string Percent(double value) => double.IsNaN(value) ? "–" : $"{value:F1}%";
        return $"| {name} | {Cases:N0} | {Quantities:N0} | {Trusted:N0} | {Percent(TruePercent)} | {WellDetermined:N0} | {Percent(TrustedPercent)} |";
    }

    private static Audit Of(AuditCase one)
    {
        var report = Check(one);
        var trusted = one.Truth.Keys.Where(name => report[name].Finding == Finding.Trustworthy).ToList();
        return new()
        {
            Cases = 1,
            Quantities = one.Truth.Count,
            Trusted = trusted.Count,
            TrustedAndTrue = trusted.Count(name => report[name].Profile!.Value.Contains(one.Truth[name])),
            WellDetermined = one.WellDetermined.Count,
            WellDeterminedAndTrusted = one.WellDetermined.Count(trusted.Contains),
        };
    }
}
