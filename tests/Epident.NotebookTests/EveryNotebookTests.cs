using System.Text.Json.Nodes;
using Epident.Cli.Running;

namespace Epident.NotebookTests;

/// <summary>What every notebook must pass. Each subclass lists its share in <c>Names</c>, and the subclasses run side by side.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Usage",
    "xUnit1015",
    Justification = "The subclasses supply the data."
)]
public abstract class EveryNotebookTests(QuickRuns runs) : IClassFixture<QuickRuns>
{
    protected QuickRuns Runs => runs;

    [Theory, MemberData("Names")]
    public void IsCommittedWithoutOutputs(string name) =>
        Assert.All(NotebookFile.Read(QuickRuns.Sources[name]).Cells, cell =>
        {
            Assert.Empty(cell.Outputs);
            Assert.Null(cell.Json["execution_count"]);
        });

    [Theory, MemberData("Names")]
    public async Task KeepsTheValueAndStatusOfEachClaim(string name)
    {
        var claims = JsonNode.Parse(File.ReadAllText(await runs.Result(name, "claims.json")))!.AsArray();
        Assert.All(claims, claim => Assert.Equal(name, (string?)claim!["notebook"]));
        PinnedClaims.Of(name).AssertHold(claims.OfType<JsonObject>(), quick: true);
    }

    [Theory, MemberData("Names")]
    public async Task HasAPageThatSaysItIsQuickAndSetsEveryFormula(string name)
    {
        string page = File.ReadAllText(await runs.Result(name, $"{name}.html"));
        Assert.Contains("Quick run.", page);
        Assert.DoesNotContain("tex-error", page);
        Assert.DoesNotContain("<progress", page);
        Assert.Contains($"href=\"{name}.html\"", File.ReadAllText(await runs.Result(name, "index.html")));
    }

    [TheoryNeeding(Tools.Browser), MemberData("Names")]
    public async Task DrawsEveryChartOfItsPageOffline(string name)
    {
        await using var browser = await BrowserPage.Open(new Uri(await runs.Result(name, $"{name}.html")).AbsoluteUri);
        await browser.ShowEveryChart();

        Assert.NotEqual(0, await browser.Page.Locator(".ep-chart[data-drawn]").CountAsync());
        Assert.Empty(await browser.FaultyCharts());
        Assert.Empty(await browser.TablesCutOffAt(1100));
        Assert.Empty(browser.Problems);
    }
}

[Collection(nameof(FirstNotebookTests))]
public sealed class FirstNotebookTests(QuickRuns runs) : EveryNotebookTests(runs)
{
    public static TheoryData<string> Names =>
        [.. QuickRuns.Sources.Keys.Where(name => string.CompareOrdinal(name, "04") < 0)];
}

[Collection(nameof(LaterNotebookTests))]
public sealed class LaterNotebookTests(QuickRuns runs) : EveryNotebookTests(runs)
{
    public static TheoryData<string> Names =>
        [.. QuickRuns.Sources.Keys.Where(name => string.CompareOrdinal(name, "04") >= 0 && char.IsDigit(name[0]))];
}

[Collection(nameof(SolutionAndGalleryTests))]
public sealed class SolutionAndGalleryTests(QuickRuns runs) : EveryNotebookTests(runs)
{
    public static TheoryData<string> Names => [.. QuickRuns.Sources.Keys.Where(name => !char.IsDigit(name[0]))];

    [FactNeeding(Tools.Browser)]
    public async Task TabsDrawWhenChosenAndChartsFitANarrowScreen()
    {
        await using var browser = await BrowserPage.Open(
            new Uri(await Runs.Result("gallery", "gallery.html")).AbsoluteUri
        );
        var page = browser.Page;
        await page.Locator(".ep-panel .ep-chart[data-drawn]").Nth(1).WaitForAsync();
        Assert.Equal(0, await page.Locator(".ep-panel[hidden] .ep-chart[data-drawn]").CountAsync());

        await page.SelectOptionAsync(".ep-tabs > select", "Peak on day 40");
        await page.Locator(".ep-panel:last-child .ep-chart[data-drawn]").Nth(1).WaitForAsync();
        Assert.Equal(1, await page.Locator(".ep-panel:visible").CountAsync());

        await page.SetViewportSizeAsync(380, 800);
        await page.WaitForFunctionAsync("() => document.querySelector('.ep-chart svg').clientWidth < 380");
        Assert.True(await page.EvaluateAsync<int>("document.documentElement.scrollWidth") <= 380);
        Assert.Equal(0, await page.Locator("img").CountAsync());
    }

    [FactNeeding(Tools.Browser)]
    public async Task TheChartCheckNoticesAnEmptyUnlabelledChart()
    {
        await using var browser = await BrowserPage.Open(
            new Uri(await Runs.Result("gallery", "gallery.html")).AbsoluteUri
        );
        await browser.Page.EvaluateAsync(
            "html => document.body.insertAdjacentHTML('afterbegin', `<main class='ep'>${html}</main>`)",
            Display.Views.Of(Plotly.NET.CSharp.Chart.Line<int, int, string>([], [])).Html
        );
        await browser.ShowEveryChart();
        Assert.Equal(
            ["1. Chart: no x label", "1. Chart: no y label", "1. Chart: no data"],
            await browser.FaultyCharts()
        );
    }

    [FactNeeding(Tools.Converter, Tools.Kernel)]
    public async Task JupyterFindsAnExecutedNotebookValid()
    {
        using var scratch = new Scratch();
        var (exitCode, _, error) = await Jupyter
            .Command(
                scratch,
                Tools.Converter,
                "--to=notebook",
                "--stdout",
                "--log-level=WARN",
                await Runs.Result("gallery", "gallery.ipynb")
            )
            .Finish();
        Assert.Equal((0, ""), (exitCode, error));
    }
}
