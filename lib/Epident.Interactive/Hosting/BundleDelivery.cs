using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Connection;
using Microsoft.DotNet.Interactive.Events;

namespace Epident.Hosting;

/// <summary>Two ways for the scripts to reach VS Code's page when the first cell's output, which holds them, is off screen.</summary>
internal static class BundleDelivery
{
    // The answer comes from the notebook's page, so none comes if that has been closed or reloaded.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    /// <summary>Saves the bundle beside the library. Returns its address from the notebook's folder, or null if it has none.</summary>
    public static string? SaveBesideLibrary(string bundle)
    {
        string? folder = Path.GetDirectoryName(typeof(BundleDelivery).Assembly.Location);

        // Any other folder, such as NuGet's cache, is not ours to write to.
        if (folder?.EndsWith(Path.Combine("artifacts", "lib"), StringComparison.Ordinal) != true)
            return null;
        string file = Path.Combine(folder, PageAssets.BundleFile);
        try
        {
            if (!File.Exists(file) || File.ReadAllText(file) != bundle)
            {
                // Another notebook's page may be reading it.
                string draft = $"{file}.{Environment.ProcessId}.tmp";
                File.WriteAllText(draft, bundle);
                File.Move(draft, file, overwrite: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }

        string path = Path.GetRelativePath(Environment.CurrentDirectory, file);
        return Path.IsPathRooted(path)
            ? null
            : string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
    }

    /// <summary>Runs the bundle in Polyglot's JavaScript kernel, which lives in the page. Elsewhere it does nothing.</summary>
    public static void SendToPolyglot(string bundle, KernelInvocationContext cell)
    {
        // Jupyter has a kernel of this name too, which is no proxy and would only add a second copy to the output.
        var root = cell.HandlingKernel.RootKernel;
        if (root.FindKernelByName("javascript") is not ProxyKernel page)
            return;

        // That kernel runs code inside a function, and an indirect eval runs it at the top level.
        string code = $"(0, eval)({JsonSerializer.Serialize(bundle)});";
        var command = new SubmitCode(code, page.Name);
        if (Task.WaitAny([Task.Run(() => root.SendAsync(command))], Patience) < 0)
            StopWaiting(page, command);
    }

    // An unanswered command would hold this cell and all later ones for ever, and there is no public way to give it up.
    private static void StopWaiting(ProxyKernel page, SubmitCode command)
    {
        var field = typeof(ProxyKernel).GetField("_inflight", BindingFlags.NonPublic | BindingFlags.Instance);
        if (field?.GetValue(page) is not IDictionary unanswered)
            return;
        var parts = unanswered
            .Values.OfType<ITuple>()
            .SelectMany(entry => Enumerable.Range(0, entry.Length).Select(index => entry[index]));
        var answers = parts.OfType<TaskCompletionSource<KernelEvent>>().ToList();
        unanswered.Clear();
        answers.ForEach(answer => answer.TrySetResult(new CommandSucceeded(command)));
    }
}
