using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

public sealed class CoverageCommandTests
{
    // A straight line with normal errors, for which a profile interval is exact.
    private const string Line = "param a = 2\nX' = a\nX(0) = 0\nobserve X ~ normal(0.5)\nderive twice = 2*a";

    [Fact]
    public async Task ExactIntervalsCoverAtTheirLevelOnAnyNumberOfThreads()
    {
        const string Arguments = "--times 1:6 --replicates 400 --method profile --level 0.8 --json --threads";
        var (_, one, _) = await Run($"{Arguments} 1");
        var (exitCode, three, error) = await Run($"{Arguments} 3");

        Assert.True(exitCode == 0, error);
        Assert.Equal(one, three);
        var json = JsonNode.Parse(three)!;
        double share = (double)json["coverage"]!["a"]!;
        Assert.InRange(share, 0.74, 0.86);
        Assert.Equal(share, (double)json["coverage"]!["twice"]!);
        Assert.Equal(Math.Sqrt(share * (1 - share) / 400), (double)json["coverageStandardError"]!["a"]!, 1e-12);
        Assert.Equal(2 * 1.281552 * 0.5 / Math.Sqrt(91), (double)json["medianWidth"]!["a"]!, 1e-3);
    }

    [Theory]
    [InlineData("--method profil", "Did you mean 'profile'?")]
    [InlineData("--replicates 0", "between 1 and")]
    [InlineData("--replicates 3 --quantity twise", "Did you mean 'twice'?")]
    public async Task BadInputIsNamed(string arguments, string expected)
    {
        var (exitCode, _, error) = await Run($"--times 1:6 {arguments}");

        Assert.Equal(2, exitCode);
        Assert.Contains(expected, error);
    }

    private static async Task<(int, string, string)> Run(string arguments)
    {
        using var scratch = new Scratch();
        scratch.Write("line.txt", Line);
        return await Checkout.Cli(scratch.Folder, ["coverage", "line.txt", .. arguments.Split(' ')]).Finish();
    }
}
