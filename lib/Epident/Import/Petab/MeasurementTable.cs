using Epident.Models;

namespace Epident.Import;

/// <summary>
/// Sorts measurements into series, each with one formula and one value at a time. Those that repeat a time, or that fill a
/// placeholder with another parameter, go into further replicates.
/// </summary>
internal static class MeasurementTable
{
    public static List<MeasuredSeries> Read(ProblemFiles files, Vocabulary vocabulary, ExperimentTables experiments)
    {
        var observables = new Dictionary<string, ObservableRow>();
        foreach (var row in files.Rows("observable"))
        {
            if (!observables.TryAdd(row.Required("observableId"), new(row, vocabulary, files.IsFirstVersion)))
                throw row.Error($"the observable '{row["observableId"]}' is listed twice.");
        }

        var rows = files.Rows("measurement");
        if (rows.Count == 0)
            throw files.Error("the problem has no measurements.");
        var points = rows.ConvertAll(row => ReadPoint(row, observables, vocabulary, experiments));

        var read = Traversal.Names([
            .. observables.Values.SelectMany(observable => new[] { observable.Mean, observable.Spread }),
            .. points.SelectMany(point => point.Fillings),
        ]);
        if (experiments.NewTargets.Except(read).FirstOrDefault() is { } stray)
            throw files.Error(
                $"a condition sets '{stray}', which neither the model nor an observable has. {Spelling.Hint(stray, vocabulary.Network.Entities.Keys.Except([stray]))}"
            );

        return
        [
            .. points
                .GroupBy(point => (point.Observable, point.Experiment))
                .SelectMany(alike => Replicates(alike).Select((series, index) => Series(series, index + 1))),
        ];
    }

    private static Point ReadPoint(
        TableRow row,
        Dictionary<string, ObservableRow> observables,
        Vocabulary vocabulary,
        ExperimentTables experiments
    )
    {
        string id = row.Required("observableId");
        var observable = observables.GetValueOrDefault(id)
            ?? throw row.Error($"there is no observable '{id}'. {Spelling.Hint(id, observables.Keys)}");
        double value = row.RequiredNumber("measurement");
        if (!double.IsFinite(value))
            throw row.Error("a measurement must be a finite number.");
        if (value <= 0 && observable.Noise is NoiseKind.LogNormal or NoiseKind.LogLaplace)
            throw row.Error($"'{id}' has its noise on a log scale, so its measurements must be above zero.");
        var (experiment, time) = experiments.Of(row);
        return new(
            observable,
            experiment,
            time,
            value,
            [.. observable.Fillings(row).Select(text => vocabulary.Formula(row, text))]
        );
    }

    private static IEnumerable<List<Point>> Replicates(IEnumerable<Point> points)
    {
        // Numbers may differ within a series, since an input can hold them.
        static string Form(Point point) =>
            string.Join(' ', point.Fillings.Select(filling => filling.Op == Op.Constant ? -1 : filling.Id));
        return points
            .GroupBy(Form)
            .SelectMany(alike =>
                alike
                    .GroupBy(point => point.Time)
                    .SelectMany(repeats => repeats.Index())
                    .GroupBy(repeat => repeat.Index, repeat => repeat.Item)
            )
            .Select(series => series.OrderBy(point => point.Time).ToList());
    }

    private static MeasuredSeries Series(List<Point> points, int replicate)
    {
        var (observable, experiment, _, _, first) = points[0];
        var graph = observable.Mean.Graph;
        var fillings = new Dictionary<string, Expr>();
        var inputs = new Dictionary<string, double[]>();
        foreach (var (place, placeholder) in observable.Placeholders.Index())
        {
            if (points.TrueForAll(point => point.Fillings[place] == first[place]))
                fillings[placeholder] = first[place];
            else
                inputs[placeholder] = [.. points.Select(point => point.Fillings[place].Value)];
        }

        return new(observable.Id, experiment, replicate, graph.Replace(observable.Mean, fillings.GetValueOrDefault))
        {
            Noise = observable.Noise,
            Spread = graph.Replace(observable.Spread, fillings.GetValueOrDefault),
            Times = [.. points.Select(point => point.Time)],
            Values = [.. points.Select(point => point.Value)],
            Inputs = inputs,
        };
    }

    private sealed record Point(
        ObservableRow Observable,
        Experiment Experiment,
        double Time,
        double Value,
        Expr[] Fillings
    );
}
