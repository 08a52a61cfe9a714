using MathNet.Numerics.LinearAlgebra;

namespace Epident.Tests.Models;

public class EffectiveReproductionTests
{
    private static readonly double[] Days = [0, 10, 30, 60];

    [Theory]
    [InlineData("beta*S*I/1000", "beta*S/1000/0.2")]
    [InlineData("beta*S*I/(S + I + R)", "beta*S/1000/0.2")]
    [InlineData("beta*S*(I + 2)/1000", "beta*S/1000/0.2")]
    [InlineData("beta*S*I/1000/(1 + I/100)", "beta*S/1000/(1 + I/100)/0.2")]
    [InlineData("S*(1 - exp(-beta*I/1000))", "S*(1 - exp(-beta*I/1000))/I/0.2")]
    [InlineData("if(t < 20, beta, 0.1)*I*(1000 - I - R)/1000", "if(t < 20, beta, 0.1)*S/1000/0.2")]
    public void RtIsWhatOneCaseWouldInfectNow(string incidence, string expected)
    {
        var solution = Model
            .Parse(
                $"param beta = 0.5\nS -> I : {incidence}\nI -> R : 0.2*I\nS(0) = 990\nI(0) = 10\nR(0) = 0\ninfected I\nobserve expected = {expected}"
            )
            .Simulate(Days);
        foreach (var (wanted, found) in solution["expected"].Zip(solution["Rt"]))
            Close.Relative(wanted, found);
    }

    [Fact]
    public void RtFollowsTreatmentThatStartsLater()
    {
        var model = Model.Parse(
            "S -> I : 0.5*S*I/1e12\nI -> : 0.2*I\nI -> : if(t < 20, 0, 0.3)*I\nS(0) = 1e12\nI(0) = 1\ninfected I"
        );
        Close.Curve(Days, t => t < 20 ? 2.5 : 1, model.Simulate(Days)["Rt"]);
    }

    [Fact]
    public void AModelsOwnRtStaysItsOwn()
    {
        var model = Model.Parse(
            "S -> I : 0.5*S*I\nI -> : 0.2*I\nS(0) = 1\nI(0) = 0.01\ninfected I\nobserve Rt = 7*S/S"
        );
        Assert.Empty(model.Simulate([1]).Derived);
        Assert.Equal(7, model.Simulate([1])["Rt"][0]);
    }

    [Fact]
    public void EachRegionHasItsOwnNumbers()
    {
        var model = Model.Parse(
            """
            group region = north, south
            param beta[region] = 0.3, 0.5
            S[region] -> I[region] : beta[region]*S[region]*I[region]
            I[region] -> : 0.2*I[region]
            S[region](0) = 0.99
            I[region](0) = 0.01
            infected I
            derive ratio = R0[south]/R0[north]
            """
        );
        Assert.Equal(["R0", "R0[north]", "R0[south]", "ratio"], model.Derived);
        Close.Relative(2.5, model["R0"]);
        Close.Relative(5 / 3.0, model["ratio"]);
        var solution = model.Simulate([20]);
        Close.Relative(1.5 * solution["S[north]"][0], solution["Rt[north]"][0]);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(100)]
    public void ManyGroupsAgreeWithAnEigenvalueSolver(int count)
    {
        var random = new Random(count);
        var contact = Matrix<double>.Build.Dense(count, count, (_, _) => random.NextDouble());
        var model = Model
            .Parse(
                $"""
                group g = 1..{count}
                known contact[g, g] = 1
                param beta = 0.02
                param gamma = 0.25
                S[g] -> E[g] : beta*S[g]*sum(b in g, contact[g, b]*I[b])
                E[g] -> I[g] : 0.3*E[g]
                I[g] -> : gamma*I[g]
                S[g](0) = 1
                E[g](0) = 0
                I[g](0) = 0
                infected E, I
                """
            )
            .With("contact", contact.ToArray());
        double expected = 0.02 / 0.25 * contact.Evd().EigenValues.Max(value => value.Magnitude);
        Close.Relative(expected, model["R0"], 1e-10);
        Close.Relative(expected, model.Simulate([1])["Rt"][0], 1e-10);

        var r0 = new Epident.Models.ExpressionGraph().Import([model.Definition.Derived[0].Value])[0];
        var slope = Epident.Models.Derivatives.Partial(r0, r0.Graph.Symbol("gamma"));
        Close.Relative(-expected / 0.25, Epident.Models.Evaluation.Evaluate(slope, name => model[name]), 1e-9);
    }
}
