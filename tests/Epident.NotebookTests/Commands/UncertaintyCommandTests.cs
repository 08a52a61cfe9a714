using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

public sealed class UncertaintyCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public UncertaintyCommandTests()
    {
        scratch.Write(
            "level.txt",
            "param m in [0, 100]\nX' = 0\nX(0) = m\nobserve y = X ~ normal(2)\nderive twice = 2*m"
        );
        scratch.Write("square.txt", "param a = 3 in [-9, 9]\nX' = 0\nX(0) = a^2\nobserve y = X ~ normal(0.01)");
        scratch.Write("y.csv", "t,y\n1,8\n2,12\n3,9\n4,11\n");
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task BootstrapGivesTheNormalInterval()
    {
        var result = await Json("bootstrap level.txt y.csv --replicates 4000 --noise 0.2");

        Assert.Equal(10, (double)result["estimates"]!["m"]!, 1e-5);
        Assert.Equal(-7.6983, (double)result["logLikelihood"]!, 1e-3);
        Assert.Equal(2 * 11.96, (double)result["intervals"]!["twice"]![1]!, 0.35);
    }

    [Fact]
    public async Task SampleCombinesAPriorWithTheData()
    {
        var result = await Json("sample level.txt y.csv --prior m=normal(20,1) --draws 16000");

        Assert.Equal(15 - (1.96 / Math.Sqrt(2)), (double)result["hpdi"]!["m"]![0]!, 0.15);
        Assert.InRange((double)result["rHat"]!["m"]!, 0.99, 1.01);
        Assert.InRange((double)result["ess"]!["twice"]!, 4000, 20_000);
    }

    [Fact]
    public async Task TwinsGiveASecondPiece() =>
        Assert.Equal(2, (await Json("sample square.txt y.csv --starts 1 --twins"))["pieces"]!["a"]!.AsArray().Count);

    [Fact]
    public async Task ShortChainsSayThatTheyHaveNotConverged()
    {
        var (exitCode, output, error) = await Run(
            "sample level.txt y.csv --sampler t-walk --draws 128 --thin 1 --warm-up 0"
        );

        Assert.Equal(0, exitCode);
        Assert.Contains("NOT converged", output);
        Assert.Contains("Warning: The chains have not converged", error);
    }

    [Theory]
    [InlineData("sample level.txt y.csv --prior m=weibull(1,1)", "normal(mean, sd)")]
    [InlineData("sample level.txt y.csv --sampler twalk", "Did you mean 't-walk'?")]
    [InlineData("bootstrap level.txt y.csv --noise 10%", "not a noise model")]
    public async Task BadInputGetsAMessageAndCodeTwo(string arguments, string words)
    {
        var (exitCode, _, error) = await Run(arguments);

        Assert.Equal(2, exitCode);
        Assert.Contains(words, error);
    }

    private Task<(int, string, string)> Run(string arguments) =>
        Checkout.Cli(scratch.Folder, arguments.Split(' ')).Finish();

    private async Task<JsonNode> Json(string arguments) =>
        JsonNode.Parse(await Checkout.Cli(scratch.Folder, $"{arguments} --json".Split(' ')).Succeed())!;
}
