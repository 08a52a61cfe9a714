namespace Epident.Display;

/// <summary>The combined check: its answer first, then the evidence. The command line prints the same text.</summary>
internal static class CheckView
{
    public static View Of(CheckReport report) =>
        View.Of(
            Answer(report),
            Curves(report),
            Evidence(report),
            Advice(report),
            report.Precision?.Plot(),
            View.Warnings(report.Warnings)
        );

    public static View Answer(CheckReport report) =>
        View.Of(
            View.Paragraph(
                report.Conclusion,
                report is { Finding: Finding.Trustworthy, IsTooNarrowForChance: false }
                    ? "ep-answer ep-yes"
                    : "ep-answer"
            ),
            TableView.Of(
                null,
                ["Quantity", report.IsPlan ? "True value" : "Estimate", "Finding"],
                [
                    .. report.Rows.Select(row =>
                        new TableCell[]
                        {
                            new(row.Name),
                            new(row.Estimate),
                            new(
                                row.Sentence,
                                row.Finding is Finding.NoEffect or Finding.Undecided
                                    ? null
                                    : row.Finding == Finding.Trustworthy
                            ),
                        }
                    ),
                ]
            )
        );

    public static Plotly.NET.GenericChart? Curves(CheckReport report) =>
        report.Model.Definition.Curves.Count > 0 ? report.Profiles?.PlotCurves() : null;

    public static View Evidence(CheckReport report)
    {
        static string Shown(Interval? interval) => interval?.ToString() ?? "–";
        string[] headings =
        [
            "Quantity",
            "Structural",
            "Fisher error",
            "Strongest correlation",
            "Profile",
            report.IsPlan ? "Monte Carlo" : "Bootstrap",
            "ARE %",
            "HPDI",
        ];
        var rows = report
            .Rows.Where(row => row.Finding != Finding.NoEffect)
            .Select(row =>
                new TableCell[]
                {
                    new(row.Name),
                    new(row.Structural?.Label() ?? "–"),
                    new(row.StandardError),
                    new(
                        row.CorrelatedWith is { } other
                            ? $"{ValueText.Number(Math.Round(row.Correlation, 3))} with {other}"
                            : "–"
                    ),
                    new(row.Curve is { } curve ? string.Join(" or ", curve.Pieces) : "–"),
                    new(Shown(row.Spread)),
                    new(row.Are),
                    new(Shown(row.Hpdi) + (row is { Hpdi: not null, HpdiConverged: false } ? " (not converged)" : "")),
                }
            );
        return View.Of(
            TableView.Of(
                $"What each method says, with {ValueText.Number(100 * report.Options.Level)}% intervals",
                headings,
                [.. rows]
            ),
            Points("Where the methods disagree", report.Disagreements)
        );
    }

    public static View Advice(CheckReport report) => Points("What to do next", report.Advice);

    private static View Points(string caption, IReadOnlyList<string> points) =>
        points.Count == 0
            ? View.Empty
            : View.Of(
                View.Paragraph(caption, "ep-caption"),
                new View(
                    $"<ul class=\"ep-points\">{string.Concat(points.Select(point => $"<li>{Html.Escape(point)}</li>"))}</ul>",
                    string.Join('\n', points.Select(point => $"- {point}"))
                )
            );
}
