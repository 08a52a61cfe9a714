using System.Globalization;
using Epident.Models;
using static Epident.Tests.Examples;

namespace Epident.Tests.Models;

/// <summary>Seeded property tests. Each random expression comes with a C# function that computes it without the library.</summary>
public sealed class RandomExpressionTests
{
    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    [Theory, MemberData(nameof(Seeds))]
    public void ParsingPrintingAndDifferentiatingKeepTheMeaning(int seed)
    {
        var random = new Random(seed);
        int smooth = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            var (text, function) = Draw(random, 4);
            double a = 0.5 + random.NextDouble(),
                b = 0.5 + random.NextDouble();
            var expr = new ExpressionGraph().Import([Read(text)])[0];
            double At(Expr which) => which.Evaluate(name => name == "a" ? a : b);

            Near(function(a, b), At(expr), 1e-10, text);
            Near(function(a, b), At(Read(expr.ToString())), 1e-10, expr.ToString());
            if (Slope(x => function(x, b), a) is { } slope)
            {
                smooth++;
                Near(slope, At(Derivatives.Partial(expr, expr.Graph.Symbol("a"))), 1e-5, text);
            }
        }

        Assert.InRange(smooth, 280, 300);
    }

    [Theory, MemberData(nameof(Seeds))]
    public void CompiledCodeAgrees(int seed)
    {
        var random = new Random(seed);
        var drawn = Enumerable.Range(0, 60).Select(_ => Draw(random, 4)).ToList();
        var model = Inline(
            "param a = 0.7; param b = 1.3; X' = 0; X(0) = 1;"
                + string.Concat(drawn.Select((one, i) => $"observe y{i} = X*({one.Text});"))
        );
        var (solution, curves) = (model.Simulate([1]), model.Sensitivities([1]));

        foreach (var (i, (text, function)) in drawn.Index())
        {
            Near(function(0.7, 1.3), solution[$"y{i}"][0], 1e-10, text);
            if (Slope(x => function(0.7, x), 1.3) is { } slope)
                Near(slope, curves[$"y{i}", "b"][0], 1e-5, text);
        }
    }

    [Theory, MemberData(nameof(Seeds))]
    public void ADamagedTextGivesAModelOrAnErrorThatPointsIntoIt(int seed)
    {
        string[] scraps =
        [
            "->",
            "(",
            ")",
            "(0)",
            "'",
            "~",
            ",",
            "in",
            "[",
            "]",
            "inf",
            "if(",
            "increase(",
            "\n",
            "#",
            "1e999",
            "t",
            "=",
            "-",
            "^",
            "é",
            "\0",
            "\ud800",
            "infected ",
            "R0",
            "known ",
            "<",
        ];
        var random = new Random(seed);
        int refused = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            string text = Seird.Text;
            for (int edit = random.Next(3); edit >= 0; edit--)
            {
                int at = random.Next(text.Length - 8);
                text = text.Remove(at, random.Next(8))
                    .Insert(at, random.Next(3) == 0 ? "" : scraps[random.Next(scraps.Length)]);
            }

            if (Record.Exception(() => Model.Parse(text)) is not { } thrown)
                continue;
            var error = Assert.IsType<ModelException>(thrown);
            Assert.InRange(error.Column, 1, text.Split('\n')[error.Line - 1].Length + 1);
            refused++;
        }

        Assert.InRange(refused, 750, 1499);
    }

    private static Expr Read(string text) =>
        Inline($"param a; param b; X' = 0; derive y = {text}").Definition.Derived[0].Value;

    private static void Near(double expected, double actual, double tolerance, string text) =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance * (1 + Math.Abs(expected)),
            $"{text}: expected {expected}, got {actual}"
        );

    /// <summary>A central difference, or null at a kink or where it has not settled.</summary>
    private static double? Slope(Func<double, double> function, double x)
    {
        double left = (function(x) - function(x - 1e-6)) / 1e-6,
            right = (function(x + 1e-6) - function(x)) / 1e-6;
        return Math.Abs(left - right) < 1e-3 * (1 + Math.Abs(left)) ? (left + right) / 2 : null;
    }

    private static (string Text, Func<double, double, double> Function) Draw(Random random, int depth)
    {
        double number = Math.Round(0.1 + (2 * random.NextDouble()), 2);
        if (depth == 0)
            return random.Next(3) switch
            {
                0 => ("a", (a, _) => a),
                1 => ("b", (_, b) => b),
                _ => (number.ToString(CultureInfo.InvariantCulture), (_, _) => number),
            };

        var ((x, f), (y, g)) = (Draw(random, depth - 1), Draw(random, random.Next(depth)));
        return random.Next(14) switch
        {
            0 => ($"{x} + {y}", (a, b) => f(a, b) + g(a, b)),
            1 => ($"{x} - ({y})", (a, b) => f(a, b) - g(a, b)),
            2 => ($"({x})*({y})", (a, b) => f(a, b) * g(a, b)),
            3 => ($"({x})/(1 + ({y})^2)", (a, b) => f(a, b) / (1 + Math.Pow(g(a, b), 2))),
            4 => ($"-({x})", (a, b) => -f(a, b)),
            5 => ($"(1 + abs({x}))^cos({y})", (a, b) => Math.Pow(1 + Math.Abs(f(a, b)), Math.Cos(g(a, b)))),
            6 => ($"exp(sin({x}))", (a, b) => Math.Exp(Math.Sin(f(a, b)))),
            7 => ($"log(2 + cos({x}))", (a, b) => Math.Log(2 + Math.Cos(f(a, b)))),
            8 => ($"sqrt(1 + ({x})^2)", (a, b) => Math.Sqrt(1 + Math.Pow(f(a, b), 2))),
            9 => ($"min({x}, {y})", (a, b) => Math.Min(f(a, b), g(a, b))),
            10 => ($"max({x}, {y})", (a, b) => Math.Max(f(a, b), g(a, b))),
            11 => ($"if(a < b, {x}, {y})", (a, b) => a < b ? f(a, b) : g(a, b)),
            12 => ($"({x})^3/10", (a, b) => Math.Pow(f(a, b), 3) / 10),
            _ => ($"({x})*-({y})", (a, b) => f(a, b) * -g(a, b)),
        };
    }
}
