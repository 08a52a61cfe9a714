using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Cluster;

namespace Epident.Cli.Commands;

internal static class ProfileCommand
{
    public static Command Create()
    {
        var quantities = new Option<string[]>("--quantity")
        {
            HelpName = "NAME",
            Description =
                "What to profile: an unknown, an expression, I(60), peak(I) or peakTime(I). Repeatable. By default, all unknowns and derived quantities.",
        };
        var freedom = CommonOptions.Count(
            "--degrees-of-freedom",
            1,
            "1 for intervals that each hold at the level; the number of unknowns for all together."
        );
        var threshold = CommonOptions.Number(
            "--threshold",
            "RISE",
            "How far the loss may rise, in place of the level."
        );
        var horizon = CommonOptions.Number(
            "--horizon",
            "TIME",
            "How far ahead to look for a peak. By default, ten times the last time in the data."
        );
        var command = SearchOptions.NewFitCommand(
            "profile",
            "Fit a model, and find the values of each unknown that the data allow."
        );
        foreach (var option in new Option[] { quantities, CommonOptions.Level, freedom, threshold, horizon })
            command.Add(option);
        SplitOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            var options = new ProfileOptions
            {
                Level = parsed.GetValue(CommonOptions.Level) ?? 0.95,
                DegreesOfFreedom = parsed.GetValue(freedom),
                Threshold = parsed.GetValue(threshold),
                Horizon = parsed.GetValue(horizon),
                Seed = parsed.GetValue(CommonOptions.Seed),
            };
            var request = new ProfileRequest(SearchOptions.ReadFit(parsed), parsed.GetValue(quantities) ?? [], options);
            return SplitOptions.Run(parsed, request, () => request.From(SearchOptions.Fit(request.Fit)));
        });
        return command;
    }

    public static int Print(ParseResult parsed, ProfileResult profiles) =>
        Report.Print(
            parsed,
            profiles.Warnings,
            ToJson(profiles),
            $"{profiles.Fit.Summary}\n{profiles.Summary}",
            profiles.ToDataFrame(),
            string.Join('\n', profiles.Curves)
        );

    /// <summary>A limit that the data did not set is null, so that it cannot pass for one that they did.</summary>
    public static JsonArray Sides(ProfileCurve curve) =>
        Report.Numbers([
            curve.LowEnd == ProfileEnd.Threshold ? curve.Interval.Low : double.NaN,
            curve.HighEnd == ProfileEnd.Threshold ? curve.Interval.High : double.NaN,
        ]);

    private static JsonObject ToJson(ProfileResult profiles)
    {
        var json = FitCommand.ToJson(profiles.Fit);
        string[] names = [.. profiles.Curves.Select(curve => curve.Name)];
        json["threshold"] = profiles.Threshold;
        json["intervals"] = Report.ByName(names, name => Sides(profiles[name]));
        json["profiles"] = Report.ByName(names, name => ToJson(profiles[name]));
        return json;
    }

    private static JsonObject ToJson(ProfileCurve curve) =>
        new()
        {
            ["estimate"] = Report.Number(curve.Estimate),
            ["shape"] = Report.Word(curve.Shape),
            ["ends"] = Report.Texts([Report.Word(curve.LowEnd), Report.Word(curve.HighEnd)]),
            ["pieces"] = new JsonArray([.. curve.Pieces.Select(piece => Report.Numbers([piece.Low, piece.High]))]),
            ["companions"] = Report.Texts(curve.Companions),
            ["description"] = curve.Description,
            ["values"] = Report.Numbers(curve.Values),
            ["rises"] = Report.Numbers(curve.Rises),
        };
}
