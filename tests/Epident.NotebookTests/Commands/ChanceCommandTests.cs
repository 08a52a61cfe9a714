using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

public sealed class ChanceCommandTests : IDisposable
{
    // The fractional start adds a warning, which must survive a merge too.
    private const string School = """
        param beta = 1.7 in [0, 10]
        param gamma = 0.45 in [0, 5]
        S -> I : beta*S*I/763
        I -> : gamma*I
        S(0) = 761.8
        I(0) = 1.2
        observe beds = I ~ poisson
        """;

    private readonly Scratch scratch = new();

    public ChanceCommandTests()
    {
        scratch.Write("school.txt", School);
        File.Copy(Checkout.Data("boarding-school-1978.csv"), scratch["beds.csv"]);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task SimulateNumbersItsReplicates()
    {
        string[] rows = (await Run("simulate school.txt --times 0,5 --stochastic --replicates 2")).Trim().Split('\n');

        Assert.Equal("replicate,t,S,I,beds", rows[0].Trim());
        Assert.Equal(["0,0", "0,5", "1,0", "1,5"], rows.Skip(1).Select(row => row[..3]));
        Assert.DoesNotContain(rows, row => row.Contains('.'));
    }

    [Theory]
    [InlineData("montecarlo school.txt --times 1:14 --died-out drop")]
    [InlineData("coverage school.txt --times 1:14 --method wald --starts 1 --died-out keep")]
    [InlineData("bootstrap school.txt beds.csv --origin 1978-01-21 --replicate-starts 1 --died-out drop")]
    public async Task PartsMergeToTheWholeWithItsOutbreaksThatDiedOut(string command)
    {
        command += " --stochastic --replicates 31";
        string whole = await Run($"{command} --json --save whole.json");
        await Run($"{command} --part 1/2 --save 1.json");
        await Run($"{command} --part 2/2 --save 2.json");

        Assert.Equal(whole, await Run("merge 1.json 2.json --json"));
        int loaded = Saved.Load(scratch["whole.json"]) switch
        {
            MonteCarloResult study => study.DiedOut,
            BootstrapResult bootstrap => bootstrap.DiedOut,
            var coverage => ((StudyResult)coverage).DiedOut,
        };
        Assert.NotEqual(0, loaded);
        Assert.Equal(loaded, (int)JsonNode.Parse(whole)!["diedOut"]!);
    }

    [Theory]
    [InlineData("simulate school.txt --times 1:3 --replicates 2", "Add --stochastic")]
    [InlineData("check school.txt --times 1:3 --died-out drop", "Add --stochastic")]
    [InlineData("montecarlo school.txt --times 1:3 --stochastic --died-out dorp", "drop")]
    public async Task AFlagThatCannotWorkIsNamed(string command, string expected)
    {
        var (exitCode, _, error) = await Checkout.Cli(scratch.Folder, command.Split(' ')).Finish();

        Assert.Equal(2, exitCode);
        Assert.Contains(expected, error);
    }

    private Task<string> Run(string command) => Checkout.Cli(scratch.Folder, command.Split(' ')).Succeed();
}
