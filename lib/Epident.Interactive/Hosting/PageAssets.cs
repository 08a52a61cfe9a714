using System.Reflection;
using System.Text.Json;
using Epident.Display;
using Plotly.NET;

namespace Epident.Hosting;

/// <summary>The style and scripts that outputs need. All come from assemblies, none from the network.</summary>
internal static class PageAssets
{
    /// <summary>Marks the output that carries the assets, which an exported page links to instead.</summary>
    public const string Marker = "<div class=\"ep-assets\">";

    /// <summary>The name of <see cref="Bundle"/> as a file.</summary>
    public const string BundleFile = "epident.js";

    public static string Style => Resource(typeof(PageAssets).Assembly, "epident.css");

    public static string Script => Resource(typeof(PageAssets).Assembly, "epident.js");

    // With RequireJS's `define` in sight, as in Jupyter, plotly.js would register a module and set no global.
    public static string PlotlyScript
    {
        get
        {
            var assembly = typeof(GenericChart).Assembly;
            string name = assembly
                .GetManifestResourceNames()
                .Single(name => name.Contains("plotly-") && name.EndsWith(".min.js", StringComparison.Ordinal));

            // The notices of plotly.js and of what it bundles are comments, which travel with every copy.
            return $"{Resource(assembly, name + ".LICENSE.txt")}\n"
                + "if (!window.Plotly) (function (define, module, exports) {\nwindow.PlotlyConfig = { MathJaxConfig: 'local' };\n"
                + $"{Resource(assembly, name)}\n}}).call(window);\n";
        }
    }

    /// <summary>Everything as one script. The style goes to the page's head, so as to outlive the output that brought it.</summary>
    public static string Bundle =>
        $"{PlotlyScript}if (!window.epident) "
        + $"document.head.appendChild(document.createElement('style')).textContent = {JsonSerializer.Serialize(Style)};\n"
        + Script;

    /// <summary>What a chart's element holds until it is drawn, and for good where no script runs.</summary>
    public static string Undrawn(string chart) =>
        $"<p class=\"ep-undrawn\">[{Html.Escape(chart)}] To draw it, scroll to the notebook's first cell and run that. "
        + "In Jupyter, also trust the notebook. A saved page needs JavaScript.</p>";

    public static string Resource(Assembly assembly, string name)
    {
        using var reader = new StreamReader(
            assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is not embedded.")
        );
        return reader.ReadToEnd();
    }
}
