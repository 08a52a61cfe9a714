namespace Epident.Tests.Models;

public class ModelChangesTests
{
    private static readonly Model Sir = Model.Parse(
        """
        known N = 1000  # people
        param beta = 0.5 in [0, 2]  # a day
        S -> I : beta*S*I/N
        I -> : gamma*I
        S(0) = N - 1
        I(0) = 1
        derive R0 = beta/gamma
        """
    );

    [Fact]
    public void SeveralValuesAreSetAtOnce()
    {
        Assert.Equal(4, Sir.With(("beta", 1), ("gamma", 0.25))["R0"]);
        Assert.Throws<InputException>(() => Sir.With(("beta", 1), ("R0", 2)));
    }

    [Fact]
    public void BoundsChangeAndCommentsStay()
    {
        var changed = Sir.WithBounds("beta", double.NegativeInfinity, double.PositiveInfinity)
            .WithBounds("gamma", 0.1, 3);

        Assert.Contains("param beta = 0.5 in [-inf, inf]  # a day", changed.Text);
        Assert.Equal((0.1, 3), (changed.Unknowns[1].Lower, changed.Unknowns[1].Upper));
        Assert.Contains("outside [1, 2]", Assert.Throws<InputException>(() => Sir.WithBounds("beta", 1, 2)).Message);
        Assert.Throws<InputException>(() => Sir.WithBounds("gamma", 2, 1));
        Assert.Throws<InputException>(() => Sir.WithBounds("N", 0, 1));
    }

    [Fact]
    public void ConstantsAndInitialValuesAreFreedAtTheirValues()
    {
        var freed = Sir.Free("N", "S(0)", "I(0)", "beta");

        Assert.Equal(["N", "beta", "S(0)", "I(0)", "gamma"], freed.Unknowns.Select(unknown => unknown.Name));
        Assert.Equal((1000, 999, 1), (freed["N"], freed["S(0)"], freed["I(0)"]));
        Assert.Contains("param N = 1000  # people", freed.Text);
        Assert.Contains("Did you mean 'N'?", Assert.Throws<InputException>(() => Sir.Free("n")).Message);
    }

    [Fact]
    public void LinesAreAdded() => Assert.Equal(2, Sir.Add("derive wait = 1/beta")["wait"]);
}
