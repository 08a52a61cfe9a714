using System.Text.RegularExpressions;
using Epident.Cli.Running;
using Microsoft.CodeAnalysis.CSharp;

namespace Epident.Cli.Scripts;

/// <summary>A notebook as the text of a C# program.</summary>
internal static partial class ScriptSource
{
    /// <param name="notebook">Gives the prose, and the order of the cells.</param>
    /// <param name="cells">Its code.</param>
    /// <param name="notebookFolder">The path from the program to the notebook.</param>
    public static string Write(NotebookFile notebook, IReadOnlyList<BoundCell> cells, string notebookFolder)
    {
        var names = new ScriptNames(cells);
        var translated = cells
            .Select((cell, index) => (cell.Number, Code: new CellTranslator(cell, names, $"endOfCell{index + 1}")))
            .ToList();
        var usings = ScriptCompiler
            .Imports.Select(name => $"using {name};")
            .Append("using Epident;")
            .Concat(
                cells
                    .SelectMany(cell => cell.Root.Usings)
                    .Select(line => line.ToString())
                    .Where(line => !line.Contains("Microsoft.DotNet.Interactive"))
            )
            .Distinct();
        var body = notebook
            .Cells.Where(cell => !string.IsNullOrWhiteSpace(cell.Source))
            .SelectMany(cell =>
                cell.Kind switch
                {
                    "code" => translated
                        .Where(part => part.Number == cell.Number && part.Code.Statements.Length > 0)
                        .Select(part => $"// Cell {cell.Number}\n{part.Code.Statements}"),
                    "markdown" => [$"{nameof(ScriptPage)}.{nameof(ScriptPage.Prose)}({RawString(cell.Source)});"],
                    _ => [$"{CellRewriter.Show}({RawString(cell.Source)});"],
                }
            );
        var shared = translated
            .SelectMany(part => part.Code.SharedMembers)
            .Select(member => $"    {member}\n")
            .ToList();

        string[] parts =
        [
            $"""
                // To run it: dotnet run {SymbolDisplay.FormatLiteral(
                    $"{notebook.Name}.cs",
                    quote: notebook.Name.Contains(' ')
                )}
                // For fewer replicates, add: -- --quick
                #:property PublishAot=false
                """,
            string.Join('\n', usings),
            $"{nameof(ScriptPage)}.{nameof(ScriptPage.Start)}({SymbolDisplay.FormatLiteral(notebookFolder, quote: true)}, args);",
            .. body,
            $"{nameof(ScriptPage)}.{nameof(ScriptPage.Save)}();",
            .. translated.SelectMany(part => part.Code.Types),
            .. shared.Count == 0
                ? (string[])[]
                : [$"static class {ScriptNames.SharedClass}\n{{\n{string.Concat(shared)}}}"],
        ];
        return string.Join("\n\n", parts) + "\n";
    }

    private static string RawString(string text)
    {
        string quotes = new('"', Quotes().Matches(text).Select(run => run.Length + 1).Append(3).Max());
        var lines = text.ReplaceLineEndings("\n")
            .TrimEnd()
            .Split('\n')
            .Select(line => line.Length == 0 ? "" : $"    {line}");
        return $"{quotes}\n{string.Join('\n', lines)}\n    {quotes}";
    }

    [GeneratedRegex("\"+")]
    private static partial Regex Quotes();
}
