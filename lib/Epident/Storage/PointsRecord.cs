namespace Epident.Storage;

/// <summary>Values of the unknowns with their losses, in columns.</summary>
internal sealed record PointsRecord(IReadOnlyDictionary<string, double[]> Values, double[] Losses)
{
    public StopReason?[]? Stops { get; init; }

    public static PointsRecord Of(IReadOnlyList<FitPoint> points)
    {
        var names = points.Take(1).SelectMany(point => point.Values.Keys);
        var columns = names.ToDictionary(name => name, name => points.Select(point => point.Values[name]).ToArray());
        return new(columns, [.. points.Select(point => point.Loss)])
        {
            Stops = points.Any(point => point.Stop is not null) ? [.. points.Select(point => point.Stop)] : null,
        };
    }

    public List<FitPoint> Restore(IReadOnlyList<Unknown> unknowns)
    {
        OrderedDictionary<string, double> Row(int row) =>
            new(unknowns.Select(unknown => KeyValuePair.Create(unknown.Name, Values[unknown.Name][row])));
        return [.. Losses.Select((loss, row) => new FitPoint(Row(row), loss, Stops?[row]))];
    }
}
