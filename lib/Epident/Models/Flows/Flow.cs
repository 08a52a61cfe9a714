namespace Epident.Models;

/// <summary>A line that changes states. A derivative is a flow from outside, whose rate may have either sign.</summary>
/// <param name="From">The state that it takes from, or null for the outside.</param>
/// <param name="To">The state that it adds to, or null for the outside.</param>
/// <param name="Rate">Its rate, with named expressions written out.</param>
/// <param name="Written">Its rate as it was typed.</param>
/// <param name="IsDerivative">Whether the line is <c>X' = …</c>.</param>
internal sealed record Flow(string? From, string? To, Expr Rate, Formula Written, bool IsDerivative)
{
    public SourceLine Line => Written.First.Line;

    /// <summary>The line as it was typed, without its comment.</summary>
    public string Text => Line.Text[..Written.End].Trim();

    public string RateText => Line.Text[Written.First.Start..Written.End];

    /// <summary>Each state's inflows less its outflows, where <paramref name="rate"/> gives a flow's rate in this graph.</summary>
    public static Dictionary<string, Expr> NetRates(
        IEnumerable<Flow> flows,
        ExpressionGraph graph,
        Func<Flow, Expr> rate
    )
    {
        var net = new Dictionary<string, Expr>();
        foreach (var flow in flows)
        {
            var amount = rate(flow);
            if (flow.From is { } from)
                net[from] = net.GetValueOrDefault(from, graph.Zero) - amount;
            if (flow.To is { } to)
                net[to] = net.GetValueOrDefault(to, graph.Zero) + amount;
        }

        return net;
    }
}
