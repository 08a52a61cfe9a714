using Microsoft.Playwright;

namespace Epident.NotebookTests;

public sealed class SiteTests(SmallSite site) : IClassFixture<SmallSite>
{
    [Fact]
    public void TheIndexIsNamedOnceBeforeTheRunEnds() =>
        Assert.Single(site.Messages.Split('\n'), line =>
            line.TrimEnd().EndsWith("index.html", StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("paper")]
    [InlineData("solutions-paper")]
    public void AnAuditRunsAndIsInThePageAndTheScript(string name)
    {
        Assert.Contains("<pre>audited</pre>", site.Read($"{name}.html"));
        Assert.Contains("The bookkeeping", site.Read($"{name}.html"));
        Assert.Contains("The bookkeeping", site.Read($"scripts/{name}.cs"));
        Assert.DoesNotContain("for my eyes", site.Read($"{name}.html"));
    }

    [FactNeeding(Tools.Browser)]
    public async Task TheIndexHasTheTaggedChartAndTheCauses()
    {
        await using var browser = await site.Open("index.html");
        await browser.ShowEveryChart();

        var card = browser.Page.Locator(".card");
        Assert.Equal("Chart: Telling", await card.Locator(".cover .ep-chart").GetAttributeAsync("aria-label"));
        Assert.Contains("1 of 2 claims reproduced. The others: 1 misprint.", await card.InnerTextAsync());
        Assert.Equal("solutions-paper.html", await card.GetByText("worked solutions").GetAttributeAsync("href"));
        Assert.Matches(@"reproduced\t1\t.*\nmisprint\t1\t", await browser.Page.InnerTextAsync(".causes"));
        Assert.Empty(browser.Problems);
    }

    [FactNeeding(Tools.Browser)]
    public async Task APageShowsResultsAndTheSwitchUnfoldsTheCodeForGood()
    {
        await using var browser = await site.Open("paper.html");
        var page = browser.Page;
        var code = page.Locator(".cell pre:visible");
        await page.GotoAsync(new Uri(site.PathOf("solutions-paper.html")).AbsoluteUri);
        Assert.Equal(3, await code.CountAsync());
        await page.GoBackAsync();
        Assert.Equal(0, await code.CountAsync());
        Assert.Equal(1, await page.Locator(".ep-flow:visible").CountAsync());
        Assert.Equal(0, await page.Locator(".ep-plain").CountAsync());
        Assert.Contains("1 of 2 claims reproduced", await page.InnerTextAsync(".verdict"));

        await page.GetByRole(AriaRole.Switch).CheckAsync();
        Assert.Equal(7, await code.CountAsync());
        await page.ReloadAsync();
        Assert.Equal(7, await code.CountAsync());
    }

    [FactNeeding(Tools.Browser)]
    public async Task AWideTableWrapsOnALaptopAndScrollsOnAPhone()
    {
        await using var browser = await site.Open("paper.html");

        Assert.Empty(await browser.TablesCutOffAt(1100));
        Assert.Equal(1, await browser.Page.Locator(".ep-wrapped").CountAsync());
        Assert.Contains(await browser.TablesCutOffAt(380), table => table.StartsWith('A'));
        Assert.True(await browser.Page.EvaluateAsync<int>("document.documentElement.scrollWidth") <= 380);
    }

    [FactNeeding(Tools.Browser)]
    public async Task AHiddenChartCatchesUpWithTheTheme()
    {
        const string Follows = """
            title => {
              const chart = document.querySelector(`[aria-label="Chart: ${title}"]`);
              return chart._fullLayout.font.color === 'rgb(221, 227, 233)';
            }
            """;
        await using var browser = await site.Open("paper.html");
        var page = browser.Page;
        await browser.ShowEveryChart();
        Assert.False(await page.EvaluateAsync<bool>(Follows, "Early"));

        await page.EmulateMediaAsync(new() { ColorScheme = ColorScheme.Dark });
        await page.WaitForFunctionAsync(Follows, "Late");
        await page.SelectOptionAsync(".ep-tabs > select", "Early");
        await page.WaitForFunctionAsync(Follows, "Early");
    }

    [FactNeeding(Tools.Browser)]
    public async Task AChartThatCannotDrawSaysWhatToDo()
    {
        File.Copy(site.PathOf("paper.html"), site.Scratch["moved.html"]);
        await using var moved = await BrowserPage.Open(new Uri(site.Scratch["moved.html"]).AbsoluteUri);
        Assert.StartsWith("[Chart: Early] To draw it", await moved.Page.Locator(".ep-chart").First.InnerTextAsync());

        await moved.Page.GotoAsync(new Uri(site.PathOf("paper.html")).AbsoluteUri);
        await moved.Page.EvaluateAsync(
            "html => document.querySelector('.ep').insertAdjacentHTML('afterbegin', html)",
            "<div class='ep-chart' aria-label='Chart: Broken' data-figure='{'></div>"
        );
        await moved.Page.GetByText("Chart: Broken cannot be drawn").WaitForAsync();
    }

    // Jupyter Notebook 6 cleans untrusted outputs with an older version of JupyterLab's sanitizer.
    [FactNeeding(Tools.Server, Tools.Kernel, Tools.Browser)]
    public async Task AnExecutedNotebookIsLegibleBeforeJupyterTrustsIt()
    {
        using var scratch = new Scratch();
        File.Copy(site.PathOf("paper.ipynb"), scratch["paper.ipynb"]);
        await using var server = JupyterServer.Start(scratch);
        await using var browser = await BrowserPage.Open(await server.AddressOf("paper.ipynb"));
        var page = browser.Page;
        await page.Locator(".ep-claims table").WaitForAsync();

        Assert.False(await page.EvaluateAsync<bool>("Jupyter.notebook.trusted"));
        string shown = string.Join('\n', await page.Locator(".output_subarea").AllInnerTextsAsync());
        Assert.Contains("Epident is ready.", shown);
        Assert.Contains("S -> I : beta*S*I", shown);
        Assert.Matches(@"\[Chart: Telling].*trust the notebook", shown);
        Assert.DoesNotContain("β", shown);
        Assert.DoesNotContain("window.", shown);
    }
}
