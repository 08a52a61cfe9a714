using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Cluster;
using Epident.Storage;

namespace Epident.Cli.Commands;

/// <summary>The flags that save a long command's result, or split its work between machines.</summary>
internal static class SplitOptions
{
    private static readonly Option<string> OnePart = new("--part")
    {
        HelpName = "I/N",
        Description = "Compute only part I of N, from 1, into the file of --save. merge joins the parts.",
    };

    private static readonly Option<int> Parts = NewParts();

    private static readonly Option<string[]> Sbatch = new("--sbatch")
    {
        HelpName = "OPTION",
        Description = "An option to pass on to sbatch, as in --sbatch --time=2:00:00. Repeatable.",
    };

    public static Option<string> Save { get; } =
        new("--save")
        {
            HelpName = "FILE",
            Description = "Keep the result in a JSON file, for notebooks, R and Python.",
        };

    public static void AddTo(Command command)
    {
        foreach (var option in new Option[] { Save, OnePart, Parts, Sbatch })
            command.Add(option);
    }

    public static bool IsSplit(ParseResult parsed) => IsGiven(parsed, OnePart) || IsGiven(parsed, Parts);

    /// <summary>Finds out before the work whether its result could be saved.</summary>
    public static void RequireRoom(ParseResult parsed)
    {
        if (parsed.GetValue(Save) is { } path)
            SavedFile.RequireRoom(path);
    }

    /// <summary>Runs the request, or one part of it, or sends it to Slurm.</summary>
    /// <param name="parsed">The flags.</param>
    /// <param name="request">What to compute.</param>
    /// <param name="whole">A command's own way to run all of it here.</param>
    public static int Run(ParseResult parsed, Request request, Func<object>? whole = null)
    {
        RequireSense(parsed);
        RequireRoom(parsed);
        if (!IsSplit(parsed))
            return Results.PrintAndSave(parsed, whole is null ? request.Run() : whole());

        var job = new JobRecord(request, [.. Report.Said]);
        string path = parsed.GetRequiredValue(Save);
        return parsed.GetValue(OnePart) is { } part
            ? RunPart(parsed, job, Parse(part), path)
            : Submit(parsed, job, path);
    }

    private static Option<int> NewParts()
    {
        var option = CommonOptions.Count(
            "--slurm",
            0,
            "Submit the work to Slurm in this many parts, and merge them into the file of --save."
        );
        option.DefaultValueFactory = null;
        return option;
    }

    private static bool IsGiven(ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    private static void RequireSense(ParseResult parsed)
    {
        if (IsGiven(parsed, OnePart) && IsGiven(parsed, Parts))
            throw new InputException("Give --part to run one part here, or --slurm to submit them all, but not both.");
        if (IsGiven(parsed, Sbatch) && !IsGiven(parsed, Parts))
            throw new InputException("--sbatch is for work that is submitted. Add --slurm N.");
        if (IsSplit(parsed) && !IsGiven(parsed, Save))
            throw new InputException(
                $"{(IsGiven(parsed, Parts) ? Parts.Name : OnePart.Name)} needs a file to write to. Add --save FILE."
            );
    }

    private static Part Parse(string text)
    {
        if (
            text.Split('/') is not [var first, var second]
            || !int.TryParse(first, out int number)
            || !int.TryParse(second, out int count)
        )
            throw new InputException(
                $"--part takes the part's number and how many there are, as in --part 2/10, not '{text}'."
            );
        if (count is < 1 or > Part.MostParts)
            throw new InputException($"The number of parts must be between 1 and {Part.MostParts}, not {count}.");
        return number >= 1 && number <= count
            ? new Part(number, count)
            : throw new InputException($"There is no part {text}: parts are numbered from 1 to {count}.");
    }

    private static int RunPart(ParseResult parsed, JobRecord job, Part part, string path)
    {
        PartRecord.Compute(job, part).Write(path);
        var json = new JsonObject
        {
            ["part"] = part.Number,
            ["parts"] = part.Count,
            ["file"] = path,
        };
        return Report.Print(parsed, [], json, $"Part {part} is in '{path}'.");
    }

    private static int Submit(ParseResult parsed, JobRecord job, string path)
    {
        var options = new SbatchOptions(parsed.GetValue(Sbatch) ?? []);
        var submission = new Submission(job, parsed.GetValue(Parts), path, options, Launcher.Find())
        {
            Cores = parsed.GetValue(CommonOptions.Threads) ?? 1,
            Json = parsed.GetValue(CommonOptions.Json),
        };
        var receipt = submission.Send();
        var json = new JsonObject
        {
            ["parts"] = receipt.Parts,
            ["done"] = receipt.Done,
            ["submitted"] = new JsonArray([.. receipt.Sent.Select(part => (JsonNode)part)]),
            ["arrayJobs"] = Report.Texts(receipt.Arrays.Select(array => array.Id)),
            ["mergeJob"] = receipt.Merge?.Id,
            ["file"] = path,
            ["folder"] = receipt.Folder,
            ["notes"] = Report.Texts(receipt.Notes),
        };
        return Report.Print(parsed, [], json, receipt);
    }
}
