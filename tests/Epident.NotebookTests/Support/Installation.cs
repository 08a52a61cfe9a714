using System.Diagnostics;
using System.Reflection;
using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

/// <summary>The packages of this build, the tool installed from them, and a workshop where it has run one notebook. All are outside the checkout.</summary>
public sealed class Installation : IAsyncLifetime, IDisposable
{
    internal Scratch Scratch { get; } = new();

    internal string Feed => Scratch["feed"];

    internal string Workshop => Scratch["my workshop é"];

    /// <summary>What <c>run --json</c> said of the notebook.</summary>
    internal JsonNode Run { get; private set; } = new JsonObject();

    /// <summary>What the notebook's script printed.</summary>
    internal string Printed { get; private set; } = "";

    public async Task InitializeAsync()
    {
        string configuration = typeof(Installation)
            .Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!
            .Configuration;
        await Dotnet(
                Checkout.Root,
                "pack",
                "Notebooks.sln",
                "--no-build",
                "-c",
                configuration,
                $"-p:PackageOutputPath={Feed}"
            )
            .Succeed();

        // No source but those that a command names, and a cache that holds no earlier package of this version.
        Scratch.Write("nuget.config", "<configuration><packageSources><clear /></packageSources></configuration>");
        await Dotnet(Scratch.Folder, "tool", "install", "Epident.Cli", "--tool-path", "tools", "--source", Feed)
            .Succeed();

        await Tool(Scratch.Folder, "init", Workshop).Succeed();
        File.Copy(
            Path.Combine(Checkout.Tests, "Fixtures", "awkward.ipynb"),
            Path.Combine(Workshop, "notebooks", "awkward.ipynb")
        );
        Run = JsonNode.Parse(await Tool(Workshop, "run", "awkward", "--quick", "--scripts", "--json").Succeed())![
            "notebooks"
        ]![0]!;
        Printed = await Dotnet(Scratch.Folder, "run", (string)Run["script"]!, "--", "--quick").Succeed();
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Scratch.Dispose();

    internal ProcessStartInfo Dotnet(string folder, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
        };

        // A build server that outlived the command would hold its output open.
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["DOTNET_NOLOGO"] = "1";
        if (folder != Checkout.Root)
            start.Environment["NUGET_PACKAGES"] = Scratch["cache"];
        return start;
    }

    private ProcessStartInfo Tool(string folder, params string[] arguments) =>
        new(Scratch[Path.Combine("tools", "epident")], arguments)
        {
            WorkingDirectory = folder,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
        };
}
