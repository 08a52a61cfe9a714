using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

/// <summary>One run, with scripts, of a small paper's notebook and its solutions. Both load the same audit.</summary>
public sealed class SmallSite : IAsyncLifetime, IDisposable
{
    private const string Audit = """
        // The bookkeeping, which sees the notebook's variables.
        using Epident;
        var claims = new Claims()
            .Check("close", 2, rate, 0.1)
            .Check("far", 3, rate, 0.1)
            .Otherwise(Cause.Misprint, "A digit is wrong.");
        Console.Write("audited");
        """;

    private const string Tabs = """
        Figure Curve(string title) => new Figure(title, "Day", "Cases").Line([0, 1, 2], [1, 4, rate]);
        Tabs.Of(new[] { "Early", "Late" }, title => title, Curve)
        """;

    private const string WideTable = """
        string interval = "[0.001234, 0.005678]";
        Table.Of(new[] { new { A = interval, B = interval, C = interval, D = interval, E = interval, F = interval, G = interval, H = interval, I = interval } })
        """;

    internal Scratch Scratch { get; } = new();

    /// <summary>What the run wrote to standard error.</summary>
    internal string Messages { get; private set; } = "";

    public async Task InitializeAsync()
    {
        Scratch.Write("notebooks/audit/paper.csx", Audit);
        Scratch.Write("notebooks/private.csx", "string unpublished = \"for my eyes\";");
        string paper = Scratch.WriteNotebook(
            "notebooks/paper.ipynb",
            "# A paper",
            Checkout.FirstCell,
            "#load \"private.csx\"\ndouble rate = 2;",
            Tabs,
            "Curve(\"Telling\")",
            WideTable,
            "Model.Parse(\"S -> I : beta*S*I\\nobserve y = I\")",
            "#load \"audit/paper.csx\"\nclaims"
        );
        var json = JsonNode.Parse(File.ReadAllText(paper))!;
        json["cells"]![4]!["metadata"]!["tags"] = new JsonArray("cover");
        File.WriteAllText(paper, json.ToJsonString());
        Scratch.WriteNotebook(
            "notebooks/solutions/paper.ipynb",
            Checkout.FirstCell,
            "double rate = 2;",
            "#load \"../audit/paper.csx\""
        );

        var (exitCode, _, error) = await Checkout.Cli(Scratch.Folder, "run", "--scripts").Finish();
        Assert.True(exitCode == 0, error);
        Messages = error;
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Scratch.Dispose();

    internal string PathOf(string file) => Scratch[Path.Combine("artifacts", "pages", file)];

    internal string Read(string file) => File.ReadAllText(PathOf(file));

    internal Task<BrowserPage> Open(string file) => BrowserPage.Open(new Uri(PathOf(file)).AbsoluteUri);
}
