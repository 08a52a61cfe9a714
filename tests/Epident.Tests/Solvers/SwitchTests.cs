using static Epident.Tests.Examples;

namespace Epident.Tests.Solvers;

public class SwitchTests
{
    [Theory]
    [InlineData("if(t < 30.3, 1, 0)", 30.3)]
    [InlineData("if(t >= 30.3, 1, 0) + if(t > 30.3, 1, 0)", 2 * 69.7)]
    [InlineData("if(50 < t < 50.001, 1000, 0)", 1)]
    [InlineData("if(t < 50, 0, if(t < 50.001, 1000, 0))", 1)]
    [InlineData("if(abs(t - 61.7) < 0.0005, 1000, 0)", 1)]
    [InlineData("if((t - 61.7)^2 < 1e-6, 500, 0)", 1)]
    [InlineData("if(exp(-(t - 20)^2) > exp(-1e-4), 50, 0)", 1)]
    [InlineData("if(sin(t) > cos(0.001), 500, 0)", 16)]
    [InlineData("if(t < 36, 0, sqrt(t - 36))", 1024 / 3.0)]
    [InlineData("max(0, 1 - abs(t - 40.5)*10)", 0.1)]
    [InlineData("min(t, 10)", 950)]
    [InlineData("if(t > 0, 1, 5)", 100)]
    [InlineData("if(t < if(t < 10, 20, 5), 1, 0)", 10)]
    public void NoPulseIsJumpedOver(string rate, double total) =>
        Close.Relative(total, Inline($"X' = {rate}; X(0) = 0").Simulate([100])["X"][0]);

    [Theory]
    [InlineData(0.3)]
    [InlineData(1e7)]
    public void TheSensitivityToASwitchTimeJumps(double fastRate)
    {
        var model = Inline(
                "known f = 1; param T = 4.5; param a = 0.5; X' = if(t < T, a, -0.2)*X; X(0) = 1; Y' = f*(X - Y); Y(0) = 1; observe new = increase(X)"
            )
            .With("f", fastRate);
        var times = Times.Range(1, 10);
        static double X(double t) => Math.Exp((0.5 * Math.Min(t, 4.5)) - (0.2 * Math.Max(t - 4.5, 0)));
        static double ByTime(double t) => t < 4.5 ? 0 : 0.7 * X(t);

        var slopes = model.Sensitivities(times);

        Close.Curve(times, X, model.Simulate(times)["X"]);
        Close.Curve(times, ByTime, slopes["X", "T"]);
        Close.Curve(times, t => ByTime(t) - ByTime(t - 1), slopes["new", "T"]);
        Close.Curve(times, t => Math.Min(t, 4.5) * X(t), slopes["X", "a"]);
    }

    [Fact]
    public void AThresholdOnAStateIsFound()
    {
        var model = Inline("param r = 0.5; param cap = 20; X' = if(X < cap, r*X, 1); X(0) = 1");
        double crossing = Math.Log(20) / 0.5;
        var slopes = model.Sensitivities([10]);

        Close.Relative(30 - crossing, model.Simulate([10])["X"][0]);
        Close.Relative(crossing / 0.5, slopes["X", "r"][0]);
        Close.Relative(1 - (1 / (0.5 * 20)), slopes["X", "cap"][0]);
    }

    [Fact]
    public void AStateCanDrainToZeroAndStay()
    {
        var solution = Inline("X -> Y : if(X > 0, 2, 0); X(0) = 5; Y(0) = 0").Simulate([1, 100]);

        Close.Relative(3, solution["X"][0]);
        Close.Relative(5, solution["Y"][1]);
    }

    [Fact]
    public void ABriefExcursionOfAStateIsSeen() =>
        Close.Relative(
            2 * Math.Sqrt(0.01),
            Inline("X' = 2*(5 - t); X(0) = -24.99; Y' = if(X > 0, 1, 0); Y(0) = 0").Simulate([100])["Y"][0]
        );

    [Fact]
    public void AConditionInAnObservableIsReadAtEachTime() =>
        Assert.Equal(
            [1, 1, 2, 2],
            Inline("X' = 0; X(0) = 1; observe y = if(t <= 2, X, 2*X)").Simulate([1, 2, 3, 4])["y"]
        );
}
