using System.CommandLine;
using System.Text.RegularExpressions;

namespace Epident.Cli.Commands;

/// <summary>Reads priors such as <c>beta=gamma(2, 4)</c>.</summary>
internal static partial class PriorOptions
{
    private const string Forms =
        "uniform(low, high), normal(mean, sd), lognormal(median, sd), gamma(shape, rate), beta(a, b) or centred(SDs to each bound)";

    public static Option<string[]> Priors { get; } =
        new("--prior")
        {
            HelpName = "name=prior",
            Description = $"A prior: {Forms}. Without a name, it is for every other unknown. Repeatable.",
        };

    public static Loss Apply(ParseResult parsed, Loss loss) =>
        (parsed.GetValue(Priors) ?? []).Aggregate(loss, (before, text) =>
        {
            var parts = Form().Match(text).Groups;
            var prior = (
                parts["kind"].Value,
                Array.ConvertAll(parts["arguments"].Value.Split(','), ModelOptions.ParseNumber)
            ) switch
            {
                ("uniform", [{ } low, { } high]) => Prior.Uniform(low, high),
                ("normal", [{ } mean, { } sd]) => Prior.Normal(mean, sd),
                ("lognormal", [{ } median, { } sd]) => Prior.LogNormal(median, sd),
                ("gamma", [{ } shape, { } rate]) => Prior.Gamma(shape, rate),
                ("beta", [{ } a, { } b]) => Prior.Beta(a, b),
                ("centred", [{ } deviations]) => Prior.BoundCentred(deviations),
                _ => throw new InputException(
                    $"--prior cannot be '{text}'. Write a name, an equals sign and {Forms}, as in --prior \"beta=gamma(2, 4)\"."
                ),
            };
            return parts["name"].Success
                ? before.WithPrior(parts["name"].Value.Trim(), prior)
                : before.WithPrior(prior);
        });

    [GeneratedRegex(@"^(?:(?<name>[^=]+)=)?\s*(?<kind>\w+)\s*\((?<arguments>[^()]*)\)\s*$")]
    private static partial Regex Form();
}
