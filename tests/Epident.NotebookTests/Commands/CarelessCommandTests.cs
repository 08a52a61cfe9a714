namespace Epident.NotebookTests;

public sealed class CarelessCommandTests
{
    [Theory]
    [InlineData(
        "observe y = X ~ poisson",
        "check model.txt y.csv --out report.html",
        2,
        "cannot happen where the model gives 0"
    )]
    [InlineData(
        "observe y = log(1.5 - t)",
        "simulate model.txt --times 0:3",
        0,
        "'y' has no finite value at 2 of the times, first at t = 2"
    )]
    [InlineData(
        "observe y = X",
        "montecarlo model.txt --times 1:5 --noise 0.1 --replicates 8 --json",
        0,
        "These data do not determine a or b."
    )]
    public async Task TheFaultIsNamedAndTheOldPageKept(
        string observable,
        string arguments,
        int expectedCode,
        string expected
    )
    {
        using var scratch = new Scratch();
        scratch.Write("model.txt", $"param a = 2\nparam b = 3\nX' = a*b\nX(0) = 0\n{observable}");
        scratch.Write("y.csv", "t,y\n0,4\n1,6\n2,11\n");
        scratch.Write("report.html", "old");

        var (exitCode, _, error) = await Checkout.Cli(scratch.Folder, arguments.Split(' ')).Finish();

        Assert.Equal(expectedCode, exitCode);
        Assert.Contains(expected, error);
        Assert.Equal("old", File.ReadAllText(scratch["report.html"]));
    }
}
