namespace Epident.NotebookTests;

public sealed class SavingTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ACsvHasEveryDigitAndNoFormula()
    {
        var frame = Frames.Of(("=name", new[] { "=1+1", "β, γ" }), ("value", new[] { -1 / 3.0, double.NaN }));
        foreach (
            object saved in new object[]
            {
                frame,
                frame.Show("A caption"),
                Table.Of(frame, rows: 1),
                frame.Points("=name", "value"),
            }
        )
        {
            saved.SaveCsv(scratch["table.csv"]);
            Assert.Equal(
                "'=name,value\n'=1+1,-0.3333333333333333\n\"β, γ\",\n",
                File.ReadAllText(scratch["table.csv"])
            );
        }
    }

    [Fact]
    public void AResultAPivotAndClaimsEachSaveTheirTable()
    {
        string Saved(object result)
        {
            result.SaveCsv(scratch["table.csv"]);
            return File.ReadAllText(scratch["table.csv"]);
        }

        Assert.Equal("t,I\n0,5\n", Saved(Model.Parse("I' = -I\nI(0) = 5").Simulate([0])));
        Assert.Equal("a,x,y\nr,1,2\n", Saved(Frames.Parse("a,b,c\nr,x,1\nr,y,2").Pivot("a", "b", "c")));
        Assert.EndsWith("\nc,1,1,exact,reproduced,\n", Saved(new Claims().Check("c", 1, 1)));
    }

    [Fact]
    public void AFailureSaysWhyAndLeavesNothing()
    {
        Assert.Contains(
            "exactly one table",
            Assert.Throws<InputException>(() => View.Of("words").SaveCsv(scratch["a.csv"])).Message
        );
        string folder = Directory.CreateDirectory(scratch["taken"]).FullName;
        Assert.Contains("Cannot write", Assert.Throws<InputException>(() => "words".SaveHtml(folder)).Message);
        Assert.Empty(Directory.GetFiles(Path.GetDirectoryName(folder)!));
    }

    [FactNeeding(Tools.Browser)]
    public async Task APageDrawsEveryKindOfChartOfflineAndKeepsTextAsText()
    {
        const string Hostile = "</script><img src=x>";
        var grid = Frames.Of(
            from x in Times.Range(1, 4)
            from y in Times.Range(1, 4)
            select new
            {
                x,
                y,
                z = x - y,
                who = Hostile,
            }
        );
        View.Of(
                grid.Line("x", "z", group: "y", tabs: "who") + grid.Points("x", "z", color: "who"),
                grid.Filter("y == 1").Band("x", "z", "z + 1", panels: "who").Mark(2, Hostile),
                grid.Box("x", "z", color: "who", slider: "y").Level("y", Hostile).Mark(1, "one"),
                grid.Violin("x", ["y", "z"]),
                grid.Histogram("z"),
                grid.Heatmap("x", "y", "z"),
                grid.Contour("x", "y", "z"),
                grid.Show(Hostile)
            )
            .SaveHtml(scratch["page.html"]);

        await using var browser = await BrowserPage.Open(new Uri(scratch["page.html"]).AbsoluteUri);
        await browser.ShowEveryChart();
        Assert.Equal(7, await browser.Page.Locator(".ep-chart[data-drawn]").CountAsync());
        Assert.Empty(await browser.FaultyCharts());
        Assert.Equal(4, await browser.Page.Locator("path.box").CountAsync());
        Assert.Equal(0, await browser.Page.Locator("img").CountAsync());

        // The end of the slider is y = 4, where the level line is too.
        var rail = browser.Page.Locator(".slider-rail-touch-rect");
        await rail.ClickAsync(
            new()
            {
                Position = new() { X = (await rail.BoundingBoxAsync())!.Width - 3, Y = 5 },
                Force = true,
            }
        );
        await browser.Page.WaitForFunctionAsync(
            "() => document.querySelectorAll('.ep-chart')[2].layout.shapes[0].y0 === 4"
        );
        Assert.Empty(browser.Problems);
    }
}
