using System.Collections;
using System.Reflection;
using Epident.Estimation;
using Microsoft.Data.Analysis;

namespace Epident.Identifiability;

/// <summary>Any result as a tidy table. Different methods use the same names for their columns, so one chart serves them all.</summary>
internal static class TidyTables
{
    /// <param name="result">A result of the library, a data frame, a value, an object, or a list of objects.</param>
    /// <param name="source">The case that it belongs to, which knows the truth.</param>
    public static DataFrame Summary(object? result, StudyCase? source = null) =>
        result switch
        {
            null => new(),
            DataFrame frame => frame,
            Simulation run => OverTime(run.Times, [.. run.States.Union(run.Observables)], name => run[name]),
            Observations data => OverTime(data.Times, data.Names, name => data[name]),
            Prediction bands => OfPrediction(bands, source),
            FitResult fit => OfFit(fit, source),
            MonteCarloResult run => OfMonteCarlo(run),
            Ensemble sets => OfEnsemble(sets, source),
            ProfileResult profiles => OfProfiles(profiles, source),
            WaldResult or IntervalSet => new(IntervalSet.Of(result)!.ToColumns(source)),
            StructuralResult analysis => OfStructure(analysis),
            IEnumerable<FisherInformation?> matrices => OfMatrices([.. matrices.OfType<FisherInformation>()]),
            IEnumerable<FitPoint> points => points.ToDataFrame(),
            _ => OwnTable(result) ?? OfObjects(result),
        };

    public static IEnumerable<DataFrameColumn> NamesAndTruths(IReadOnlyList<string> names, StudyCase? source)
    {
        yield return Columns.Of("name", names);
        if (source is { HasTruth: true })
            yield return Columns.Of("truth", names.Select(source.Truth));
    }

    private static DataFrame OverTime(
        IReadOnlyList<double> times,
        IReadOnlyList<string> names,
        Func<string, IEnumerable<double>> values
    ) => new([.. TimesAndSeries(times, names), Columns.Of("value", names.SelectMany(values))]);

    private static DataFrameColumn[] TimesAndSeries(IReadOnlyList<double> times, IReadOnlyList<string> names) =>
        [
            Columns.Of("t", names.SelectMany(_ => times)),
            Columns.Of("series", names.SelectMany(name => times.Select(_ => name))),
        ];

    private static DataFrame OfPrediction(Prediction bands, StudyCase? source)
    {
        var names = bands.Names;
        IEnumerable<double> Missing() => bands.Times.Select(_ => double.NaN);
        IEnumerable<double> Observed(string name)
        {
            if (!bands.Data.Names.Contains(name))
                return Missing();
            var byTime = bands.Data.Times.Zip(bands.Data[name]).ToDictionary();
            return bands.Times.Select(time => byTime.GetValueOrDefault(time, double.NaN));
        }

        List<DataFrameColumn> columns =
        [
            .. TimesAndSeries(bands.Times, names),
            Columns.Of("low", names.SelectMany(name => bands[name]).Select(band => band.Low)),
            Columns.Of("median", names.SelectMany(bands.Median)),
            Columns.Of("high", names.SelectMany(name => bands[name]).Select(band => band.High)),
            Columns.Of("observed", names.SelectMany(Observed)),
        ];
        if (source is { HasTruth: true })
        {
            var truth = source.Model.Simulate(bands.Times);
            var known = truth.States.Union(truth.Observables).ToHashSet();
            columns.Add(Columns.Of("truth", names.SelectMany(name => known.Contains(name) ? truth[name] : Missing())));
        }

        return new(columns);
    }

    private static DataFrame OfFit(FitResult fit, StudyCase? source) =>
        new([
            .. NamesAndTruths([.. fit.Estimates.Keys], source),
            Columns.Of("estimate", fit.Estimates.Values),
            Columns.Of("loss", fit.Estimates.Select(_ => fit.LossValue)),
        ]);

    private static DataFrame OfMonteCarlo(MonteCarloResult run)
    {
        var sorted = run.Names.Select(name => Percentiles.Sorted(run[name])).ToList();
        IEnumerable<double> Percentile(double share) => sorted.Select(values => Percentiles.Of(values, share));
        return new(
            Columns.Of("name", run.Names),
            Columns.Of("truth", run.TrueValues.Values),
            Columns.Of("low", Percentile(0.025)),
            Columns.Of("median", Percentile(0.5)),
            Columns.Of("high", Percentile(0.975)),
            Columns.Of("ARE", run.Are.Values),
            Columns.Of("standard error", run.AreStandardError.Values),
            Columns.Of("points", run.Names.Select(_ => (double)run.Times.Count)),
            Columns.Of("solves", Enumerable.Repeat(run.Evaluations.Average(), run.Names.Count))
        );
    }

    private static DataFrame OfEnsemble(Ensemble sets, StudyCase? source) =>
        new([
            .. IntervalSet.Of(sets)!.ToColumns(source),
            Columns.Of("median", sets.Names.Select(name => sets.Quantile(name, 0.5))),
            Columns.Of("converged", sets.Names.Select(_ => sets is not Posterior { Converged: false })),
        ]);

    private static DataFrame OfProfiles(ProfileResult profiles, StudyCase? source) =>
        new([
            .. IntervalSet.Of(profiles)!.ToColumns(source),
            Columns.Of("shape", profiles.Curves.Select(curve => Words.Of(curve.Shape))),
        ]);

    private static DataFrame OfStructure(StructuralResult analysis) =>
        new(
            Columns.Of("name", analysis.Verdicts.Keys),
            Columns.Of("verdict", analysis.Verdicts.Values.Select(VerdictText.Label)),
            Columns.Of("solutions", analysis.Verdicts.Select(_ => analysis.Solutions ?? double.NaN))
        );

    private static DataFrame OfMatrices(List<FisherInformation> matrices) =>
        new(
            Columns.Of("singular", matrices.Select(matrix => matrix.IsSingular)),
            Columns.Of("strongest correlation", matrices.Select(matrix => matrix.StrongestCorrelation))
        );

    /// <summary>Every other result of the library has a method called ToDataFrame.</summary>
    private static DataFrame? OwnTable(object result) =>
        result.GetType().GetMethod("ToDataFrame", Type.EmptyTypes)?.Invoke(result, null) as DataFrame;

    private static DataFrame OfObjects(object result)
    {
        bool isList = result is IEnumerable and not string;
        List<object> rows = isList ? [.. ((IEnumerable)result).OfType<object>()] : [result];
        if (rows.Count == 0)
            return new();
        if (rows[0] is IConvertible or Model)
            return new(Columns.OfCells("value", rows));

        var properties = rows[0].GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance);
        var plain = properties.Where(property => property.GetIndexParameters().Length == 0).ToList();
        if (plain.Count == 0 || rows.Exists(row => row.GetType() != rows[0].GetType()))
            return new(Columns.OfCells("value", rows));
        return new(plain.Select(property => Columns.OfCells(property.Name, rows.ConvertAll(property.GetValue))));
    }
}
