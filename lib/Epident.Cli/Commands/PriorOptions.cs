using System.CommandLine;
using System.Text.RegularExpressions;
using Epident.Models;

namespace Epident.Cli.Commands;

/// <summary>Reads priors such as <c>beta=gamma(2, 4)</c>.</summary>
internal static partial class PriorOptions
{
    private static readonly string Forms = string.Join(", ", WrittenPrior.Forms.Keys.Select(WrittenPrior.Form));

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
            double[] arguments = Array.ConvertAll(parts["arguments"].Value.Split(','), part =>
                ModelOptions.ParseNumber(part) ?? double.NaN
            );
            var prior = (arguments.Any(double.IsNaN) ? null : Prior.From(new(parts["kind"].Value, arguments)))
                ?? throw new InputException(
                    $"--prior cannot be '{text}'. Write a name, an equals sign and one of {Forms}, as in --prior \"beta=gamma(2, 4)\"."
                );
            return parts["name"].Success
                ? before.WithPrior(parts["name"].Value.Trim(), prior)
                : before.WithPrior(prior);
        });

    [GeneratedRegex(@"^(?:(?<name>[^=]+)=)?\s*(?<kind>\w+)\s*\((?<arguments>[^()]*)\)\s*$")]
    private static partial Regex Form();
}
