using System.Runtime.CompilerServices;
using Epident.Display;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace Epident.Hosting;

/// <summary>Connects the views, the page's scripts and the progress bar to the running kernel.</summary>
internal static class KernelSetup
{
    /// <summary>Set by <c>epident run</c>, whose folder of results has the bundle beside the executed notebooks.</summary>
    public const string RunnerVariable = "EPIDENT_RUNNER";

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Install()
    {
        string bundle = PageAssets.Bundle;
        bool inRunner = Environment.GetEnvironmentVariable(RunnerVariable) is not null;
        RegisterViews(inRunner ? PageAssets.BundleFile : BundleDelivery.SaveBesideLibrary(bundle));

        // Under `epident run` the console already shows progress.
        Job.Host ??= CellJobs.Listen();
        if (KernelInvocationContext.Current is not { } cell)
            return;
        BundleDelivery.SendToPolyglot(bundle, cell);
        SayReady(cell, bundle);
    }

    private static void RegisterViews(string? bundleAddress)
    {
        foreach (var type in Views.Types)
        {
            Formatter.Register(
                type,
                (value, writer) => writer.Write(LiveOutput.Of(Views.Of(value), bundleAddress)),
                HtmlFormatter.MimeType
            );
            Formatter.Register(
                type,
                (value, writer) => writer.Write(Views.Of(value).Text),
                PlainTextFormatter.MimeType
            );
            Formatter.SetPreferredMimeTypesFor(type, HtmlFormatter.MimeType, PlainTextFormatter.MimeType);
        }
    }

    private static void SayReady(KernelInvocationContext cell, string bundle)
    {
        string words = Notebook.Quick ? "Epident is ready, in quick mode." : "Epident is ready.";
        string html = Display.Html.Output($"{PageAssets.Marker}<p>{words}</p><script>{bundle}</script></div>");

        // Not through the formatter, which would take the tags that plotly.js mentions for a diagram.
        FormattedValue[] forms = [new(HtmlFormatter.MimeType, html), new(PlainTextFormatter.MimeType, words)];
        cell.Publish(new DisplayedValueProduced(words, cell.Command, forms));
    }
}
