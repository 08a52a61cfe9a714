using Epident.Models;
using Epident.Solvers;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Epident.Tests.Solvers;

public class LaneMathTests
{
    internal static unsafe double Compiled(Expr root, Func<string, double> valueOf)
    {
        var names = Traversal.Names(root).ToList();
        var graph = new ExpressionGraph();
        using var arena = new Arena();
        double* inputs = arena.Vectors(names.Count),
            result = arena.Vectors(1);
        foreach (var (index, name) in names.Index())
            Lanes.Fill(inputs, index, valueOf(name));
        Kernel
            .Filling(
                1,
                [graph.Substitute(root, node => node.Op == Op.Symbol ? graph.Slot(0, names.IndexOf(node.Name)) : null)]
            )
            .Run(inputs, result, null);
        return result[Lanes.Count - 1];
    }

    [Theory]
    [InlineData("Exp")]
    [InlineData("Log")]
    [InlineData("Sin")]
    [InlineData("Cos")]
    [InlineData("Power")]
    public void CompiledFunctionsMatchTheRuntimes(string name)
    {
        var op = Enum.Parse<Op>(name);
        double[] values = [0, 1, -1, 2, -3, 0.5, 1e-9, -7.3, 705, -720, 800, -800, 12345.678, double.NaN];
        foreach (var (x, y) in values.SelectMany(x => values.Take(op == Op.Power ? 8 : 1).Select(y => (x, y))))
        {
            double expected = Evaluation.Apply(op, [x, y]),
                actual = op == Op.Power ? Apply(op, x, y) : Apply(op, x);
            Assert.True(
                expected.Equals(actual) || Math.Abs(actual - expected) <= (1e-13 * Math.Abs(expected)) + 1e-320,
                $"{name}({x}, {y}) = {actual}, not {expected}"
            );
        }
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    [InlineData(9.9)]
    [InlineData(10)]
    [InlineData(77)]
    public void StirlingsErrorMatchesTheGammaFunction(double x)
    {
        Assert.Equal(
            SpecialFunctions.GammaLn(x + 1) - ((x + 0.5) * Math.Log(x)) + x - (0.5 * Math.Log(Math.Tau)),
            Apply(Op.StirlingError, x),
            1e-12
        );
        Assert.Equal(SpecialFunctions.DiGamma(x + 1) - Math.Log(x) - (0.5 / x), Apply(Op.StirlingErrorSlope, x), 1e-11);
    }

    [Theory]
    [InlineData(0.3, 0.2)]
    [InlineData(5, 2)]
    [InlineData(400, 10)]
    [InlineData(30, 500)]
    public void DispersionInformationIsTheVarianceOfTheScore(double mean, double k)
    {
        double Score(int y) =>
            SpecialFunctions.DiGamma(y + k)
            - SpecialFunctions.DiGamma(k)
            + Math.Log(k / (k + mean))
            + ((mean - y) / (k + mean));
        double variance = Enumerable
            .Range(0, 5000)
            .Sum(y => NegativeBinomial.PMF(k, k / (k + mean), y) * Score(y) * Score(y));

        Close.Relative(variance, Apply(Op.DispersionInformation, mean, k));
    }

    [Fact]
    public void AKernelTooLongForOneMethodStillAddsUp()
    {
        var graph = new ExpressionGraph();
        Expr x = graph.Symbol("x"),
            shared = x.Apply(Op.Sqrt);

        Assert.Equal(
            3.0 * 2000 * 2001 / 2,
            Compiled(graph.Sum(Enumerable.Range(1, 2000).Select(i => i * shared)), _ => 9)
        );
    }

    private static double Apply(Op op, params double[] arguments)
    {
        var graph = new ExpressionGraph();
        return Compiled(graph.Apply(op, [.. arguments.Select((_, i) => graph.Symbol(i == 0 ? "x" : "y"))]), name =>
            arguments[name == "x" ? 0 : 1]
        );
    }
}
