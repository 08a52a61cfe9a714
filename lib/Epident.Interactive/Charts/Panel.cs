using System.Collections.Immutable;

namespace Epident.Charts;

/// <summary>One pair of axes, and what is drawn on them.</summary>
internal sealed record Panel(string Title, Scale X, Scale Y, ImmutableList<Layer> Layers, ImmutableList<Rule> Rules);

/// <summary>An axis. With an <paramref name="Origin"/>, its numbers are days since that date.</summary>
internal sealed record Scale(
    string Label,
    bool Log = false,
    (double From, double To)? Range = null,
    DateTime? Origin = null
);

/// <summary>One trace. <paramref name="Look"/> turns a colour into an object whose properties are those of plotly.js.</summary>
internal sealed record Layer(
    string? Name,
    ImmutableArray<double> X,
    ImmutableArray<double> Y,
    Func<string, object> Look,
    string? Category = null
)
{
    /// <summary>A name on the y axis, in place of <see cref="Y"/>.</summary>
    public string? Row { get; init; }
}

/// <summary>A reference line.</summary>
internal sealed record Rule(bool Upright, double At, string Label);
