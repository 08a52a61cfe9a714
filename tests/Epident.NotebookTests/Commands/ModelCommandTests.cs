using System.Globalization;
using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

public sealed class ModelCommandTests : IDisposable
{
    private static readonly string Seir = Checkout.Data("models/seir.txt"),
        Seird = Checkout.Data("models/seird.txt"),
        London = Checkout.Data("london-2020.csv");

    private readonly Scratch scratch = new();

    public ModelCommandTests()
    {
        scratch.Write("decay.txt", "param k = 1\nX' = -k*X\nX(0) = 1\nobserve y = 2*X");
        scratch.Write("bad.txt", "S -> I : beta*S*");
        scratch.Write("regions.csv", "Land;Datum;Fälle\nA;14.03.2020;1,5\nB;13.03.2020;9\nA;13.03.2020;2\n");
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task SimulatePrintsCsv()
    {
        string[][] rows =
        [
            .. (await Output("simulate", "decay.txt", "--times", "0:1:0.5", "--set", "k=2"))
                .Trim()
                .Split('\n')
                .Select(line => line.Split(',')),
        ];

        Assert.Equal(["t", "X", "y"], rows[0]);
        Assert.Equal(["0", "0.5", "1"], rows[1..].Select(row => row[0]));
        Assert.Equal(2 * Math.Exp(-2), double.Parse(rows[3][2], CultureInfo.InvariantCulture), 1e-7);
    }

    [Fact]
    public async Task FitReachesLondonsOptimum()
    {
        var result = JsonNode.Parse(await Output("fit", Seird, London, "--json"))!;

        Assert.Equal(-355.9577, (double)result["logLikelihood"]!, 0.002);
        Assert.Equal(4.02, (double)result["estimates"]!["R0"]!, 0.01);
    }

    [Fact]
    public async Task ProfileLeavesOutTheEndsThatTheDataDoNotSet()
    {
        var result = JsonNode.Parse(await Output("profile", Seird, London, "--json"))!;
        var intervals = result["intervals"]!;

        Assert.Equal(-355.9577, (double)result["logLikelihood"]!, 0.002);
        Assert.True((double)intervals["R0"]![0]! < 3.15 && (double)intervals["R0"]![1]! > 11.7);
        Assert.InRange((double)intervals["kappa"]![0]!, 0.02, 0.05);
        Assert.Null(intervals["kappa"]![1]);
        Assert.Equal(5, (double)result["profiles"]!["kappa"]!["pieces"]![0]![1]!);
        Assert.Equal("stopped-by-bound", (string)result["profiles"]!["kappa"]!["shape"]!);
    }

    [FactNeeding(Tools.Browser)]
    public async Task CheckWritesOnePageInWhichTheUsersTextStaysText()
    {
        scratch.Write("a&b.txt", "param k = 1 in [0, 9]  # </pre><img src=x>\nX' = -k*X\nX(0) = 1\nobserve y = 2*X");
        var result = JsonNode.Parse(
            await Output(
                "check",
                "a&b.txt",
                "--times",
                "0.1:2:0.1",
                "--out",
                "pages/report.html",
                "--seconds",
                "100",
                "--json"
            )
        )!;
        Assert.Equal(
            ("trustworthy", "global"),
            ((string)result["finding"]!, (string)result["quantities"]!["k"]!["structural"]!)
        );
        Assert.Single(Directory.GetFiles(scratch["pages"]));

        await using var browser = await BrowserPage.Open(new Uri(scratch["pages/report.html"]).AbsoluteUri);
        await browser.ShowEveryChart();
        Assert.Equal(5, await browser.Page.Locator(".ep-chart[data-drawn]").CountAsync());
        Assert.Contains("</pre><img src=x>", await browser.Page.InnerTextAsync("main"));
        Assert.Empty(await browser.FaultyCharts());
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task MonteCarloPrintsTheSameAtAnyThreadCount()
    {
        Task<string> Run(string threads) =>
            Output(
                "montecarlo",
                Seir,
                "--times",
                "7:365:7",
                "--noise",
                "0.1",
                "--replicates",
                "2000",
                "--seed",
                "5",
                "--threads",
                threads,
                "--json"
            );

        string output = await Run("1");
        Assert.Equal(output, await Run("3"));
        Assert.Equal(11.2, (double)JsonNode.Parse(output)!["are"]!["gamma"]!, 1.1);
        Assert.Equal(0, (int)JsonNode.Parse(output)!["failed"]!);
    }

    [Fact]
    public async Task DataShowsWhatItUnderstood() =>
        Assert.Equal(
            "t,date,cases\n0,2020-03-13,2\n1,2020-03-14,1.5\n",
            await Output("data", "regions.csv", "--where", "Land=A", "--column", "cases=Fälle")
        );

    [Theory]
    [InlineData("simulate bad.txt --times 0:1:1", "Line 1, column 17")]
    [InlineData("simulate nowhere.txt --times 0:1:1", "nowhere.txt")]
    [InlineData("simulate decay.txt", "--times")]
    [InlineData("simulate decay.txt --times 0-9", "FROM:TO:STEP")]
    [InlineData("simulate decay.txt --times 0:1:1 --set K=2", "Did you mean 'k'?")]
    [InlineData("simulate decay.txt --times 0:1:1 --set k=-2", "negative")]
    [InlineData("montecarlo decay.txt --times 1:9:1 --noise 10%", "not '10%'")]
    [InlineData("check decay.txt", "Give a data file")]
    [InlineData("check decay.txt --times 1:9:1 --out decay.txt", "must end in .html")]
    [InlineData("check decay.txt --times 1:9:1 --out decay.txt/report.html", "Cannot write")]
    [InlineData("check decay.txt --times 1:9:1 --precision 25", "0.25 for ±25%")]
    [InlineData("montecarlo decay.txt --times 1:9:1 --noise 0.1 --replicates 1000000000", "replicates must be between")]
    [InlineData("fit regions.csv decay.txt", "Line 1")]
    [InlineData("fit decay.txt regions.csv", "--where")]
    [InlineData("data regions.csv --date-order dayfirst", "day-first")]
    public async Task BadInputGetsAMessageAndCodeTwo(string arguments, string words)
    {
        var (exitCode, output, error) = await Checkout.Cli(scratch.Folder, arguments.Split(' ')).Finish();

        Assert.Equal((2, ""), (exitCode, output));
        Assert.Contains(words, error);
        Assert.DoesNotContain("   at ", error);
    }

    private Task<string> Output(params string[] arguments) => Checkout.Cli(scratch.Folder, arguments).Succeed();
}
