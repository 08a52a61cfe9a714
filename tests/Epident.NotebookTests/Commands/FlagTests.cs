namespace Epident.NotebookTests;

public sealed class FlagTests
{
    [Theory]
    [InlineData("--help", "  epident [command] [options]")]
    [InlineData("fit --help", "  epident fit <model> [<file>] [options]")]
    public async Task HelpUsesTheToolsName(string arguments, string usage)
    {
        var (exitCode, output, _) = await Run(arguments);

        Assert.Equal(0, exitCode);
        Assert.Contains(usage, output);
        Assert.DoesNotContain("Epident.Cli", output);
    }

    [Theory]
    [InlineData("fit model.txt --jsno y.csv", "epident fit has no flag --jsno. Did you mean --json?")]
    [InlineData("fit --start 3 model.txt y.csv", "no flag --start. Did you mean --starts?")]
    [InlineData("profile model.txt y.csv --json --thread=2", "no flag --thread. Did you mean --threads?")]
    [InlineData("check model.txt --tims 1:5", "no flag --tims. Did you mean --times?")]
    [InlineData("simulate model.txt --time 1:5", "no flag --time. Did you mean --times?")]
    [InlineData("montecarlo model.txt --times 1:5 --reps 9", "no flag --reps. Did you mean --replicates?")]
    [InlineData("data -cumulative y.csv", "no flag -cumulative. Did you mean --cumulative?")]
    [InlineData("structural model.txt —json", "no flag —json. Did you mean --json?")]
    [InlineData("run --quik", "no flag --quik. Did you mean --quick?")]
    [InlineData("init --jsno", "no flag --jsno. Did you mean --json?")]
    [InlineData("fit model.txt y.csv --replicates 9", "That is a flag of")]
    [InlineData("fit model.txt y.csv --zzz", "Its flags are --starts,")]
    [InlineData("--json fit model.txt y.csv", "--json belongs after the command")]
    [InlineData("--verison", "epident has no flag --verison. Did you mean --version?")]
    public async Task AMistypedFlagIsNamedAndTheFileIsNotBlamed(string arguments, string expected)
    {
        var (exitCode, _, error) = await Run(arguments);

        Assert.Equal(2, exitCode);
        Assert.Contains(expected, error);
        Assert.DoesNotContain("y.csv", error);
    }

    [Theory]
    [InlineData("data y.csv --missing -x")]
    [InlineData("data -- -odd.csv")]
    public async Task ValuesAndFilesMayStartWithADash(string arguments)
    {
        var (exitCode, _, error) = await Run(arguments);

        Assert.True(exitCode == 0, error);
    }

    private static async Task<(int, string, string)> Run(string arguments)
    {
        using var scratch = new Scratch();
        scratch.Write("model.txt", "param a = 2\nX' = a\nX(0) = 1\nobserve y = X ~ poisson");
        scratch.Write("y.csv", "t,y\n1,4\n2,6\n3,11\n");
        scratch.Write("-odd.csv", "t,y\n1,4\n2,6\n3,11\n");
        return await Checkout.Cli(scratch.Folder, arguments.Split(' ')).Finish();
    }
}
