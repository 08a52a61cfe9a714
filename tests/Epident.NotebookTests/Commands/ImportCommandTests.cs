using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

public sealed class ImportCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    // The line x = a t, measured as 2 and 5 at t = 1 and 2.
    public ImportCommandTests()
    {
        scratch.Write(
            "line.xml",
            """
            <sbml level="3" version="2"><model>
              <listOfParameters><parameter id="x" value="0"/><parameter id="a" value="3"/></listOfParameters>
              <listOfRules><rateRule variable="x"><math><ci>a</ci></math></rateRule></listOfRules>
            </model></sbml>
            """
        );
        scratch.Write("p.tsv", "parameterId\tlowerBound\tupperBound\tnominalValue\testimate\na\t0\t10\t2\ttrue");
        scratch.Write("o.tsv", "observableId\tobservableFormula\tnoiseFormula\ny\tx\t1");
        scratch.Write("m.tsv", "observableId\ttime\tmeasurement\ny\t1\t2\ny\t2\t5");
        scratch.Write(
            "line.yaml",
            "format_version: 2.0.0\nmodel_files: {m: {location: line.xml}}\nparameter_files: [p.tsv]\nobservable_files: [o.tsv]\nmeasurement_files: [m.tsv]"
        );
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task AProblemAndItsImportGiveTheSameResults()
    {
        Assert.Equal(0, (await Run("import line.yaml --out mine")).ExitCode);

        Assert.Equal(-Math.Log(Math.Tau) - 0.5, (double)(await Json("likelihood line.yaml"))["logLikelihood"]!, 1e-8);
        Assert.Equal(2.4, (double)(await Json("fit line.yaml"))["estimates"]!["a"]!, 1e-5);
        Assert.Equal(2.4, (double)(await Json("fit mine/model.txt mine/data.csv"))["estimates"]!["a"]!, 1e-5);
        Assert.Equal(6, (double)(await Json("simulate line.xml --times 2"))["states"]!["x"]![0]!, 1e-8);
    }

    [Theory]
    [InlineData("fit line.yaml m.tsv", "has its own data")]
    [InlineData("fit line.yaml --to 1", "'--to'")]
    [InlineData("fit line.xml", "Give a data file")]
    [InlineData("import m.tsv --out mine", "import takes")]
    [InlineData("import line.yaml --out .", "differs from what would be written")]
    public async Task BadInputIsNamedAndNothingIsLost(string arguments, string expected)
    {
        scratch.Write("data.csv", "mine");
        var (exitCode, _, error) = await Run(arguments);

        Assert.Equal(2, exitCode);
        Assert.Contains(expected, error);
        Assert.Equal("mine", await File.ReadAllTextAsync(Path.Combine(scratch.Folder, "data.csv")));
        Assert.False(File.Exists(Path.Combine(scratch.Folder, "model.txt")));
    }

    private async Task<JsonNode> Json(string arguments)
    {
        var (exitCode, output, error) = await Run($"{arguments} --json");
        Assert.True(exitCode == 0, error);
        return JsonNode.Parse(output)!;
    }

    private async Task<(int ExitCode, string Output, string Error)> Run(string arguments) =>
        await Checkout.Cli(scratch.Folder, arguments.Split(' ')).Finish();
}
