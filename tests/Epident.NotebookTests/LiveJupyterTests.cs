using System.Text.RegularExpressions;

namespace Epident.NotebookTests;

public sealed class LiveJupyterTests
{
    private const string Chart = """
        using Plotly.NET.CSharp;
        int kept = 42;
        display(Model.Parse("S -> I : beta*S*I/N\nI -> R : gamma*I\nobserve y = I ~ poisson"));
        Chart.Line<int, int, string>(new[] { 0, 1, 2 }, new[] { 1, 4, 2 })
            .WithXAxisStyle<int, int, string>(TitleText: "Day").WithYAxisStyle<int, int, string>(TitleText: "Cases")
        """;

    // The library's own job, kept going for ten minutes, however fast the machine.
    private const string LongJob = """
        var type = typeof(Model).Assembly.GetType("Epident.Job");
        using (var job = (IDisposable)Activator.CreateInstance(type, "Waiting", 6000L, null))
        {
            for (int step = 0; step < 6000; step++)
            {
                System.Threading.Thread.Sleep(100);
                type.GetMethod("Advance").Invoke(job, new object[] { 1L });
                ((System.Threading.CancellationToken)type.GetProperty("Cancellation").GetValue(job)).ThrowIfCancellationRequested();
            }
        }
        """;

    [FactNeeding(Tools.Server, Tools.Kernel, Tools.Browser)]
    public async Task AChartDrawsProgressShowsAndAnInterruptKeepsTheVariables()
    {
        using var scratch = new Scratch();
        scratch.WriteNotebook("live.ipynb", Checkout.FirstCell, Chart, LongJob, "$\"Still {kept}\"");
        await using var server = JupyterServer.Start(scratch);
        await using var browser = await BrowserPage.Open(await server.AddressOf("live.ipynb"));
        var page = browser.Page;
        await page.WaitForFunctionAsync("() => window.Jupyter?.notebook?.kernel?.info_reply?.language_info");
        await page.EvaluateAsync("Jupyter.notebook.execute_cells([0, 1, 2])");

        await page.Locator(".ep-chart[data-drawn]").WaitForAsync();
        Assert.Empty(await browser.FaultyCharts());
        await page.Locator(".ep-assets").GetByText("Epident is ready").WaitForAsync();
        Assert.Equal(1, await page.Locator(".ep-flow:visible").CountAsync());
        Assert.Equal(0, await page.Locator(".ep-plain:visible").CountAsync());
        await page.GetByText(new Regex("Waiting: [1-9]")).WaitForAsync();
        Assert.Equal(1, await page.Locator("progress").CountAsync());

        await page.ClickAsync("button[data-jupyter-action='jupyter-notebook:interrupt-kernel']");
        await page.GetByText("Interrupted.").WaitForAsync();
        await page.GetByText(new Regex(@"Ran for \d+ s")).WaitForAsync();
        Assert.Equal(0, await page.Locator("progress").CountAsync());

        await page.EvaluateAsync("Jupyter.notebook.execute_cells([3])");
        await page.GetByText("Still 42").WaitForAsync();

        // Jupyter's own MathJax declares a blank font at about:blank whenever it sets a formula, and Chromium logs two errors for it.
        var problems = browser
            .Problems.Where(problem =>
                !Regex.IsMatch(
                    problem,
                    "^(Access to font at 'about:blank' |Failed to load resource: net::ERR_FAILED at about:blank:)"
                )
            )
            .ToList();
        Assert.True(problems.Count == 0, string.Join('\n', problems));
    }
}
