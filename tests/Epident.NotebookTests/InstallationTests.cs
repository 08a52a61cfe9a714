using System.Globalization;
using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Epident.Cli.Running;
using Epident.Cli.Workshop;

namespace Epident.NotebookTests;

public sealed partial class InstallationTests(Installation installed) : IClassFixture<Installation>
{
    private const string Notices = "THIRD-PARTY-NOTICES.txt";

    private string ScriptsPage => Path.ChangeExtension((string)installed.Run["script"]!, "html");

    [Theory]
    [InlineData("Epident", "lib/net10.0")]
    [InlineData("Epident.Interactive", "lib/net10.0")]
    [InlineData("Epident.Cli", "tools/net10.0/any")]
    public void APackageHasItsDocsSymbolsAndReadme(string name, string folder)
    {
        using ZipArchive package = OpenPackage(name, "nupkg"),
            symbols = OpenPackage(name, "snupkg");
        Assert.All([$"{folder}/{name}.dll", $"{folder}/{name}.xml", "README.md"], file =>
            Assert.NotNull(package.GetEntry(file))
        );
        Assert.NotNull(symbols.GetEntry($"{folder}/{name}.pdb"));

        using var description = new StreamReader(package.GetEntry($"{name}.nuspec")!.Open());
        Assert.DoesNotMatch("Deedle|Microsoft.DotNet.Interactive", description.ReadToEnd());
    }

    [Theory]
    [InlineData("Epident", "MathNet.Numerics")]
    [InlineData("Epident.Interactive", "plotly.js")]
    [InlineData("Epident.Cli", "Markdig")]
    public void APackageHasTheNoticesOfItsLibraries(string name, string library)
    {
        using var package = OpenPackage(name, "nupkg");
        using var notices = new StreamReader(package.GetEntry(Notices)!.Open());
        Assert.Matches($@"(?s)\n{library}[ ,].*Permission is hereby granted", notices.ReadToEnd());
    }

    [Theory]
    [InlineData("artifacts/lib")]
    [InlineData("artifacts/pages/scripts/lib")]
    public void EveryCopiedLibraryHasItsNoticeBesideIt(string folder)
    {
        string notices = File.ReadAllText(Path.Combine(installed.Workshop, folder, Notices));
        var libraries = Directory
            .GetFiles(Path.Combine(installed.Workshop, folder), "*.dll")
            .Select(file => Path.GetFileNameWithoutExtension(file))
            .Where(library => !library.StartsWith("Epident", StringComparison.Ordinal))
            .ToList();

        Assert.Contains("Deedle", libraries);
        Assert.All(libraries, library => Assert.Contains($"\n{library} ", notices));
        Assert.Contains("Plotly, Inc.", notices);
    }

    [Fact]
    public void TheInteractivePackageRequiresTheSameEpident()
    {
        using var package = OpenPackage("Epident.Interactive", "nupkg");
        using var description = new StreamReader(package.GetEntry("Epident.Interactive.nuspec")!.Open());
        Assert.Contains($"id=\"Epident\" version=\"[{ToolFiles.Version}]\"", description.ReadToEnd());
    }

    [Theory]
    [InlineData("notebooks", "*")]
    [InlineData("data", "*")]
    [InlineData("docs", "*")]
    [InlineData(".vscode", "extensions.json")]
    [InlineData("artifacts/lib", "*.dll")]
    public void TheWorkshopHasWhatTheCheckoutHas(string folder, string pattern)
    {
        List<string> Files(string root) =>
            [
                .. Directory
                    .GetFiles(Path.Combine(root, folder), pattern, SearchOption.AllDirectories)
                    .Select(file => Path.GetRelativePath(Path.Combine(root, folder), file))
                    .Where(file =>
                        !file.Split(Path.DirectorySeparatorChar).Any(part => part.StartsWith('.'))
                        && file != "awkward.ipynb"
                    )
                    .Order(),
            ];

        Assert.NotEmpty(Files(Checkout.Root));
        Assert.Equal(Files(Checkout.Root), Files(installed.Workshop));
    }

    [Fact]
    public void EveryLinkOfTheWorkshopsNotebooksLeadsToAFile()
    {
        var targets = (
            from path in NotebookFinder.WithSolutions(Path.Combine(installed.Workshop, "notebooks"))
            from cell in NotebookFile.Read(path).Cells
            where !cell.IsCode
            from link in LocalLink().Matches(cell.Source)
            select Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(path)!)
        ).ToList();
        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(Path.Exists(target), target));
    }

    [Fact]
    public void AScriptPrintsWhatItsNotebookDidWithoutAKernel()
    {
        var executed = NotebookFile.Read(Path.ChangeExtension((string)installed.Run["page"]!, "ipynb"));
        string inKernel = string.Concat(
            executed.Cells.SelectMany(cell => cell.Outputs).Select(output => NotebookFile.Text(output["text"]))
        );

        Assert.EndsWith("the end", inKernel.TrimEnd());
        Assert.Equal(inKernel, installed.Printed);
        Assert.Empty(
            Directory.GetFiles(
                Path.GetDirectoryName(ScriptsPage)!,
                "Microsoft.DotNet.Interactive*",
                SearchOption.AllDirectories
            )
        );
        Assert.Matches(
            "(?s)Quick run.*&lt;b&gt;tags.*<math.*href=\"../../../docs/notebooks.md#claims\".*7 replicates.*<table.*&lt;i&gt;two.*>Moved<.*\\[0.5, 1.25].*<em>markup.*left early.*the end",
            File.ReadAllText(ScriptsPage).Split("</main>")[0]
        );
    }

    [FactNeeding(Tools.Browser)]
    public async Task AScriptsPageDrawsItsChartsWithNoOtherFile()
    {
        File.Copy(ScriptsPage, installed.Scratch["alone.html"]);
        await using var browser = await BrowserPage.Open(new Uri(installed.Scratch["alone.html"]).AbsoluteUri);
        await browser.ShowEveryChart();

        Assert.Equal(2, await browser.Page.Locator(".ep-chart[data-drawn]").CountAsync());
        Assert.Empty(await browser.FaultyCharts());
        Assert.Empty(browser.Problems);
    }

    [FactNeeding(Tools.Converter, Tools.Kernel)]
    public async Task TheWorkshopsLibraryWorksInTheRealJupyterKernel() =>
        Assert.Contains(
            "the end\\n",
            await Jupyter
                .Command(
                    installed.Scratch,
                    Tools.Converter,
                    "--to=notebook",
                    "--execute",
                    "--ExecutePreprocessor.startup_timeout=180",
                    "--stdout",
                    Path.Combine(installed.Workshop, "notebooks", "awkward.ipynb")
                )
                .Succeed()
        );

    [Fact]
    public async Task AConsoleProgramRunsTheReadmesExampleOnThePackedLibraries()
    {
        // The packages that they depend on come from where the checkout's build put them.
        string restored = (string)
            JsonNode.Parse(File.ReadAllText(Path.Combine(Checkout.Tests, "obj", "project.assets.json")))!["project"]![
                "restore"
            ]!["packagesPath"]!;
        installed.Scratch.Write(
            "app/nuget.config",
            $"""
            <configuration>
              <packageSources><add key="packed" value="{installed.Feed}" /><add key="restored" value="{restored}" /></packageSources>
              <packageSourceMapping>
                <packageSource key="packed"><package pattern="Epident*" /></packageSource>
                <packageSource key="restored"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """
        );
        string project = installed.Scratch.Write(
            "app/app.csproj",
            $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup><OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings><InvariantGlobalization>true</InvariantGlobalization></PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Epident" Version="{ToolFiles.Version}" />
                <PackageReference Include="Epident.Interactive" Version="{ToolFiles.Version}" />
              </ItemGroup>
            </Project>
            """
        );
        string example = File.ReadAllText(Path.Combine(Checkout.Root, "lib", "PACKAGE.md"))
            .Split("```csharp")[1]
            .Split("```")[0];
        installed.Scratch.Write(
            "app/Program.cs",
            $"{example}\nNotebook.Start();\nConsole.WriteLine(View.Of(fit.Plot()));"
        );

        string[] lines = (await installed.Dotnet(installed.Workshop, "run", "--project", project).Succeed())
            .Trim()
            .Split('\n');

        Assert.StartsWith(
            string.Create(
                CultureInfo.InvariantCulture,
                $"R0 {double.Parse(lines[^2], CultureInfo.InvariantCulture):F2},"
            ),
            installed.Printed
        );
        Assert.StartsWith("Chart", lines[^1]);
    }

    [GeneratedRegex(@"\]\(([^)#:]+)[)#]")]
    private static partial Regex LocalLink();

    private ZipArchive OpenPackage(string name, string extension) =>
        ZipFile.OpenRead(Path.Combine(installed.Feed, $"{name}.{ToolFiles.Version}.{extension}"));
}
