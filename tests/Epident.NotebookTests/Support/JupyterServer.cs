using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

/// <summary>Jupyter Notebook on the loopback address, serving a scratch folder.</summary>
internal sealed class JupyterServer(Scratch scratch, Process server) : IAsyncDisposable
{
    public static JupyterServer Start(Scratch scratch)
    {
        // Jupyter always asks for the widgets' script, and logs an error where they are not installed.
        scratch.Write(
            "jupyter/nbextensions/widgets/notebook/js/extension.js",
            "define([], () => ({ load_ipython_extension() {} }));"
        );
        var start = Jupyter.Command(
            scratch,
            Tools.Server,
            "--no-browser",
            "--allow-root",
            "--ip=127.0.0.1",
            "--port=18888",
            "--log-level=ERROR"
        );
        return new JupyterServer(scratch, Process.Start(start)!);
    }

    // The server moves on from a port that is taken, and notes in a file where it listens.
    public async Task<string> AddressOf(string notebook)
    {
        var clock = Stopwatch.StartNew();
        while (!server.HasExited && clock.Elapsed.TotalSeconds < 120)
        {
            string? file = Directory.GetFiles(scratch["jupyter"], "*server-*.json").SingleOrDefault();
            string text = file is null ? "" : File.ReadAllText(file).TrimEnd();
            if (text.EndsWith('}') && JsonNode.Parse(text) is { } about)
                return $"{about["url"]}notebooks/{notebook}?token={about["token"]}";
            await Task.Delay(200);
        }

        throw new InvalidOperationException("Jupyter did not start.");
    }

    public async ValueTask DisposeAsync()
    {
        server.Kill(entireProcessTree: true);
        await server.WaitForExitAsync();
        server.Dispose();
    }
}
