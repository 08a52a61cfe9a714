using System.Runtime.CompilerServices;
using Epident.Display;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Formatting;

namespace Epident.Hosting;

/// <summary>Connects the views, the page's scripts and the progress bar to the running kernel.</summary>
internal static class KernelSetup
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Install()
    {
        foreach (var type in Views.Types)
        {
            Formatter.Register(
                type,
                (value, writer) => writer.Write(Display.Html.Output(Views.Of(value).Html)),
                HtmlFormatter.MimeType
            );
            Formatter.Register(
                type,
                (value, writer) => writer.Write(Views.Of(value).Text),
                PlainTextFormatter.MimeType
            );
            Formatter.SetPreferredMimeTypesFor(type, HtmlFormatter.MimeType, PlainTextFormatter.MimeType);
        }

        // Under `epident run` the console already shows progress.
        Job.Host ??= CellJobs.Listen();
        KernelInvocationContext.Current?.Display(
            new View(PageAssets.Inline(), Notebook.Quick ? "Epident is ready, in quick mode." : "Epident is ready.")
        );
    }
}
