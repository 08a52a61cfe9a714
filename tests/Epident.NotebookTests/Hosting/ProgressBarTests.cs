using Epident.Hosting;

namespace Epident.NotebookTests;

public sealed class ProgressBarTests
{
    private readonly List<string> drawn = [];
    private readonly ManualClock clock = new();
    private readonly ProgressBar bar;

    public ProgressBarTests() => bar = new ProgressBar(view => drawn.Add(view.Text), clock);

    [Fact]
    public void WaitsHalfASecondAndIsErasedAtTheEnd()
    {
        var first = bar.Begin("Fit");
        clock.Milliseconds = 400;
        first.Report(0.5);
        first.Report(1);
        Assert.Empty(drawn);

        var second = bar.Begin("Fit");
        clock.Milliseconds = 1200;
        second.Report(0.25);
        second.Report(1);
        Assert.Equal(["Fit (step 2): 25%, 1 s", ""], drawn);
    }

    [Fact]
    public void ThousandsOfTinyJobsDoNotFloodThePage()
    {
        for (; clock.Milliseconds < 2000; clock.Milliseconds++)
            bar.Begin("Solve").Report(1);
        Assert.Equal(30, drawn.Count);
        Assert.Equal("", drawn[^1]);
    }

    [Fact]
    public void StaysErasedOnceClosed()
    {
        clock.Milliseconds = 600;
        var job = bar.Begin("Fit");
        bar.Close();
        clock.Milliseconds = 2000;
        job.Report(0.5);
        Assert.Equal(["Fit: 0%, 0 s", ""], drawn);
    }
}
