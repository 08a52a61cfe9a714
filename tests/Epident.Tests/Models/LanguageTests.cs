using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Models;

public sealed class LanguageTests
{
    private const string Everything = """
        # One statement a line, in any order.
        derive ratio = beta/gamma
        known N = 763
        param beta = 1.7 in [0, 5]
        param sigma = 1/3
        let force = beta*I/N
        S -> E : force*S
        E -> I : sigma*E
        I -> R : gamma*I
        C' = sigma*E
        S(0) = N - I0
        I(0) = I0
        E(0) = 0
        observe beds = I ~ poisson
        observe cases = increase(C) ~ negbin(k)
        """;

    [Fact]
    public void NamesAreSortedIntoTheirKinds()
    {
        var model = Model.Parse(Everything);

        Assert.Equal(["S", "E", "I", "R", "C"], model.States);
        Assert.Equal(
            ["beta", "sigma", "gamma", "I0", "k", "R(0)", "C(0)"],
            model.Unknowns.Select(unknown => unknown.Name)
        );
        Assert.Equal(["beds", "cases"], model.Observables);
        Assert.Equal((1.7, 0, 5), (model["beta"], model.Unknowns[0].Lower, model.Unknowns[0].Upper));
        Assert.Equal(3.4, model.With("gamma", 0.5)["ratio"]);
    }

    [Theory]
    [InlineData("2^3^2", 512)]
    [InlineData("-2^2", -4)]
    [InlineData("2^-1", 0.5)]
    [InlineData("8/4/2", 1)]
    [InlineData("8 - 4 - 2", 2)]
    [InlineData("1 + 2*3", 7)]
    [InlineData("min(3, 2, 5) + max(1, 4)", 6)]
    [InlineData("if(1 < 2 <= 2, 7, 8)", 7)]
    [InlineData("if(2 < 2, 7, 8)", 8)]
    [InlineData("abs(−3) × sqrt(4)", 6)]
    [InlineData(".5e1 + 1E-1", 5.1)]
    public void ArithmeticFollowsTheUsualRules(string expression, double expected) =>
        Assert.Equal(expected, Inline($"X' = 0; derive y = {expression}")["y"], 12);

    [Theory]
    [InlineData("I")]
    [InlineData("E")]
    [InlineData("gamma")]
    [InlineData("lambda")]
    [InlineData("inflow")]
    [InlineData("β")]
    [InlineData("T_inc")]
    [InlineData("pi")]
    [InlineData("known")]
    public void NoOtherNameIsSpecial(string name) =>
        Close.Relative(Math.Exp(-2), Inline($"param {name} = 2; X' = -{name}*X; X(0) = 1").Simulate([1])["X"][0]);

    [Theory]
    [InlineData("S -> I : beta*S*", 1, 17, "Complete the expression")]
    [InlineData("S -> I beta*S*I", 1, 8, "S -> I : beta*S*I")]
    [InlineData("S -> I : 2 S", 1, 12, "To multiply, write *")]
    [InlineData("S -> I : (S", 1, 12, "opened at column 10")]
    [InlineData("S -> I : exq(S)", 1, 10, "Did you mean 'exp'?")]
    [InlineData("S -> I : S;parm a = 1", 2, 1, "Did you mean 'param'?")]
    [InlineData("S -> I : S;observe y = I ~ poison", 2, 17, "Did you mean 'poisson'?")]
    [InlineData("Sus -> I : Sus;Suss(0) = 1", 2, 1, "Did you mean 'Sus'?")]
    [InlineData("S -> I : a;let a = b;let b = a", 3, 9, "a → b → a")]
    [InlineData("S -> I : S;param a = 1;known a = 2", 3, 7, "already defined on line 2")]
    [InlineData("S -> I : a*S;param a = 7 in [0, 5]", 2, 11, "outside its bounds")]
    [InlineData("S -> I : a*S;param a in [5, 0]", 2, 13, "leave no room")]
    [InlineData("S -> I : S;S' = 1", 2, 1, "either flows or one derivative")]
    [InlineData("S -> I : increase(I)", 1, 10, "observe line")]
    [InlineData("S -> I : S;S(0) = I", 2, 8, "write I(0)")]
    [InlineData("S -> I : S;known t = 1", 2, 7, "'t' is time")]
    [InlineData("dS/dt = -S", 1, 1, "S' =")]
    [InlineData("S -> I : a*S;param a = 0,5", 2, 12, "decimals with a point")]
    [InlineData("date,cases", 1, 1, "data file")]
    [InlineData("", 1, 1, "no states")]
    public void AnErrorQuotesTheLineAndSaysWhatToDo(string text, int line, int column, string advice)
    {
        var error = Assert.Throws<ModelException>(() => Inline(text));

        string[] shown = error.Message.Split('\n');
        Assert.Equal((line, column), (error.Line, error.Column));
        Assert.Contains(advice, shown[0]);
        Assert.Equal("    " + text.Split(';')[line - 1], shown[1]);
        Assert.Equal(4 + column - 1, shown[2].IndexOf('^'));
    }

    [Fact]
    public void TheFlowsAreKeptAsTyped()
    {
        var flows = Inline("let f = b*I; S -> I : f * S  # infection; I -> : g*I; C' = f*S").Definition.Flows;

        Assert.Equal(
            [("S", "I", "b*I*S", "S -> I : f * S"), ("I", null, "g*I", "I -> : g*I"), (null, "C", "b*I*S", "C' = f*S")],
            flows.Select(flow => (flow.From, flow.To, flow.Rate.ToString(), flow.Text))
        );
    }

    [Fact]
    public void WhatIsTooLargeIsRefused()
    {
        static string Problem(string text) => Assert.ThrowsAny<InputException>(() => Model.Parse(text)).Message;

        Assert.Contains("nested more than 64", Problem($"X' = {new string('(', 5000)}X{new string(')', 5000)}"));
        Assert.Contains("nested more than 64", Problem($"X' = {new string('-', 5000)}X"));
        Assert.Contains(
            "at most 500 states",
            Problem(string.Concat(Enumerable.Range(0, 501).Select(i => $"X{i}' = X0\n")))
        );
        Assert.Contains("limit is 1,000,000", Problem(new string('\n', 1_000_001)));
    }

    [Fact]
    public void AChainOfLetsIsSharedAndNotWrittenOut()
    {
        string halves = string.Concat(Enumerable.Range(1, 3000).Select(i => $"let a{i} = (a{i - 1} + a{i - 1})/2;"));
        Close.Relative(Math.Exp(-1), Inline($"let a0 = X; {halves} X' = -a3000; X(0) = 1").Simulate([1])["X"][0]);
    }

    [Fact]
    public void EditsShowInTheTextAndKeepComments()
    {
        var model = Inline("param k = 1 in [0, 9]  # decay;X' = -k*X;observe X")
            .With("k", 2)
            .With("X(0)", 3)
            .Fix("k")
            .Observe("y = 2*X");
        Assert.Equal("known k = 2  # decay\nX' = -k*X\nparam X(0) = 3\nobserve y = 2*X", model.Text);
    }

    [Fact]
    public void AWrongNameInAnEditGetsAHint()
    {
        Refused(() => Seir.With("gama", 1), "Did you mean 'gamma'?");
        Refused(() => Seir.With("S", 1), "S(0)");
        Refused(() => Seir.Fix("Beta"), "Did you mean 'beta'?");
    }
}
