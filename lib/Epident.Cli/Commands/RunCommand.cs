using System.CommandLine;
using System.Diagnostics;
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
        var report = new JsonArray();
        bool failed = false;
        foreach (var notebook in notebooks)
        {
            Terminal.Say($"Running {notebook.Name}");
            var clock = Stopwatch.StartNew();
            string? failure = await KernelProcess.Execute(notebook, quick, threads, Terminal.Cancellation);
            double seconds = Math.Round(clock.Elapsed.TotalSeconds, 1);
            string? page = failure is null ? site.Add(notebook) : null;
            string? script = null;
            if (failure is null && scripts is not null)
                (script, failure) = WriteScript(scripts, notebook);
            Terminal.Cancellation.ThrowIfCancellationRequested();
            failed |= failure is not null;
            report.Add(
                new JsonObject
                {
                    ["notebook"] = notebook.Name,
                    ["page"] = page,
                    ["script"] = script,
                    ["seconds"] = seconds,
                    ["error"] = failure,
                }
            );
            if (failure is not null)
                Terminal.Say(failure);
            else if (!json)
                Console.WriteLine(
                    string.Join(
                        ", ",
                        new[] { $"{notebook.Name}: {seconds} s", Site.Tally(notebook), script }.OfType<string>()
                    )
                );
        }

        if (json)
            Console.WriteLine(
                Terminal.Json(
                    new JsonObject
                    {
                        ["quick"] = quick,
                        ["index"] = File.Exists(site.Index) ? site.Index : null,
                        ["notebooks"] = report,
                    }
                )
            );
        else if (!failed)
            Console.WriteLine($"Open {site.Index}");
        return failed ? Program.Failure : Program.Success;
    }

    private static (string? Path, string? Failure) WriteScript(ScriptFolder scripts, NotebookFile notebook)
    {
        try
        {
            return (scripts.Add(notebook), null);
        }
        catch (NotSupportedException error)
        {
            return (null, $"{notebook.Name} ran, but cannot be written as a script. {error.Message}");
        }
    }
}
