using System.Collections.Immutable;
using Epident.Tidy;

namespace Epident.Charts;

/// <summary>Everything that was asked of a <see cref="TidyChart"/>.</summary>
internal sealed record ChartPlan(ImmutableList<ChartLayer> Layers, Facets Facets)
{
    /// <summary>The column that tells several measures apart.</summary>
    public const string MeasureColumn = "name";

    public string? Title { get; init; }

    public AxisPlan X { get; init; } = new();

    public AxisPlan Y { get; init; } = new();

    public ImmutableList<Guide> Guides { get; init; } = [];

    public int? Columns { get; init; }

    /// <summary>Panels that agree in these columns share their y axis. Null leaves each its own.</summary>
    public string[]? SameYBy { get; init; }

    /// <summary>What the reader must know about rows that are absent.</summary>
    public ImmutableList<string> Warnings { get; init; } = [];

    /// <summary>A layer for each measure. Every name is checked now, so that an error points at the call that made it.</summary>
    public static ChartPlan Of(Rows source, Geometry geometry, string[] measures, string[] color, Facets facets)
    {
        if (measures.Length == 0)
            throw new InputException("Name at least one column to draw.");
        if (source.Count == 0)
            throw new InputException("The table has no rows to draw. If it was filtered, no row met the condition.");

        bool isWide = measures.Length > 1;
        bool hasUse = color.Concat(facets.All).Append(geometry.X).Contains(MeasureColumn);
        if (isWide && !hasUse && color.Length == 0 && geometry is Lines or Dots)
            color = [MeasureColumn];
        else if (isWide && !hasUse)
            facets = facets with { Panels = [MeasureColumn, .. facets.Panels] };

        List<ChartLayer> layers = [];
        foreach (string measure in measures)
        {
            bool needsName = isWide || (hasUse && !source.Has(MeasureColumn));
            var rows = needsName ? source.With(MeasureColumn, new Cells([measure])) : source;
            rows.Require([.. color, .. facets.All]);
            geometry.Check(rows.Take([0]), measure);
            layers.Add(new ChartLayer(source, rows, geometry, measure, color));
        }

        return new ChartPlan([.. layers], facets);
    }

    public ChartPlan Add(ChartPlan other) =>
        new(Layers.AddRange(other.Layers), Facets.Add(other.Facets))
        {
            Title = Title ?? other.Title,
            X = X.Add(other.X),
            Y = Y.Add(other.Y),
            Guides = Guides.AddRange(other.Guides),
            Columns = Columns ?? other.Columns,
            SameYBy = SameYBy ?? other.SameYBy,
            Warnings = [.. Warnings.Union(other.Warnings)],
        };
}

/// <summary>One measure of one frame. <paramref name="Rows"/> is the <paramref name="Source"/>, with the measure's name where that is used.</summary>
internal sealed record ChartLayer(
    Rows Source,
    Rows Rows,
    Geometry Geometry,
    string Measure,
    string[] Color,
    string? Name = null
);

internal sealed record AxisPlan(string? Label = null, bool Log = false, (double From, double To)? Range = null)
{
    public AxisPlan Add(AxisPlan other) => new(Label ?? other.Label, Log || other.Log, Range ?? other.Range);
}

/// <summary>A reference line at a number or, if there is a <paramref name="Formula"/>, at its values in each panel.</summary>
internal sealed record Guide(bool Upright, double At, string? Formula, string Label);

/// <summary>The columns that split a chart.</summary>
internal sealed record Facets
{
    public Facets(ColumnNames? panels, ColumnNames? tabs, ColumnNames? slider)
    {
        Panels = ColumnNames.Of(panels);
        Tabs = ColumnNames.Of(tabs);
        Slider = ColumnNames.Of(slider);
    }

    public string[] Panels { get; init; }

    public string[] Tabs { get; }

    public string[] Slider { get; }

    public IEnumerable<string> All => Tabs.Union(Slider).Union(Panels);

    public Facets Add(Facets other) =>
        new(
            Either("panels", Panels, other.Panels),
            Either("tabs", Tabs, other.Tabs),
            Either("slider", Slider, other.Slider)
        );

    private static string[] Either(string what, string[] own, string[] other)
    {
        if (!other.Except(own).Any())
            return own;
        if (!own.Except(other).Any())
            return other;
        throw new InputException(
            $"One layer has its {what} by {Words.List(own)}, and another by {Words.List(other)}. Name them in one layer only."
        );
    }
}
