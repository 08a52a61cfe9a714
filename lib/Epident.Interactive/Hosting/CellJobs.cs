using System.Diagnostics;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace Epident.Hosting;

/// <summary>Gives every job of the running cell that cell's progress bar and its cancellation.</summary>
internal static class CellJobs
{
    private static readonly Lock Gate = new();
    private static Cell? latest;

    public static Func<string, RunControl?> Listen()
    {
        JupyterInterrupt.Handle(() => latest?.Interrupt());
        return Begin;
    }

    private static RunControl? Begin(string title)
    {
        if (KernelInvocationContext.Current is not { } context)
            return null;
        lock (Gate)
        {
            if (latest?.Context != context)
            {
                // VS Code's stop button cancels the context's own token.
                latest = new Cell(
                    context,
                    new ProgressBar(Drawer(context), TimeProvider.System),
                    CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken)
                );
                latest.Stop.Token.Register(latest.Bar.Close);
            }

            latest.Stop.Token.ThrowIfCancellationRequested();
            return new RunControl { Progress = latest.Bar.Begin(title), Cancellation = latest.Stop.Token };
        }
    }

    private static Action<View> Drawer(KernelInvocationContext context)
    {
        string id = Guid.NewGuid().ToString();
        long started = Stopwatch.GetTimestamp();
        bool shown = false;
        return view =>
        {
            // No event takes an output away, and an empty one is still a row. So a finished bar gives its time.
            if (view == View.Empty)
                view = View.Paragraph(
                    $"Ran for {Math.Ceiling(Stopwatch.GetElapsedTime(started).TotalSeconds)} s.",
                    "ep-note"
                );
            FormattedValue[] forms = [new("text/html", Display.Html.Output(view.Html)), new("text/plain", view.Text)];
            context.Publish(
                shown
                    ? new DisplayedValueUpdated(view, id, context.Command, forms)
                    : new DisplayedValueProduced(view, context.Command, forms, id)
            );
            shown = true;
        };
    }

    private sealed record Cell(KernelInvocationContext Context, ProgressBar Bar, CancellationTokenSource Stop)
    {
        // Failing the cell before its job throws spares the reader a stack trace.
        public void Interrupt()
        {
            if (Context.IsComplete)
                return;
            Bar.Close();
            Context.Fail(Context.Command, message: "Interrupted.");
            Stop.Cancel();
        }
    }
}
