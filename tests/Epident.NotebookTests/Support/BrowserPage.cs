using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Epident.NotebookTests;

/// <summary>A page in the system's Chromium, cut off from the network, that notes whatever goes wrong in it.</summary>
internal sealed class BrowserPage(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    /// <summary>Console errors, uncaught exceptions and refused requests.</summary>
    public ConcurrentQueue<string> Problems { get; } = new();

    public static async Task<BrowserPage> Open(string address)
    {
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = Tools.Require(Tools.Browser) });
        var page = await browser.NewPageAsync();
        var opened = new BrowserPage(playwright, browser, page);
        page.SetDefaultTimeout(120_000);
        page.PageError += (_, error) => opened.Problems.Enqueue(error);
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
                opened.Problems.Enqueue($"{message.Text} at {message.Location}");
        };
        await page.RouteAsync(
            url => !new Uri(url).IsFile && !(new Uri(url).IsLoopback && !new Uri(address).IsFile),
            route =>
            {
                opened.Problems.Enqueue($"A request for {route.Request.Url}");
                return route.AbortAsync();
            }
        );
        await page.GotoAsync(address);
        return opened;
    }

    /// <summary>Chooses each tab in turn, and waits until the charts in it are drawn.</summary>
    public Task ShowEveryChart() =>
        page.EvaluateAsync(
            """
            async () => {
              const deadline = Date.now() + 300000;
              for (const chart of document.querySelectorAll('.ep-chart')) {
                for (let panel = chart; panel = panel.parentElement.closest('.ep-panel');) {
                  const list = panel.parentElement.querySelector('select');
                  list.selectedIndex = [...panel.parentElement.children].indexOf(panel) - 1;
                  list.dispatchEvent(new Event('change', { bubbles: true }));
                }
                while (!chart.dataset.drawn) {
                  if (Date.now() > deadline) throw new Error('Never drawn: ' + chart.ariaLabel);
                  await new Promise(resume => setTimeout(resume, 20));
                }
              }
            }
            """
        );

    /// <summary>The charts that show no data, or have no title on a numeric axis. Panels may share a title.</summary>
    public Task<string[]> FaultyCharts() =>
        page.EvaluateAsync<string[]>(
            """
            () => [...document.querySelectorAll('.ep-chart')].flatMap((chart, index) => {
              const unlabelled = ['x', 'y'].filter(axis => {
                const type = chart._fullLayout[axis + 'axis']?.type;
                return type && !type.endsWith('category') && !chart.querySelector(`g[class^="g-${axis}"][class$="title"] text`);
              });
              const empty = !chart._fullData.some(trace => trace.visible === true) || !chart.querySelector('.trace, .hm, .contour, canvas');
              return [...unlabelled.map(axis => `no ${axis} label`), ...(empty ? ['no data'] : [])].map(fault => `${index + 1}. ${chart.ariaLabel}: ${fault}`);
            })
            """
        );

    /// <summary>The headers of the tables that do not fit a window of this width, in any tab.</summary>
    public async Task<string[]> TablesCutOffAt(int width)
    {
        await page.SetViewportSizeAsync(width, 800);
        return await page.EvaluateAsync<string[]>(
            """
            async () => {
              // The page's script is told of a new size after one frame, and acts in a timer.
              const settle = () => new Promise(resume => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(resume))));
              const panels = [...document.querySelectorAll('.ep-panel[hidden]')].filter(panel => panel.querySelector('table'));
              panels.forEach(panel => (panel.hidden = false));
              await settle();
              const cut = [...document.querySelectorAll('.ep-scroll > table')].filter(table => table.offsetWidth > table.parentElement.clientWidth + 1);
              panels.forEach(panel => (panel.hidden = true));
              return cut.map(table => [...table.rows[0].cells].map(cell => cell.textContent).join(' | '));
            }
            """
        );
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }
}
