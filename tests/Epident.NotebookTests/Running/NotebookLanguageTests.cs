using System.Text.Json.Nodes;
using Epident.Cli.Running;

namespace Epident.NotebookTests;

public sealed class NotebookLanguageTests
{
    // Polyglot Notebooks knows a notebook by its kernel's name, and VS Code without it by the language's.
    // Polyglot changes that language's name when it saves, which must not be committed.
    [Fact]
    public void EveryNotebookOpensAsCSharpWithPolyglotAndWithoutIt() =>
        Assert.All(NotebookFinder.WithSolutions(Path.Combine(Checkout.Root, "notebooks")), path =>
        {
            var metadata = JsonNode.Parse(File.ReadAllText(path))!["metadata"]!;
            Assert.Equal(Jupyter.KernelName, (string?)metadata["kernelspec"]!["name"]);
            Assert.Equal("C#", (string?)metadata["language_info"]!["name"]);
        });
}
