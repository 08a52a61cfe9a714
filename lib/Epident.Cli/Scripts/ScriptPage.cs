using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Epident.Cli;
using Epident.Cli.Pages;
using Epident.Cli.Running;
using Epident.Cli.Scripts;

namespace Epident;

/// <summary>The page of a program written by <c>epident run --scripts</c>. It takes the place of a notebook's front end.</summary>
public static class ScriptPage
{
    private static readonly PageParts Parts = new();
    private static string? page;

    /// <summary>Moves to the notebook's folder, where its paths start, and begins to record what is printed.</summary>
    /// <param name="notebookFolder">Its path from the program's own folder.</param>
    /// <param name="arguments">The program's arguments. <c>--quick</c> asks for fewer replicates.</param>
    /// <param name="program">The program's path, which the compiler fills in. The page is saved beside it.</param>
    public static void Start(string notebookFolder, string[] arguments, [CallerFilePath] string program = "")
    {
        AppDomain.CurrentDomain.UnhandledException += (_, thrown) =>
        {
            bool badInput = thrown.ExceptionObject is InputException;
            Terminal.Say(
                $"{(badInput ? ((Exception)thrown.ExceptionObject).Message : thrown.ExceptionObject)}\nNo page was saved."
            );
            Environment.Exit(badInput ? Program.BadInput : Program.Failure);
        };
        if (arguments.FirstOrDefault(argument => argument != "--quick") is { } unknown)
            throw new InputException($"The only option is --quick, not '{unknown}'.");
        if (arguments.Length > 0)
            Environment.SetEnvironmentVariable(Notebook.QuickVariable, "1");

        page = Path.ChangeExtension(Path.GetFullPath(program), "html");
        string folder = Path.GetFullPath(notebookFolder, Path.GetDirectoryName(page)!);
        if (!Directory.Exists(folder))
            throw new InputException(
                $"The notebook's paths start from {folder}, which does not exist. Correct the folder in ScriptPage.Start."
            );
        Environment.CurrentDirectory = folder;

        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        Console.OutputEncoding = new UTF8Encoding(false);
        Console.SetOut(Parts.Recording(Console.Out));
        Terminal.ShowProgress(threads: null);
    }

    /// <summary>Adds Markdown, with TeX between dollar signs.</summary>
    public static void Prose(string markdown) => Parts.AddProse(markdown);

    /// <summary>Adds a result, a table, a chart or any other value.</summary>
    public static void Show(object? value) => Parts.AddOutput(PlainView.Of(value).Html);

    /// <summary>Markup to show as it is, like a notebook's <c>HTML(…)</c>.</summary>
    public static View Html(string markup) => new(markup, markup);

    /// <summary>Writes the page as one file that needs no network.</summary>
    public static void Save()
    {
        string path = page ?? throw new InputException("Call ScriptPage.Start before ScriptPage.Save.");
        var cells = Parts.Cells;
        var prose = new Prose(cells);
        prose.Relink(Environment.CurrentDirectory, Path.GetDirectoryName(path)!);
        string Content(NotebookCell cell) =>
            cell.IsCode
                ? $"<div class=\"output\">{cell.Source}</div>"
                : $"<div class=\"prose\">{prose.HtmlOf(cell)}</div>";
        string html = PageFrame.Alone(
            prose.Title ?? Path.GetFileNameWithoutExtension(path),
            $"""
            <nav aria-label="Contents">
            {prose.Contents}
            </nav>
            <main>
            {(Notebook.Quick ? NotebookPage.QuickBanner : "")}
            {string.Join('\n', cells.Select(Content))}
            </main>
            """
        );
        try
        {
            WholeFile.Write(path, html);
        }
        catch (IOException error)
        {
            throw new InputException(error.Message, error);
        }

        Terminal.Say($"Open {path}");
    }
}
