using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Cli.Pages;
using Epident.Cli.Running;
using Epident.Cli.Scripts;
using Epident.Cli.Workshop;

namespace Epident.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var names = new Argument<string[]>("notebook")
        {
            Description = "Paths, or names in notebooks/ (the start of a name is enough). By default, all of them.",
        };
        var quick = new Option<bool>("--quick") { Description = "Use fewer replicates. The pages say so." };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the results. By default, artifacts/pages.",
            HelpName = "dir",
        };
        var scripts = new Option<bool>("--scripts")
        {
            Description = "Also write each notebook as a C# program for dotnet run, in scripts/ among the results.",
        };
        var command = new Command("run", "Execute notebooks, and write them as pages with an index and claims.json.")
        {
            names,
            quick,
            folder,
            scripts,
            CommonOptions.Json,
            CommonOptions.Threads,
        };
        command.SetAction(
            (parsed, _) =>
            {
                var finder = new NotebookFinder(Environment.CurrentDirectory);
                var notebooks = finder.Find(parsed.GetValue(names) ?? []).Select(NotebookFile.Read).ToList();
                var site = Site.Open(
                    parsed.GetValue(folder) ?? Path.Combine(finder.Root, "artifacts", "pages"),
                    notebooks
                );
                WorkshopFolder.PrepareLibrary(finder.Root, notebooks);
                var programs = parsed.GetValue(scripts)
                    ? ScriptFolder.Open(Path.Combine(site.Folder, "scripts"), notebooks)
                    : null;
                return Run(
                    notebooks,
                    site,
                    programs,
                    parsed.GetValue(quick) || Notebook.Quick,
                    parsed.GetValue(CommonOptions.Threads),
                    parsed.GetValue(CommonOptions.Json)
                );
            }
        );
        return command;
    }

    private static async Task<int> Run(
        List<NotebookFile> notebooks,
        Site site,
        ScriptFolder? scripts,
        bool quick,
        int? threads,
        bool json
    )
    {
        int finished = 0;
        bool indexNamed = false;
        void Announce(RunOutcome outcome)
        {
            finished++;
            if (outcome.Error is not null)
                Terminal.Say(outcome.Error);
            else if (!json)
                Terminal.Print(Summary(outcome, $"[{finished}/{notebooks.Count}]"));

            if (outcome.Page is null || indexNamed || finished == notebooks.Count)
                return;
            indexNamed = true;
            Terminal.Say($"You can start reading. The index grows as notebooks finish: {site.Index}");
        }

        var outcomes = await new NotebookRun(site, scripts, quick, threads).All(notebooks, Announce);
        bool failed = outcomes.Any(outcome => outcome.Error is not null);
        if (json)
            Console.WriteLine(Terminal.Json(Json(outcomes, site, quick)));
        else if (!failed)
            Console.WriteLine($"Open {site.Index}");
        return failed ? Program.Failure : Program.Success;
    }

    private static string Summary(RunOutcome outcome, string count)
    {
        var claims = new ClaimCounts(outcome.Notebook.Claims);
        string?[] parts = [$"{outcome.Notebook.Name}: {outcome.Seconds} s", claims.Sentence, outcome.Script];
        return $"{string.Join(", ", parts.OfType<string>())} {count}";
    }

    private static JsonObject Json(RunOutcome[] outcomes, Site site, bool quick)
    {
        var notebooks = outcomes.Select(outcome => new JsonObject
        {
            ["notebook"] = outcome.Notebook.Name,
            ["page"] = outcome.Page,
            ["script"] = outcome.Script,
            ["seconds"] = outcome.Seconds,
            ["error"] = outcome.Error,
        });
        return new JsonObject
        {
            ["quick"] = quick,
            ["index"] = File.Exists(site.Index) ? site.Index : null,
            ["notebooks"] = new JsonArray([.. notebooks]),
        };
    }
}
