using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Cli.Pages;
using Epident.Display;

namespace Epident.Cli.Commands;

internal static class CheckCommand
{
    private static readonly CheckOptions Defaults = new();
    private static readonly Argument<string?> DataFile = new("file")
    {
        Description = "A CSV file or an Excel workbook. Without one, give --times.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<string> PlannedTimes = ModelOptions.NewTimes(required: false);
    private static readonly Option<string> Out = new("--out")
    {
        HelpName = "report.html",
        Description = "Also write the report as a page that needs no other file.",
    };
    private static readonly Option<double?> Precision = CommonOptions.Number(
        "--precision",
        "0.25",
        "The precision wanted: half an interval, as a fraction of the estimate."
    );
    private static readonly Option<string[]> Independent = new("--independent")
    {
        HelpName = "name",
        Description =
            "An observable that only grows, but is measured afresh each time and is no running total. Repeatable.",
    };
    private static readonly Option<double?> Seconds = CommonOptions.Number(
        "--seconds",
        "10",
        "The time that each method may take."
    );
    private static readonly Option<int> Replicates = CommonOptions.Count(
        "--replicates",
        Defaults.Replicates,
        "How many data sets the bootstrap or the Monte Carlo study fits."
    );

    public static Command Create()
    {
        var command = new Command(
            "check",
            "Run every method, and say whether the estimates can be trusted and what to do next."
        )
        {
            ModelOptions.File,
            DataFile,
            PlannedTimes,
            Out,
            Precision,
            CommonOptions.Level,
            ModelOptions.Noise,
            Independent,
            Seconds,
            Replicates,
            SearchOptions.Starts,
            ModelOptions.Set,
            ModelOptions.Inputs,
            CommonOptions.Seed,
            CommonOptions.Threads,
            CommonOptions.Json,
        };
        ChanceOptions.AddTo(command);
        DataOptions.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var (modelFile, dataFile, times, page) = (
            parsed.GetRequiredValue(ModelOptions.File),
            parsed.GetValue(DataFile),
            parsed.GetValue(PlannedTimes),
            parsed.GetValue(Out)
        );
        bool hasData = dataFile is not null || (times is null && ModelFiles.IsProblem(modelFile));
        if (hasData == times is not null)
            throw new InputException(
                $"Give {(times is null ? "" : "either ")}a data file to check a fit, or --times FROM:TO:STEP to check a planned study{(times is null ? "" : ", but not both")}."
            );
        var (model, data) = hasData ? ModelOptions.ReadWithData(parsed, dataFile) : (ModelOptions.Read(parsed), null);
        var options = new CheckOptions
        {
            Precision = parsed.GetValue(Precision) ?? Defaults.Precision,
            Level = parsed.GetValue(CommonOptions.Level) ?? Defaults.Level,
            Noise = parsed.GetValue(ModelOptions.Noise),
            Chance = ChanceOptions.Read(parsed),
            Independent = parsed.GetValue(Independent) ?? [],
            Seconds = parsed.GetValue(Seconds) ?? Defaults.Seconds,
            Replicates = parsed.GetValue(Replicates),
            Starts = parsed.GetValue(SearchOptions.Starts),
            Seed = parsed.GetValue(CommonOptions.Seed),
        };
        if (page is not null)
            RequireRoom(page);

        var report = data is null ? model.Check(ModelOptions.ParseTimes(times!), options) : model.Check(data, options);

        var fitting = report.Methods.First(method => method.Name == Identifiability.Evidence.FitMethod);

        // An empty report must not pass for a result, nor replace a good page.
        if (report.Fit is null && fitting is { IsRefusal: true, Problem: { } problem })
            throw new InputException(problem);
        Report.Note(report.Fit?.Data.Notes ?? []);
        if (page is not null)
            WholeFile.Write(
                page,
                CheckPage.Render(
                    report,
                    $"{Path.GetFileName(modelFile)} with {(hasData ? Path.GetFileName(dataFile) ?? "its data" : $"times {times}")}"
                )
            );
        Terminal.Say(
            page is null ? "For the report with its charts, add --out report.html." : $"Open {Path.GetFullPath(page)}"
        );
        return Report.Print(
            parsed,
            [.. report.Warnings.Except(model.Warnings)],
            ToJson(report).With(options.Chance, report.Replicates?.DiedOut ?? 0),
            View.Of(CheckView.Answer(report), CheckView.Evidence(report), CheckView.Advice(report))
        );
    }

    // Before the work, and so that a slip of the hand cannot put a page where the model or the data were.
    private static void RequireRoom(string page)
    {
        if (
            !page.EndsWith(".html", StringComparison.OrdinalIgnoreCase)
            && !page.EndsWith(".htm", StringComparison.OrdinalIgnoreCase)
        )
            throw new InputException($"--out names the page to write, so it must end in .html, not '{page}'.");
        try
        {
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(page))!).FullName;
            if (Directory.Exists(page))
                throw new IOException("It is a folder.");
            File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot write '{page}': {error.Message}", error);
        }
    }

    private static JsonObject ToJson(CheckReport report) =>
        new()
        {
            ["finding"] = Report.Word(report.Finding),
            ["conclusion"] = report.Conclusion,
            ["estimates"] = Report.ByName(report.Rows.Select(row => KeyValuePair.Create(row.Name, row.Estimate))),
            ["quantities"] = Report.ByName(report.Rows.Select(row => row.Name), name => ToJson(report[name])),
            ["disagreements"] = Report.Texts(report.Disagreements),
            ["advice"] = Report.Texts(report.Advice),
            ["precision"] = report.Precision is { } curve
                ? new JsonObject
                {
                    ["lastTimes"] = Report.Numbers(curve.LastTimes),
                    ["margins"] = Report.ByName(curve.Names, name => Report.Numbers(curve[name])),
                }
                : null,
            ["methods"] = new JsonArray([
                .. report.Methods.Select(method => new JsonObject
                {
                    ["name"] = method.Name,
                    ["seconds"] = Math.Round(method.Seconds, 3),
                    ["problem"] = method.Problem,
                }),
            ]),
        };

    private static JsonObject ToJson(CheckRow row)
    {
        static JsonArray? Ends(Interval? interval) => interval is var (low, high) ? Report.Numbers([low, high]) : null;
        return new()
        {
            ["finding"] = Report.Word(row.Finding),
            ["sentence"] = row.Sentence,
            ["structural"] = row.Structural?.Label(),
            ["standardError"] = Report.Number(row.StandardError),
            ["correlation"] = Report.Number(row.Correlation),
            ["correlatedWith"] = row.CorrelatedWith,
            ["profile"] = row is { Profile: not null, Curve: { } curve } ? ProfileCommand.Sides(curve) : null,
            ["spread"] = Ends(row.Spread),
            ["are"] = Report.Number(row.Are),
            ["hpdi"] = Ends(row.Hpdi),
            ["hpdiConverged"] = row.HpdiConverged,
            ["chanceCoverage"] = Report.Number(row.ChanceCoverage),
        };
    }
}
