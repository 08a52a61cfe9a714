using System.Text.RegularExpressions;
using Epident.Cli.Running;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Epident.NotebookTests;

/// <summary>A participant who knows no C# must be able to say what a cell does. These are the parts of that which can be counted.</summary>
public sealed partial class ReadabilityTests
{
    // A cell that fits these shows whole in an editor on a laptop.
    private const int MostColumns = 100;
    private const int MostLines = 12;

    // More than one is a sign of work that a study or a frame's verbs should do.
    private const int MostLambdas = 1;

    private static readonly Dictionary<string, string> Sources = NotebookFinder
        .WithSolutions(Path.Combine(Checkout.Root, "notebooks"))
        .ToDictionary(NotebookFinder.NameOf);

    public static TheoryData<string> Names => [.. Sources.Keys];

    public static TheoryData<string, string> DenseCells =>
        new()
        {
            { $"var name = \"{new string('x', 87)}\";", "101 columns" },
            { string.Join('\n', Enumerable.Repeat("count++;", 13)), "13 lines" },
            { "runs.Where(run => run.Converged).Select(run => run.Count)", "2 lambdas" },
            { "from run in runs select run.Count", "a query" },
        };

    [Theory, MemberData(nameof(Names))]
    public void EveryCellIsShortAndPlain(string name)
    {
        var cells = NotebookFile.Read(Sources[name]).Cells.Where(cell => cell.IsCode);
        var faults = cells.SelectMany(cell => Faults(cell.Source).Select(fault => $"Cell {cell.Number} has {fault}."));
        Assert.Empty(faults);
    }

    [Theory, MemberData(nameof(DenseCells))]
    public void ADenseCellIsNoticed(string source, string fault) => Assert.Equal([fault], Faults(source));

    private static IEnumerable<string> Faults(string source)
    {
        int columns = source.Split('\n').Max(line => line.TrimEnd().Length);
        if (columns > MostColumns)
            yield return $"{columns} columns";

        // A model's text or a table is no C#, and counts as one line.
        string code = RawText().Replace(source, "text");
        int lines = code.Split('\n').Count(line => !string.IsNullOrWhiteSpace(line));
        if (lines > MostLines)
            yield return $"{lines} lines";

        var tree = CSharpSyntaxTree.ParseText(source, new CSharpParseOptions(kind: SourceCodeKind.Script));
        var nodes = tree.GetRoot().DescendantNodes().ToList();
        int lambdas = nodes.OfType<AnonymousFunctionExpressionSyntax>().Count();
        if (lambdas > MostLambdas)
            yield return $"{lambdas} lambdas";
        if (nodes.OfType<QueryExpressionSyntax>().Any())
            yield return "a query";
    }

    [GeneratedRegex("\"\"\".*?\"\"\"", RegexOptions.Singleline)]
    private static partial Regex RawText();
}
