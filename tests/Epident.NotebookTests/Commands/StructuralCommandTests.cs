using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

public sealed class StructuralCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public StructuralCommandTests()
    {
        // The data show a + b and a*b, so the two can change places.
        scratch.Write(
            "pair.txt",
            "param a = 0.3 in [0, 0.5]\nparam b = 0.7\nx' = -(a + b)*x\nz' = -a*b*z\nx(0) = 1\nz(0) = 1\nderive total = a + b\nobserve x\nobserve z"
        );
        scratch.Write(
            "product.txt",
            "known c = 1\nparam a = 2\nparam b = 3\nx' = -a*(1 + c*(b - 1))*x\nx(0) = 1\nobserve x"
        );
        scratch.Write("waning.txt", "x' = -a*exp(-k*t)*x\nobserve x");
        scratch.Write("floored.txt", "x' = -a*max(x, k)\nobserve x");
        scratch.Write("unseen.txt", "x' = -a*x");
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task ReportsVerdictsCombinationsAndTwins()
    {
        var result = await Json("pair.txt --twins --judge a-b --judge (a-b)^2");

        Assert.Equal(
            """{"a":"local","b":"local","x(0)":"global","z(0)":"global","total":"global"}""",
            result["verdicts"]!.ToJsonString()
        );
        Assert.Equal((2, "exact"), ((int)result["solutions"]!, (string)result["method"]!));
        Assert.Equal(["a + b", "a*b"], Texts(result["combinations"]).Order(StringComparer.Ordinal));
        Assert.Equal(("local", "global"), ((string)result["judged"]!["a-b"]!, (string)result["judged"]!["(a-b)^2"]!));
        var twin = Assert.Single(result["twins"]!.AsArray())!;
        Assert.Equal((0.7, true), ((double)twin["values"]!["a"]!, (bool)twin["confirmed"]!));
        Assert.Equal(["a is above 0.5"], Texts(twin["problems"]));
    }

    [Fact]
    public async Task ReportsAFamilyAndItsCure()
    {
        var result = await Json("product.txt --family a --cures");

        Assert.Null(result["solutions"]);
        Assert.NotEmpty(result["family"]!.AsArray());
        Assert.All(result["family"]!.AsArray(), member =>
            Assert.Equal(6, (double)member!["values"]!["a"]! * (double)member["values"]!["b"]!, 1e-8)
        );
        Assert.Equal(["a", "b"], result["cures"]!.AsArray().SelectMany(cure => Texts(cure!["fix"])));
    }

    [Fact]
    public async Task WritesAReparametrisedModelThatItThenFindsGlobal()
    {
        var result = await Json("product.txt --reparametrise");
        scratch.Write("repaired.txt", (string)result["reparametrised"]!);

        Assert.True((bool)result["reparametrisation"]!["confirmed"]!);
        Assert.Equal(
            ["a*b"],
            result["reparametrisation"]!["definitions"]!.AsObject().Select(entry => (string)entry.Value!)
        );
        Assert.Equal(1, (int)(await Json("repaired.txt"))["solutions"]!);
    }

    [Fact]
    public async Task SaysWhetherOneExperimentWouldDo()
    {
        var experiments = (await Json("pair.txt"))["experiments"]!.AsArray();

        Assert.Equal(
            [("x", false), ("z", false)],
            experiments.Select(one => ((string)one!["name"]!, (bool)one["enough"]!))
        );
    }

    [Theory]
    [InlineData("product.txt", "unidentifiable", "exact")]
    [InlineData("product.txt --set c=0", "global", "exact")]
    [InlineData("pair.txt --seconds 0", "at-least-local", "exact")]
    [InlineData("waning.txt", "global", "exact")]
    [InlineData("floored.txt", "at-least-local", "numerical")]
    public async Task TheVerdictFollowsTheConstantsTheTimeAndTheMethod(string arguments, string verdict, string method)
    {
        var result = await Json(arguments);

        Assert.Equal((verdict, method), ((string)result["verdicts"]!["a"]!, (string)result["method"]!));
    }

    [Fact]
    public async Task TextNamesATermThatIsNotRational()
    {
        var (exitCode, output, error) = await Run("floored.txt");

        Assert.Equal(0, exitCode);
        Assert.Contains("numerical local test", output);
        Assert.Matches(@"(?m)^a +at-least-local", output);
        Assert.Contains("max(x, k) is not rational", error);
    }

    [Theory]
    [InlineData("pair.txt", "There are 2 solutions.")]
    [InlineData("product.txt", "There are infinitely many solutions.")]
    [InlineData("pair.txt --seconds 0", "were not counted")]
    public async Task TheFirstLineCountsTheSolutions(string arguments, string words)
    {
        var (_, output, _) = await Run(arguments);

        Assert.Contains(words, output.Split('\n')[0]);
    }

    [Theory]
    [InlineData("unseen.txt", "observes nothing")]
    [InlineData("pair.txt --judge totl", "Did you mean 'total'")]
    [InlineData("pair.txt --family a", "no family")]
    [InlineData("waning.txt --twins", "no value")]
    [InlineData("pair.txt --megabytes 0", "at least 1 megabyte")]
    public async Task BadInputGetsAMessageAndCodeTwo(string arguments, string words)
    {
        var (exitCode, output, error) = await Run(arguments);

        Assert.Equal((2, ""), (exitCode, output));
        Assert.Contains(words, error);
    }

    private static IEnumerable<string> Texts(JsonNode? list) => list!.AsArray().Select(item => (string)item!);

    private Task<(int, string, string)> Run(string arguments) =>
        Checkout.Cli(scratch.Folder, ["structural", .. arguments.Split(' ')]).Finish();

    private async Task<JsonNode> Json(string arguments) =>
        JsonNode.Parse(
            await Checkout.Cli(scratch.Folder, ["structural", .. arguments.Split(' '), "--json"]).Succeed()
        )!;
}
