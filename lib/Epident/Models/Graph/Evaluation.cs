namespace Epident.Models;

/// <summary>Interprets expressions at one point, for values that are needed once.</summary>
internal static class Evaluation
{
    public static double Evaluate(this Expr root, Func<string, double> valueOf) => Evaluate([root], valueOf)[0];

    public static double[] Evaluate(IReadOnlyList<Expr> roots, Func<string, double> valueOf) =>
        Traversal.Fold<double>(roots, (node, arguments) => node.Op switch
            {
                Op.Constant => node.Value,
                Op.Symbol => valueOf(node.Name),
                _ => Apply(node.Op, arguments),
            });

    public static double Apply(Op op, ReadOnlySpan<double> x) =>
        op switch
        {
            Op.Add => x[0] + x[1],
            Op.Subtract => x[0] - x[1],
            Op.Multiply => x[0] * x[1],
            Op.Divide => x[0] / x[1],
            Op.Negate => -x[0],
            Op.Power => Math.Pow(x[0], x[1]),
            Op.Exp => Math.Exp(x[0]),
            Op.Log => Math.Log(x[0]),
            Op.Sqrt => Math.Sqrt(x[0]),
            Op.Sin => Math.Sin(x[0]),
            Op.Cos => Math.Cos(x[0]),
            Op.Abs => Math.Abs(x[0]),
            Op.Min => Math.Min(x[0], x[1]),
            Op.Max => Math.Max(x[0], x[1]),
            Op.Floor => Math.Floor(x[0]),
            Op.Tanh => Math.Tanh(x[0]),
            Op.Radius => PerronRoot.Of(x),
            Op.RadiusSlope => PerronRoot.Slope(x[..(x.Length / 2)], x[(x.Length / 2)..]),
            Op.Select => x[0] > 0 ? x[1] : x[2],
            _ => throw new InvalidOperationException($"{op} has no value at a single point."),
        };
}
