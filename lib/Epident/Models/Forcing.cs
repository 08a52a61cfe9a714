namespace Epident.Models;

/// <summary>An <c>input</c>: a known function of time, given by its values at some times. It is level outside them.</summary>
/// <param name="Name">Its symbol in the model's expressions.</param>
/// <param name="Shape">A step holds each value over the interval that ends at its time.</param>
/// <param name="Times">Increasing, or empty while the model has no values for it.</param>
/// <param name="Values">One for each time.</param>
internal sealed record Forcing(string Name, Shape Shape, double[] Times, double[] Values)
{
    public bool HasValues => Times.Length > 0;

    public double At(double time)
    {
        if (!HasValues)
            return double.NaN;
        int row = Array.BinarySearch(Times, time);
        return row >= 0 ? Values[row] : From(time).Value;
    }

    /// <summary>The straight piece that follows a time: its value there, its slope, and where it ends.</summary>
    public (double Value, double Slope, double End) From(double time)
    {
        if (!HasValues)
            return (double.NaN, 0, double.PositiveInfinity);
        int found = Array.BinarySearch(Times, time);
        int next = found >= 0 ? found + 1 : ~found;
        if (next == Times.Length)
            return (Values[^1], 0, double.PositiveInfinity);
        if (Shape == Shape.Linear && next > 0 && Values[next] != Values[next - 1])
        {
            double slope = (Values[next] - Values[next - 1]) / (Times[next] - Times[next - 1]);
            return (Values[next - 1] + (slope * (time - Times[next - 1])), slope, Times[next]);
        }

        int last = next;
        while (last + 1 < Times.Length && Values[last + 1] == Values[next])
            last++;
        return (Values[next], 0, last + 1 < Times.Length ? Times[last] : double.PositiveInfinity);
    }

    public void Require()
    {
        if (!HasValues)
            throw new InputException(
                $"The input '{Name}' has no values. A fit takes them from the data's column of that name. Otherwise give them with --inputs FILE (Model.WithInputs)."
            );
    }

    /// <summary>What to say of a result that reaches this time, if these inputs end before it.</summary>
    public static IEnumerable<string> Beyond(IEnumerable<Forcing> forcings, double time)
    {
        var ended = forcings.Where(forcing => forcing.HasValues && forcing.Times[^1] < time);
        foreach (var together in ended.GroupBy(forcing => forcing.Times[^1]))
        {
            var values = together.Select(forcing => $"{forcing.Name} = {Words.Number(forcing.Values[^1])}");
            yield return $"Beyond t = {Words.Number(together.Key)} there are no values for the input, so it keeps its last: {Words.List(values)}.";
        }
    }
}
