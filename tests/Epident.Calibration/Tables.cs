namespace Epident.Calibration;

/// <summary>Prints each table in Markdown, and says whether it meets its target.</summary>
internal static class Tables
{
    private const int Seed = 1;
    private const double FalseAlarms = 0.01;

    public static bool PrintCoverage(int outbreaks)
    {
        const string Heading =
            "| Study | Noise | Profile | Wald | Bootstrap | Failed |\n| --- | --- | --- | --- | --- | --- |";

        // Among so many figures one can stray by chance. It is printed all the same, and settled by a larger sample that includes it.
        bool passed = true;
        Console.WriteLine($"Well determined\n\n{Heading}");
        foreach (var study in Study.WellDetermined)
            passed &=
                PrintRow(study, outbreaks, study.Name)
                || PrintRow(study, 5 * outbreaks, $"The same, {5 * outbreaks:N0} outbreaks");

        Console.WriteLine($"\nWhere methods break down\n\n{Heading}");
        foreach (var study in Study.BeforeThePeak.Append(Study.WrongNoise))
            PrintRow(study, outbreaks / 2, study.Name);
        return passed;
    }

    public static bool PrintRanks(int outbreaks)
    {
        bool passed = true;
        var samplers = Enum.GetValues<Sampler>();
        Console.WriteLine(
            $"| Sampler | p for {string.Join(" / ", Ranks.Quantities)} | Ranks of the log-likelihood, in eighths |\n| --- | --- | --- |"
        );
        foreach (var sampler in samplers)
        {
            var ranks = Ranks.Of(sampler, outbreaks / 2, Seed);
            Console.WriteLine(
                $"| `{sampler}` | {string.Join(" / ", ranks.PValues.Select(p => $"{p:F2}"))} | {string.Join(' ', ranks.Counts[^1])} |"
            );
            passed &= ranks.PValues.Min() > FalseAlarms / (samplers.Length * Ranks.Quantities.Length);
        }

        return passed;
    }

    public static bool PrintAudit(int outbreaks)
    {
        Audit Print(AuditKind kind)
        {
            var audit = Audit.Of(kind, kind.Weight * outbreaks / 20, Seed);
            Console.WriteLine(audit.Row(kind.Name));
            return audit;
        }

        Console.WriteLine($"The combined check\n\n{Audit.Heading}");
        var all = Audit.Sum(AuditKind.RightEquations.Select(Print));
        Console.WriteLine(all.Row("**All**"));
        Console.WriteLine($"\nWith wrong equations\n\n{Audit.Heading}");
        foreach (var kind in AuditKind.WrongEquations)
            Print(kind);
        return all.TruePercent >= Audit.Target && all.TrustedPercent >= Audit.Target;
    }

    private static bool PrintRow(Study study, int outbreaks, string name)
    {
        static string Cells(double[] values) => string.Join(" / ", values.Select(value => $"{value:F1}"));
        var coverage = Coverage.Of(study, outbreaks, Seed);
        Console.WriteLine(
            $"| {name} | {study.Noise} | {Cells(coverage.Profile)} | {Cells(coverage.Wald)} | {Cells(coverage.Bootstrap)} | {coverage.Failed} |"
        );
        return Array.TrueForAll(coverage.Profile, percent => percent is >= 93 and <= 97);
    }
}
