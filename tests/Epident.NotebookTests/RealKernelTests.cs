using Epident.Cli.Running;

namespace Epident.NotebookTests;

[Collection(nameof(RealKernelTests))]
public sealed class RealKernelTests
{
    // The first calls each method, and the second tries the displays.
    private static readonly string[] Tour = ["00-start-here", "gallery"];

    public static TheoryData<string> TourNames => [.. Tour];

    // Solutions use nothing of the kernel that their notebooks do not, and each start of it is slow.
    public static TheoryData<string> OtherNames =>
        [.. QuickRuns.Sources.Keys.Except(Tour).Where(name => char.IsDigit(name[0]))];

    [TheoryNeeding(Tools.Converter, Tools.Kernel), MemberData(nameof(TourNames))]
    public Task TheTourRunsInTheRealJupyterKernel(string name) => RunInKernel(name);

    [TheoryOnRequest("EPIDENT_KERNEL"), MemberData(nameof(OtherNames))]
    public Task TheOthersRunInTheRealJupyterKernel(string name) => RunInKernel(name);

    private static async Task RunInKernel(string name)
    {
        using var scratch = new Scratch();
        var (exitCode, _, error) = await Jupyter
            .Command(
                scratch,
                Tools.Converter,
                "--to=notebook",
                "--execute",
                "--ExecutePreprocessor.startup_timeout=180",
                $"--output-dir={scratch.Folder}",
                QuickRuns.Sources[name]
            )
            .Finish();

        Assert.True(exitCode == 0, error);
        var executed = NotebookFile.Read(scratch[$"{name}.ipynb"]);
        var outputs = executed.Cells.SelectMany(cell => cell.Outputs).ToList();
        Assert.DoesNotContain(outputs, output => (string?)output["output_type"] == "error");
        Assert.DoesNotContain(outputs, output =>
            NotebookFile.Text(output["data"]?["text/html"]).Contains("<progress max")
        );
        PinnedClaims.Of(name).AssertHold(executed.Claims, quick: true);
    }
}
