using Epident.Display;

namespace Epident.Hosting;

/// <summary>
/// One bar for a run of jobs. It is erased as each job ends, since a cell that has failed or been interrupted can no
/// longer change its output.
/// </summary>
internal sealed class ProgressBar(Action<View> draw, TimeProvider clock)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5),
        Interval = TimeSpan.FromSeconds(0.1);

    private readonly Lock gate = new();
    private readonly long started = clock.GetTimestamp();
    private TimeSpan nextDrawing = Patience;
    private bool visible;
    private int jobs;

    public IProgress<double> Begin(string title)
    {
        int number = Interlocked.Increment(ref jobs);
        var progress = new JobProgress(this, number == 1 ? title : $"{title} (step {number})");
        progress.Report(0);
        return progress;
    }

    /// <summary>Erases the bar for good.</summary>
    public void Close()
    {
        lock (gate)
        {
            Show("", 1);
            nextDrawing = TimeSpan.MaxValue;
        }
    }

    private void Show(string title, double fraction)
    {
        lock (gate)
        {
            var elapsed = clock.GetElapsedTime(started);
            if (fraction >= 1 && visible)
            {
                visible = false;
                draw(View.Empty);
            }
            else if (fraction < 1 && elapsed >= nextDrawing)
            {
                (visible, nextDrawing) = (true, elapsed + Interval);
                int percent = (int)(100 * fraction);
                string text = $"{title}: {percent}%, {(int)elapsed.TotalSeconds} s";
                draw(
                    new View(
                        $"<div class=\"ep-progress\"><progress max=\"100\" value=\"{percent}\"></progress> {Html.Escape(text)}</div>",
                        text
                    )
                );
            }
        }
    }

    // Progress<T> would report later, on another thread, and could draw after the erasing.
    private sealed class JobProgress(ProgressBar bar, string title) : IProgress<double>
    {
        public void Report(double value) => bar.Show(title, value);
    }
}
