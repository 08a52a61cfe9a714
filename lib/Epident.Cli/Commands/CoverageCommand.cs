using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Cluster;
using Epident.Identifiability;
using Microsoft.Data.Analysis;

namespace Epident.Cli.Commands;

internal static class CoverageCommand
{
    private static readonly Dictionary<string, IntervalMethod> Methods = Enum.GetValues<IntervalMethod>()
        .ToDictionary(method => Report.Word(method));

    private static readonly Option<string> Observed = ModelOptions.NewTimes(required: true);

    private static readonly Option<int> Replicates = CommonOptions.Count(
        "--replicates",
        200,
        "How many data sets to make and analyse."
    );

    private static readonly Option<int> Starts = CommonOptions.Count(
        "--starts",
        8,
        "How many searches to run on each. The first starts from the truth."
    );

    private static readonly Option<string> Method = new("--method")
    {
        HelpName = string.Join('|', Methods.Keys),
        Description = "The kind of interval.",
        DefaultValueFactory = _ => "profile",
    };

    private static readonly Option<string[]> Quantities = new("--quantity")
    {
        HelpName = "NAME",
        Description = "An unknown or a derived quantity. Repeatable. By default, all.",
    };

    public static Command Create()
    {
        var command = new Command(
            "coverage",
            "Analyse noisy data made from the model's own values, and count how often the intervals hold the truth."
        )
        {
            ModelOptions.File,
            Observed,
            Replicates,
            Method,
            CommonOptions.Level,
            Quantities,
            ModelOptions.Noise,
            Starts,
            ModelOptions.Set,
            CommonOptions.Seed,
            CommonOptions.Threads,
            CommonOptions.Json,
        };
        ModelOptions.AddInputs(command);
        ChanceOptions.AddTo(command);
        SplitOptions.AddTo(command);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parsed)
    {
        var method = SearchOptions.Choose(Method, Methods, parsed.GetRequiredValue(Method));
        double level = parsed.GetValue(CommonOptions.Level) ?? 0.95;
        int replicates = parsed.GetValue(Replicates);
        var model = ModelOptions.Read(parsed);
        double? noise = parsed.GetValue(ModelOptions.Noise);
        if (noise is null && !model.HasNoise)
        {
            noise = Checking.UsualNoise;
            Report.Note([
                $"The model has no noise, so the data get {Ensemble.Percent(Checking.UsualNoise)} relative noise.",
            ]);
        }

        var chance = ChanceOptions.Read(parsed);
        var setting = new Setting
        {
            Noise = noise,
            Chance = chance.IsOn ? chance : null,
            Starts = parsed.GetValue(Starts),
            Seed = parsed.GetValue(CommonOptions.Seed),
        };
        var plan = model.Study(ModelOptions.ParseTimes(parsed.GetRequiredValue(Observed))).Set(setting);
        var options = new CoverageOptions(replicates, method, level, parsed.GetValue(Quantities) ?? []);
        return SplitOptions.Run(parsed, new StudyRequest(plan, new StudyMethod.Coverage(options)));
    }

    public static int Print(ParseResult parsed, StudyResult table, CoverageOptions options)
    {
        var (replicates, method, level, _) = options;
        var chance = table.Outcomes[0].Case.Chance;
        var json = new JsonObject
        {
            ["coverage"] = ByName(table, "coverage"),
            ["coverageStandardError"] = ByName(table, "standard error"),
            ["medianWidth"] = ByName(table, "median width"),
            ["method"] = Report.Word(method),
            ["level"] = level,
            ["replicates"] = replicates,
            ["failed"] = table.Failed,
        };
        string summary =
            $"How often the {Ensemble.Percent(level)} {Report.Word(method)} interval holds the truth, in {replicates} {chance.DataSets}. "
            + $"{table.Failed} failed, and count as misses.";
        return Report.Print(parsed, table.Warnings, json.With(chance, table.DiedOut), summary, table);
    }

    private static JsonObject ByName(DataFrame table, string column)
    {
        var values = table[column].Cast<double?>().Select(value => value ?? double.NaN);
        return Report.ByName(table["name"].Cast<string>().Zip(values, KeyValuePair.Create));
    }
}
