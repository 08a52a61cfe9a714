using Epident;
using Epident.Calibration;

// Prints the tables of docs/calibration.md. The exit code is 1 if a well-determined profile or a sampler fails.
const int Seed = 1;
const double FalseAlarms = 0.01;
int outbreaks = 2000;
if (args.Length > 1 || (args is [var given] && !(int.TryParse(given, out outbreaks) && outbreaks >= 100)))
{
    Console.Error.WriteLine("Give the number of outbreaks, at least 100, or nothing for 2000.");
    return 2;
}

bool passed = true;
static string Cells(double[] values) => string.Join(" / ", values.Select(value => $"{value:F1}"));
foreach (
    var (title, studies) in new[]
    {
        ("Well determined", Study.WellDetermined),
        ("Where methods break down", [.. Study.BeforeThePeak, Study.WrongNoise]),
    }
)
{
    Console.WriteLine(
        $"{title}\n\n| Study | Noise | Profile | Wald | Bootstrap | Failed |\n| --- | --- | --- | --- | --- | --- |"
    );
    foreach (var study in studies)
    {
        bool InRange(int count, string name)
        {
            var coverage = Coverage.Of(study, count, Seed);
            Console.WriteLine(
                $"| {name} | {study.Noise} | {Cells(coverage.Profile)} | {Cells(coverage.Wald)} | {Cells(coverage.Bootstrap)} | {coverage.Failed} |"
            );
            return Array.TrueForAll(coverage.Profile, percent => percent is >= 93 and <= 97);
        }

        // Among so many figures one can stray by chance. It is printed all the same, and settled by a larger sample that includes it.
        if (Study.WellDetermined.Contains(study))
            passed &=
                InRange(outbreaks, study.Name) || InRange(5 * outbreaks, $"The same, {5 * outbreaks:N0} outbreaks");
        else
            InRange(outbreaks / 2, study.Name);
    }

    Console.WriteLine();
}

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

return passed ? 0 : 1;
