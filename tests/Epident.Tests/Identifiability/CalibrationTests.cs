using Epident.Calibration;

namespace Epident.Tests.Identifiability;

/// <summary>The calibration program at a small size. Its limits are those that chance passes 999 times in 1,000.</summary>
public class CalibrationTests
{
    private const int Outbreaks = 100,
        Seed = 1;

    public static TheoryData<int> Studies => [.. Enumerable.Range(0, Study.WellDetermined.Count)];

    [Theory, MemberData(nameof(Studies))]
    public void IntervalsCoverAWellDeterminedTruth(int study)
    {
        var coverage = Coverage.Of(Study.WellDetermined[study], Outbreaks, Seed);
        Assert.Equal(0, coverage.Failed);
        Assert.All([.. coverage.Profile, .. coverage.Wald, .. coverage.Bootstrap], percent =>
            Assert.InRange(percent, 87, 100)
        );
    }

    [Fact]
    public void TheWrongNoiseModelIsSeenToFail() =>
        Assert.All(Coverage.Of(Study.WrongNoise, 30, Seed).Profile, percent => Assert.InRange(percent, 0, 70));

    [Theory]
    [InlineData(Sampler.AdaptiveMixture)]
    [InlineData(Sampler.TWalk)]
    [InlineData(Sampler.MetropolisWithinGibbs)]
    public void RanksAreUniform(Sampler sampler) =>
        Assert.All(Ranks.Of(sampler, 48, Seed).PValues, p => Assert.InRange(p, 0.001, 1));

    [Fact]
    public void RanksUnderTheWrongNoiseModelAreNot() =>
        Assert.InRange(
            Ranks.Of(Sampler.AdaptiveMixture, 24, Seed, Ranks.Village.Observe("I ~ negbin(3)")).PValues.Min(),
            0,
            0.001
        );
}
