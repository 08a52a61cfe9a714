using System.Reflection;
using System.Text.Json;
using Plotly.NET;

namespace Epident.Hosting;

/// <summary>The style and scripts that outputs need. All come from assemblies, none from the network.</summary>
internal static class PageAssets
{
    /// <summary>Marks the output that carries the assets, which an exported page links to instead.</summary>
    public const string Marker = "<div class=\"ep-assets\">";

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
            return "if (!window.Plotly) (function (define, module, exports) {\nwindow.PlotlyConfig = { MathJaxConfig: 'local' };\n"
                + $"{Resource(assembly, name)}\n}}).call(window);\n";
        }
    }

    /// <summary>Everything in one output, for a live page. The style moves to the head so as to outlive that output.</summary>
    public static string Inline() =>
        $"{Marker}<script>{PlotlyScript}</script><script>{Script}\n"
        + $"document.head.appendChild(document.createElement('style')).textContent = {JsonSerializer.Serialize(Style)};</script></div>";

    public static string Resource(Assembly assembly, string name)
    {
        using var reader = new StreamReader(
            assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is not embedded.")
        );
        return reader.ReadToEnd();
    }
}
