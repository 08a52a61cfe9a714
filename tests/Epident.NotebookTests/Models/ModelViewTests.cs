using System.Xml.Linq;
using Epident.Display;
using Epident.Models;

namespace Epident.NotebookTests;

public sealed class ModelViewTests
{
    [Theory]
    [InlineData("beta_h*X/T_inc", "mfrac(msub(β, h)X, msub(T, inc))")]
    [InlineData("a - (b - X)", "a−(b−X)")]
    [InlineData("(a + b)^2*R0", "msup((a+b), 2)msub(R, 0)")]
    [InlineData("X*2e-5", "X⋅2×msup(10, −5)")]
    [InlineData("if(t < 30, a, X)", "{mtable(mtr(a, if\u00a0t<30), mtr(X, otherwise))")]
    public void SetsExpressions(string rate, string outline) =>
        Assert.Equal(
            outline,
            TexMathTests.Outline(
                XElement.Parse(ExpressionMath.Of(Model.Parse($"X' = {rate}").Statements[0].Value!.Expr))
            )
        );

    [Fact]
    public void KeepsLetsAsWrittenAndShowsTheNoise()
    {
        var model = Model.Parse("let force = beta*I\nS -> I : force*S\nI(0) = 1\nobserve y = I ~ poisson");
        var sides = XElement.Parse(Html.Output(Views.Of(model).Html)).Descendants("math").Select(TexMathTests.Outline);
        Assert.Equal(
            ["mfrac(dS, dt)", "=−forceS", "mfrac(dI, dt)", "=forceS", "force", "=βI", "I(0)", "=1", "y", "∼Poisson(I)"],
            sides
        );
    }

    [Fact]
    public void FindsTheFlowsOfAModelWrittenAsDerivatives()
    {
        var flows = Arrows.Of(Model.Parse("S' = L - b*S*I/N\nI' = I*S*b/N - (g + m)*I\nR' = g*I\nC' = b*S*I/N"));
        Assert.Equal(
            ["S>I b*S*I/N", "I>R g*I", "I> m*I", ">S L", "S~C b*S*I/N"],
            flows.Select(flow => $"{flow.From}{(flow.Feeds ? '~' : '>')}{flow.To} {flow.Label}")
        );
    }

    [Fact]
    public void NothingOverlapsInRandomGraphs()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 50; trial++)
        {
            var states = Enumerable
                .Range(0, random.Next(1, 9))
                .Select(_ => new LayoutNode(46, 19, random.Next(19, 60)))
                .ToList();
            var edges = states
                .SelectMany(_ => states, (from, to) => new LayoutEdge(from, to, 40, random.Next(5) == 0))
                .Where(edge => edge.From != edge.To && random.Next(4) == 0)
                .ToList();
            var nodes = states.Union(LayeredLayout.Arrange(states, edges).SelectMany(route => route)).ToList();

            Assert.All(nodes, a =>
                Assert.DoesNotContain(nodes, b =>
                    a != b
                    && Math.Abs(a.X - b.X) <= (a.Width + b.Width) / 2
                    && a.Y - a.Above < b.Y + b.Below
                    && b.Y - b.Above < a.Y + a.Below
                )
            );
        }
    }

    [Fact]
    public void AChainWithAReturnStaysOnOneLineAndTakesColours()
    {
        var model = Model.Parse("S -> I : beta*S*I\nI -> R : gamma*I\nR -> S : w*R");
        var diagram = XElement.Parse(
            Html.Output(
                FlowDiagram
                    .Of(model, new Dictionary<string, string> { ["beta"] = "red", ["R"] = "blue" }, [("<lost>", "red")])
                    .Html
            )
        );

        var boxes = diagram.Descendants("rect").ToList();
        Assert.Single(boxes.Select(box => (string?)box.Attribute("y")).Distinct());
        Assert.Equal("blue", (string?)boxes.MaxBy(box => (double)box.Attribute("x")!)!.Attribute("stroke"));
        Assert.Equal("β", diagram.Descendants("tspan").Single(span => (string?)span.Attribute("fill") == "red").Value);
        Assert.EndsWith("<lost>", diagram.Value);
    }

    [Fact]
    public void ALargeModelGetsANoteInsteadOfADiagram() =>
        Assert.Contains(
            "No flow diagram",
            Views
                .Of(
                    Model.Parse(
                        string.Join(
                            '\n',
                            Enumerable.Range(0, 400).Select(stage => $"X{stage} -> X{stage + 1} : k*X{stage}")
                        )
                    )
                )
                .Text
        );
}
