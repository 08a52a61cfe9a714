using System.Collections.Immutable;
using Epident.Tidy;

namespace Epident.Charts;

/// <summary>One pair of axes, and what is drawn on them.</summary>
internal sealed record Panel(string Title, Scale X, Scale Y, ImmutableList<Layer> Layers, ImmutableList<Rule> Rules)
{
    /// <summary>What the reader should know about how it was drawn.</summary>
    public string? Note { get; init; }

    public string Heading => Note is null ? Title : $"{Title} ({Note})".TrimStart();
}

/// <summary>What a chart shows at one <paramref name="Value"/> of its slider. A chart without a slider has one step.</summary>
internal sealed record Step(string Value, string Title, IReadOnlyList<Panel> Panels);

/// <summary>An axis. With an <paramref name="Origin"/>, its numbers are days since that date.</summary>
internal sealed record Scale(
    string Label,
    bool Log = false,
    (double From, double To)? Range = null,
    DateTime? Origin = null
)
{
    /// <summary>If the axis is one of labels, what its numbers 0, 1, 2… stand for.</summary>
    public ImmutableList<string>? Categories { get; init; }

    /// <summary>Where these values lie, and the axis that can show them.</summary>
    public (Scale Scale, double[] Places) Place(Cells cells)
    {
        if (cells.Kind is CellKind.Number or CellKind.Date)
            return (cells.Kind == CellKind.Date ? this with { Origin = Cells.Epoch } : this, cells.Numbers(Label));

        string[] texts = [.. Enumerable.Range(0, cells.Count).Select(cells.Text)];
        var all = (Categories ?? []).Union(texts).ToImmutableList();
        var places = all.Index().ToDictionary(entry => entry.Item, entry => (double)entry.Index);
        return (this with { Categories = all }, Array.ConvertAll(texts, text => places[text]));
    }
}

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
