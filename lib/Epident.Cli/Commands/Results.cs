using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Epident.Storage;
using Microsoft.Data.Analysis;

namespace Epident.Cli.Commands;

/// <summary>Prints any long result as its own command does, whether it was computed, merged or loaded.</summary>
internal static class Results
{
    /// <summary>Each is tried even if the other fails, since the result may have taken hours.</summary>
    public static int PrintAndSave(ParseResult parsed, object result)
    {
        try
        {
            if (parsed.GetValue(SplitOptions.Save) is { } path)
                ResultFiles.Write(result, path);
        }
        finally
        {
            Print(parsed, result);
        }

        return Program.Success;
    }

    /// <summary>For a result whose fit was not run here, and so has not said how its data were read.</summary>
    public static void NoteData(object result)
    {
        var fit = result as FitResult ?? (result as ProfileResult)?.Fit ?? (result as Ensemble)?.Fit;
        Report.Note(fit?.Data.Notes ?? []);
    }

    private static int Print(ParseResult parsed, object result) =>
        result switch
        {
            FitResult fit => FitCommand.Print(parsed, fit),
            ProfileResult profiles => ProfileCommand.Print(parsed, profiles),
            ProfileBand band => PrintTable(
                parsed,
                band.Warnings,
                [],
                $"The values of {band.Name} that the data allow.",
                band.ToDataFrame()
            ),
            MonteCarloResult run => MonteCarloCommand.Print(parsed, run),
            BootstrapResult bootstrap => BootstrapCommand.Print(parsed, bootstrap),
            Posterior posterior => SampleCommand.Print(parsed, posterior),
            StudyResult { Factors: [], Counted.Options: { } options } table => CoverageCommand.Print(
                parsed,
                table,
                options
            ),
            _ => PrintStudy(parsed, (StudyResult)result),
        };

    private static int PrintStudy(ParseResult parsed, StudyResult study)
    {
        var json = new JsonObject { ["factors"] = Report.Texts(study.Factors), ["failed"] = study.Failed };
        return PrintTable(parsed, study.Warnings, json, study.ToString(), study.Summary());
    }

    private static int PrintTable(
        ParseResult parsed,
        IReadOnlyList<string> warnings,
        JsonObject json,
        string title,
        DataFrame table
    )
    {
        var columns = new JsonObject();
        foreach (var column in table.Columns)
            columns[column.Name] = Cells(column);
        json["table"] = columns;
        return Report.Print(parsed, warnings, json, title, table);
    }

    private static JsonArray Cells(System.Collections.IEnumerable column)
    {
        static JsonNode? Cell(object? value) =>
            value is double number ? Report.Number(number) : JsonSerializer.SerializeToNode(value);
        return new JsonArray([.. column.Cast<object?>().Select(Cell)]);
    }
}
