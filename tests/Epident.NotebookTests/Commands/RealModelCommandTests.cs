using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

public sealed class RealModelCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public RealModelCommandTests()
    {
        scratch.Write(
            "model.txt",
            "group age = a, b\ninput u\nparam k[age] = 2, 3\nC[age]' = k[age]*u\nC[age](0) = 0\nobserve y[age] = increase(C[age]) ~ poisson"
        );
        scratch.Write("data.csv", "date,age,y\n2021-03-02,a,2\n2021-03-02,b,3\n2021-03-03,a,8\n2021-03-03,b,12\n");
        scratch.Write("inputs.csv", "date,u\n2021-02-28,9\n2021-03-01,9\n2021-03-02,1\n2021-03-03,4\n");
    }

    [Fact]
    public async Task AFileOfInputsIsPutOnTheClockOfTheData()
    {
        var fit = await Json("fit model.txt data.csv --inputs inputs.csv --ignore-values --seconds 600");
        Assert.Equal(2, (double)fit["estimates"]!["k[a]"]!, 1e-5);
        Assert.Equal(3, (double)fit["estimates"]!["k[b]"]!, 1e-5);
        Assert.False((bool)fit["stopped"]!);
    }

    [Fact]
    public async Task TheLikelihoodIsAtTheModelsValues()
    {
        double expected = new[] { (2, 5.0), (3, 3.0), (8, 20.0), (12, 12.0) }.Sum(point =>
            MathNet.Numerics.Distributions.Poisson.PMFLn(point.Item2, point.Item1)
        );
        var json = await Json("likelihood model.txt data.csv --inputs inputs.csv --set k[a]=5");
        Assert.Equal(expected, (double)json["logLikelihood"]!, 1e-9);
    }

    [Fact]
    public async Task ASimulationTakesItsInputsAndSaysWhereTheyEnd()
    {
        var json = await Json("simulate model.txt --times 1,2,3 --inputs inputs.csv --origin 2021-03-01");
        Assert.Equal([2, 8, 8], json["observables"]!["y[a]"]!.AsArray().Select(value => Math.Round((double)value!, 9)));
        Assert.Contains("Beyond t = 2", (string)json["warnings"]![0]!);

        var (exitCode, _, error) = await Checkout.Cli(scratch.Folder, "simulate", "model.txt", "--times", "1").Finish();
        Assert.Equal(2, exitCode);
        Assert.Contains("--inputs FILE", error);
    }

    [Fact]
    public void PeopleReadGroupsAndNotTheirMembers()
    {
        string html = Model
            .Parse(
                "group stage = 1..30\nE[stage] -> E[stage + 1] : E[stage] for stage < 30\nE[30] -> I : E[30]\nat 5: I -> : I"
            )
            .ToHtml();
        Assert.Equal(2, html.Split("rx=\"7\"").Length - 1);
        Assert.Contains("for&#160;stage&#160;&lt;&#160;30", html);
        Assert.Contains("Instant moves", html);
    }

    public void Dispose() => scratch.Dispose();

    private async Task<JsonNode> Json(string arguments)
    {
        var (exitCode, output, error) = await Checkout
            .Cli(scratch.Folder, [.. arguments.Split(' '), "--json"])
            .Finish();
        Assert.True(exitCode == 0, error);
        return JsonNode.Parse(output)!;
    }
}
