using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>How precise each estimate would be if observation stopped at each of some times, by the Fisher information.</summary>
public sealed class PrecisionCurve
{
    private readonly OrderedDictionary<string, IReadOnlyList<double>> margins;

    internal PrecisionCurve(
        IReadOnlyList<string> names,
        IReadOnlyList<(double Time, double[] Margins)> rows,
        double now,
        double wanted
    )
    {
        (LastTimes, Now, Wanted) = ([.. rows.Select(row => row.Time)], now, wanted);
        margins = new(
            names.Select(
                (name, i) =>
                    KeyValuePair.Create<string, IReadOnlyList<double>>(name, [.. rows.Select(row => row.Margins[i])])
            )
        );
    }

    /// <summary>The quantities.</summary>
    public IReadOnlyList<string> Names => margins.Keys;

    /// <summary>The last time observed, from early in the data to well beyond them.</summary>
    public IReadOnlyList<double> LastTimes { get; }

    internal double Now { get; }

    internal double Wanted { get; }

    /// <summary>Half of a quantity's interval as a fraction of its value (see <see cref="CheckOptions.Precision"/>), for each of <see cref="LastTimes"/>.</summary>
    public IReadOnlyList<double> this[string name] => margins.Named(name, "quantity");

    /// <summary>A row for each last time.</summary>
    public DataFrame ToDataFrame() =>
        new([
            Columns.Of(Columns.Beside(Names, "last time"), LastTimes),
            .. margins.Select(entry => Columns.Of(entry.Key, entry.Value)),
        ]);
}
