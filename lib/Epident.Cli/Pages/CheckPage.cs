using Epident.Display;

namespace Epident.Cli.Pages;

/// <summary>A combined check as one page that needs no other file.</summary>
internal static class CheckPage
{
    public static string Render(CheckReport report, string subject)
    {
        var fit = report.Fit;
        string source = report.IsPlan
            ? "The model's values are taken as the truth. The profiles and the posterior are for the synthetic data set below, which of all the Monte Carlo study's is closest to that truth."
            : "";
        var timings = report.Methods.Select(method => new
        {
            Method = method.Name,
            Seconds = Math.Round(method.Seconds, 2),
            Outcome = method.Problem ?? "Finished.",
        });
        (string Title, View Content)[] sections =
        [
            (
                "The answer",
                View.Of(
                    CheckView.Answer(report),
                    CheckView.Curves(report),
                    CheckView.Advice(report),
                    report.Precision,
                    View.Warnings(report.Warnings)
                )
            ),
            ("The methods side by side", View.Of(CheckView.Evidence(report), fit is null ? null : report.Plot())),
            (
                "The fit",
                fit is null
                    ? View.Empty
                    : View.Of(source, fit.Summary, View.Notes(fit.Data.Notes), fit.Plot(), fit.PlotResiduals())
            ),
            (
                "Profiles",
                report.Profiles is { } profiles
                    ? View.Of(View.Notes(profiles.Curves.Select(curve => curve.Description)), profiles.Plot())
                    : View.Empty
            ),
            ("Structural identifiability", View.Of(report.Structural)),
            ("The model", View.Of(report.Model, new View($"<pre>{Html.Escape(report.Model.Text.Trim())}</pre>", ""))),
            ("What ran", View.Of(Table.Of(timings), $"Seed {report.Options.Seed}.")),
        ];
        var shown = sections.Where(section => section.Content.Html.Length > 0).Index().ToList();
        return PageFrame.Alone(
            $"Check of {subject}",
            $"""
            <nav>{string.Concat(
                shown.Select(section => $"<a href=\"#part{section.Index}\">{section.Item.Title}</a>")
            )}</nav>
            <main>
            <h1>Can the parameters be learned from these data?</h1>
            <p>{Html.Escape(subject)}</p>
            {string.Join(
                '\n',
                shown.Select(section =>
                    $"<h2 id=\"part{section.Index}\">{section.Item.Title}</h2><div class=\"output\">{Html.Output(section.Item.Content.Html)}</div>"
                )
            )}
            </main>
            """
        );
    }
}
