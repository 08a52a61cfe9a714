using Epident.Solvers;
using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Solvers;

public class NegativeCompartmentTests
{
    [Fact]
    public void AConstantCampaignIsBlamedForOverdrawingTheSusceptibles()
    {
        string warning = Assert.Single(Case.Model("negative-compartment").Simulate(Times.Range(0, 300)).Warnings);

        // SciPy's event finder puts the crossing at 124.38.
        Assert.StartsWith("S goes below zero at t = 124.4,", warning);
        Assert.Contains("line 7, 'S -> V : nu',", warning);
        Assert.Contains("min(nu, S)", warning);
    }

    [Theory]
    [InlineData(
        "A -> B : 0.001*A; A -> C : 0*A + 2e-9  # dose; A(0) = 1e-8; B(0) = 0; C(0) = 0",
        "A goes below zero at t = 4.988",
        "'A -> C : 0*A + 2e-9',"
    )]
    [InlineData("S' = -S*I - 2; I' = S*I - I; S(0) = 9; I(0) = 0", "S goes below zero at t = 4.5,", "A term of line 1")]
    [InlineData("A -> B : -0.1*A; A(0) = 1; B(0) = 0", "B goes below zero at t = 0,", "is negative then")]
    [InlineData("A -> B : sin(t); A(0) = 1.5; B(0) = 0", "A goes below zero at t = 2.094", "line 1")]
    [InlineData("A -> B : A; A(0) = 10 - 12; B(0) = 0", "A starts below zero", "-2")]
    public void TheStateTheTimeAndTheLineAreNamed(string text, string start, string blame)
    {
        string warning = Assert.Single(Inline(text).Simulate([2 * Math.PI]).Warnings);

        Assert.StartsWith(start, warning);
        Assert.Contains(blame, warning);
    }

    [Theory]
    [InlineData("X' = Y; Y' = -X - Y; X(0) = 1; Y(0) = 0")]
    [InlineData("X' = -1; X(0) = 1")]
    [InlineData("-> X : cos(t); X(0) = -0.5")]
    [InlineData("T' = -1; A -> B : exp(T)*A; T(0) = 3; A(0) = 1; B(0) = 0")]
    [InlineData("S -> V : if(S > 0, 8000, 0); S(0) = 1e5; V(0) = 0")]
    [InlineData("S -> V : min(8000, 1e3*S); S(0) = 1e5; V(0) = 0")]
    [InlineData("A -> B : 0.3*X; B -> C : 0.1*X + 0.2*X; X' = -X; X(0) = 1; A(0) = 1; B(0) = 0; C(0) = 0")]
    [InlineData("A -> B : A; A(0) = 1 - 0.9 - 0.1; B(0) = 0")]
    public void RoundingAndSignedVariablesGetNoWarning(string text) =>
        Assert.Empty(Inline(text).Simulate(Times.Range(0, 50)).Warnings);

    [Fact]
    public void AStateThatNoObservableNeedsIsSeen()
    {
        var model = Inline("I -> R : 0.1*I; H -> D : 3; I(0) = 1; H(0) = 30; observe I").Definition;

        Assert.StartsWith(
            "H goes below zero at t = 10,",
            Assert.Single(NegativeCompartments.Warnings(model, model.InputValues(), [5, 20], default))
        );
        Assert.Empty(NegativeCompartments.Warnings(model, model.InputValues(), [5, 9], default));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.9)]
    public void AnOverdrawnStateUnderARootIsNoBlowUp(double power)
    {
        var model = Inline("known p; S -> I : S^p*I/1e6; S -> V : 8; S(0) = 1000; I(0) = 1; V(0) = 0").With("p", power);

        var error = Assert.Throws<SolveException>(() => model.Simulate([300]));
        string warning = Assert.Single(NegativeCompartments.Warnings(model.Definition, [power], [300], default));

        Assert.Equal(SolveFailure.NotANumber, error.Failure);
        Assert.StartsWith("S would go below zero at t = 125,", warning);
        Assert.Contains("'S -> V : 8'", warning);
    }

    [Fact]
    public void AModelThatFailsLaterIsFollowedAsFarAsItGoes()
    {
        var model = Inline("A -> B : 1; A -> C : -A^2*if(A < 0, -1, 0); A(0) = 2; B(0) = 0; C(0) = 0").Definition;

        NegativeCompartments.Warnings(model, [], [100], default).Says("A goes below zero at t = 2,");
    }
}
