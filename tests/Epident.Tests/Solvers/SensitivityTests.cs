using static Epident.Tests.Examples;

namespace Epident.Tests.Solvers;

public class SensitivityTests
{
    public static TheoryData<string, double> Cases =>
        new()
        {
            { Seir.Observe("new = increase(C)", "week = increase(C, 7)", "share = I/(S + E + I + R)").Text, 200 },
            { Robertson.Text.Replace("X(0) = 1", "param X(0) = 1"), 4000 },
            {
                "param I0 = 3; param b = 0.6; param q = 0.8; S -> I : b*S*I^q/100*(1 + 0.3*cos(t/5)); I -> : sqrt(I)/4; S(0) = 100 - I0; I(0) = I0",
                20
            },
            {
                "param k = 1e5; param g = 0.3; param h = 2; A -> B : k*A; B -> A : h*k*B; B -> C : g*B*(2 + sin(t)); param A(0) = 5; B(0) = 0; C(0) = 0; observe y = increase(C)",
                10
            },
            {
                "param b = 0.5; param T = 12.3; param cap = 30; S -> I : b*if(t < T, 1, 0.5)*S*I/1000; I -> : 0.1*min(I, cap); S(0) = 999; I(0) = 1",
                40
            },
        };

    // The larger has too many entries for its triangular solves to be compiled.
    [Theory]
    [InlineData(5)]
    [InlineData(75)]
    public void StatesThatMixFastFollowTheirMean(int count)
    {
        var model = Model.Parse(
            $"""
            group cell = 1..{count}
            param decay = 0.3
            X[cell]' = 1e6*(sum(other in cell, X[other])/{count} - X[cell]) - decay*X[cell]
            X[cell](0) = cell
            observe first = X[1]
            """
        );
        var times = Times.Range(1, 5);
        double Mean(double t) => 0.5 * (count + 1) * Math.Exp(-0.3 * t);

        Close.Curve(times, Mean, model.Simulate(times)["first"]);
        Close.Curve(times, t => -t * Mean(t), model.Sensitivities(times)["first", "decay"]);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void SensitivitiesMatchFiniteDifferences(string text, double span)
    {
        var model = Inline(text);
        var times = Times.Range(span / 10, span, span / 10);
        var slopes = model.Sensitivities(times);
        var centre = model.Simulate(times);

        foreach (var unknown in model.Unknowns)
        {
            // Differences of fourth order, so that the step can be long beside the solver's error.
            double value = unknown.Value.Value,
                step = 1e-3 * value;
            var around = new[] { -2, -1, 1, 2 }
                .Select(k => model.With(unknown.Name, value + (k * step)).Simulate(times))
                .ToArray();
            foreach (string name in model.States.Union(model.Observables))
            {
                for (int i = 0; i < times.Count; i++)
                {
                    double difference =
                        (around[0][name][i] - (8 * around[1][name][i]) + (8 * around[2][name][i]) - around[3][name][i])
                        / (12 * step);
                    Assert.Equal(
                        difference,
                        slopes[name, unknown.Name][i],
                        1e-4 * (Math.Abs(difference) + Math.Abs(centre[name][i] / value))
                    );
                }
            }
        }
    }

    [Fact]
    public void SensitivitiesMatchAClosedForm()
    {
        var times = Times.Range(0, 60);
        var slopes = Inline("param k = 0.7; param X(0) = 1e-9; X' = -k*X").Sensitivities(times);

        Close.Curve(times, t => -t * 1e-9 * Math.Exp(-0.7 * t), slopes["X", "k"]);
        Close.Curve(times, t => Math.Exp(-0.7 * t), slopes["X", "X(0)"]);
    }

    [Fact]
    public void AnEmptyStateStillHasAnAccurateSensitivity()
    {
        var times = Times.Range(1, 50);

        Close.Curve(
            times,
            t => Math.Exp(0.8 * t),
            Inline("param I(0) = 0; I' = 0.8*I*(1 - I)").Sensitivities(times)["I", "I(0)"],
            1e-5
        );
    }
}
