using System.Runtime.InteropServices;
using Epident.Cli.Running;
using Epident.Cli.Workshop;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Epident.Cli.Scripts;

/// <summary>Reads a notebook's cells as the kernel does, and checks that the program made of them compiles without it.</summary>
internal sealed class ScriptCompiler
{
    /// <summary>The namespaces that every cell sees.</summary>
    public static readonly string[] Imports =
    [
        "System",
        "System.Collections",
        "System.Collections.Generic",
        "System.Linq",
        "System.Text",
        "System.Threading.Tasks",
    ];

    private static readonly CSharpParseOptions CellSyntax = new(LanguageVersion.Latest, kind: SourceCodeKind.Script);

    private static readonly MetadataReference[] Library = References([
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(file => file.StartsWith(RuntimeEnvironment.GetRuntimeDirectory(), StringComparison.Ordinal)),
        .. ToolFiles.ScriptLibrary.Where(file => Path.GetExtension(file) == ".dll"),
    ]);

    private static readonly MetadataReference[] Kernel = References([
        typeof(Microsoft.DotNet.Interactive.Kernel).Assembly.Location,
        typeof(Microsoft.DotNet.Interactive.Formatting.Formatter).Assembly.Location,
        typeof(Microsoft.AspNetCore.Html.IHtmlContent).Assembly.Location,
    ]);

    // A cell runs a file once, however many of its other files load it.
    private readonly HashSet<string> loadedByCell = [];

    private CSharpCompilation? previous;

    public ScriptCompiler(NotebookFile notebook)
    {
        foreach (var cell in notebook.Cells.Where(cell => cell.IsCode))
        {
            loadedByCell.Clear();
            Bind(cell.Number, cell.Source, Path.GetDirectoryName(notebook.Path)!, isLoaded: false);
        }
    }

    /// <summary>A file that a cell loads comes before that cell, under its number.</summary>
    public List<BoundCell> Cells { get; } = [];

    /// <summary>The files named by <c>#r</c> that are not part of Epident's library.</summary>
    public List<string> OwnAssemblies { get; } = [];

    public void Check(string program)
    {
        var tree = CSharpSyntaxTree.ParseText(
            program,
            new CSharpParseOptions(LanguageVersion.Latest).WithFeatures([new("FileBasedProgram", "true")])
        );
        ThrowOnError(
            CSharpCompilation.Create(
                "script",
                [tree],
                [.. Library, .. References(OwnAssemblies)],
                new(OutputKind.ConsoleApplication, allowUnsafe: true)
            )
        );
    }

    private static MetadataReference[] References(IEnumerable<string> files) =>
        [.. files.Select(file => MetadataReference.CreateFromFile(file))];

    private static void ThrowOnError(Compilation compilation)
    {
        if (
            compilation.GetDiagnostics().FirstOrDefault(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)
            is not { } error
        )
            return;
        string? line = error
            .Location.SourceTree?.GetText()
            .Lines.GetLineFromPosition(error.Location.SourceSpan.Start)
            .ToString();
        throw new NotSupportedException(
            $"This line works only in a kernel: {line?.Trim()}\n{error.Id}: {error.GetMessage(System.Globalization.CultureInfo.InvariantCulture)}"
        );
    }

    private void Bind(int number, string source, string folder, bool isLoaded)
    {
        var directives = CSharpSyntaxTree
            .ParseText(source, CellSyntax)
            .GetCompilationUnitRoot()
            .DescendantTrivia()
            .Select(trivia => trivia.GetStructure())
            .OfType<DirectiveTriviaSyntax>()
            .Where(directive =>
                directive is ReferenceDirectiveTriviaSyntax or LoadDirectiveTriviaSyntax
                || directive.ToString().StartsWith("#!", StringComparison.Ordinal)
            )
            .ToList();
        foreach (var directive in directives.Where(directive => directive.IsActive))
        {
            if (directive is LoadDirectiveTriviaSyntax load)
                Load(number, Path.GetFullPath(load.File.ValueText, folder));
            else if (directive is ReferenceDirectiveTriviaSyntax reference)
                Reference(Path.GetFullPath(reference.File.ValueText, folder));
        }

        foreach (var directive in Enumerable.Reverse(directives))
            source = source.Remove(directive.FullSpan.Start, directive.FullSpan.Length);

        var tree = CSharpSyntaxTree.ParseText(source.TrimEnd() + "\n", CellSyntax);
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            allowUnsafe: true,
            usings: [.. Imports, typeof(Microsoft.DotNet.Interactive.Kernel).FullName!]
        );
        previous = CSharpCompilation.CreateScriptCompilation(
            $"cell{Cells.Count}",
            tree,
            [.. Library, .. Kernel, .. References(OwnAssemblies)],
            options,
            previous
        );
        ThrowOnError(previous);
        Cells.Add(
            new BoundCell(number, tree.GetCompilationUnitRoot(), previous.GetSemanticModel(tree))
            {
                IsLoaded = isLoaded,
            }
        );
    }

    private void Load(int number, string file)
    {
        if (loadedByCell.Add(file))
            Bind(number, File.ReadAllText(file), Path.GetDirectoryName(file)!, isLoaded: true);
    }

    private void Reference(string file)
    {
        if (
            File.Exists(file)
            && !Library
                .Select(known => known.Display)
                .Concat(OwnAssemblies)
                .Any(known => Path.GetFileName(known) == Path.GetFileName(file))
        )
            OwnAssemblies.Add(file);
    }
}
