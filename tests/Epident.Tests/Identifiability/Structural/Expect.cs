namespace Epident.Tests.Structural;

internal static class Expect
{
    public static Model PaperModel(string name) => Model.Read(Examples.DataFile($"models/structural/{name}.txt"));

    /// <summary>Each argument lists expressions, separated by commas, that must get that verdict.</summary>
    public static void Verdicts(
        StructuralResult result,
        string global = "",
        string local = "",
        string unidentifiable = ""
    )
    {
        (string Expression, Verdict Verdict)[] expected =
        [
            .. Each(global, Verdict.Global),
            .. Each(local, Verdict.Local),
            .. Each(unidentifiable, Verdict.Unidentifiable),
        ];
        Assert.NotEmpty(expected);
        Assert.Equal(expected, expected.Select(entry => (entry.Expression, result[entry.Expression])));
    }

    public static void Values(Twin twin, double relative, params (string Name, double Value)[] expected) =>
        Assert.All(expected, entry => Assert.InRange(twin[entry.Name] / entry.Value, 1 - relative, 1 + relative));

    /// <summary>Solves the model afresh from its text at the twin's values, apart from the twin's own check.</summary>
    public static void SameData(Model model, Twin twin, double until)
    {
        Assert.True(twin.Confirmed, $"The mismatch is {twin.Mismatch}.");
        var times = Times.Range(until / 20, until, until / 20);
        Simulation own = model.Simulate(times),
            other = twin.Problems.Count == 0 ? model.With(twin.Values).Simulate(times) : twin.Simulate(times);
        foreach (string name in model.Observables)
            Assert.All(own[name].Zip(other[name]), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-5 * own[name].Max(Math.Abs))
            );
    }

    private static IEnumerable<(string, Verdict)> Each(string list, Verdict verdict) =>
        list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(expression => (expression, verdict));
}
