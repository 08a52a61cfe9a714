namespace Epident.Tests.Structural;

public class PublishedModelTests
{
    public static TheoryData<string> Names => [.. PublishedModels.All.Keys];

    [Theory, MemberData(nameof(Names))]
    public void AgreesWithTheSource(string name)
    {
        var published = PublishedModels.All[name];
        var result = Model
            .Parse(published.Text)
            .Structural(seconds: published.LocalOnly ? 0 : 300, combinations: false);
        if (published.Global.Length + published.Unidentifiable.Length > 0)
            Expect.Verdicts(result, published.Global, published.Local, published.Unidentifiable);
        Assert.All(published.AtLeastLocal.Split(',', StringSplitOptions.RemoveEmptyEntries), expression =>
            Assert.NotEqual(Verdict.Unidentifiable, result[expression])
        );
    }

    // The tests of StructuralIdentifiability.jl find every parameter global.
    [Fact]
    public void CholeraWithWaningImmunityHasOneSolution() =>
        Assert.Equal(1, Expect.PaperModel("siwr").Structural(300, combinations: false).Solutions);
}
