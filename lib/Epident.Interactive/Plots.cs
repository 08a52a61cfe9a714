using System.Diagnostics.CodeAnalysis;
using Epident.Charts;
using Epident.Models;
using Epident.Tidy;
using Plotly.NET;

namespace Epident;

/// <summary>The picture of each result, as a Plotly.NET chart.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first, required, parameter.")]
public static partial class Plots
{
    private const int MostPanels = 24,
        MostCurves = 40;

    /// <summary>These series against time, or by default all the states. <c>I</c> stands for every <c>I[…]</c>, in a panel with a colour for each member.</summary>
    public static GenericChart Plot(this Simulation solution, params string[] names)
    {
        const string Title = "The model's solution";
        var known = solution.States.Concat(solution.Observables).ToList();
        List<string> shown =
            names.Length == 0
                ? [.. solution.States]
                :
                [
                    .. names.SelectMany(name =>
                        Model.Members(name, known.Contains(name) ? known : known.Concat(solution.Derived))
                    ),
                ];
        Figure Lines(string title, string yLabel, IEnumerable<string> series, Func<string, string> label) =>
            new Figure(title, "Time", yLabel).Each(series.Take(MostCurves), (figure, name) =>
                figure.Line(solution.Times, solution[name], label(name))
            );

        if (!shown.Exists(Names.IsMember))
            return Lines(Title, names is [var only] ? only : "Value", shown, name => name).ToChart();
        return Panels(Title, shown.GroupBy(Names.Stem), family =>
            Lines("", family.Key, family, name => Names.IsMember(name) ? string.Join(", ", Names.Labels(name)) : name)
        );
    }

    /// <summary>How far a 1% rise in each unknown moves each observable. Curves of one shape belong to unknowns that are hard to tell apart.</summary>
    public static GenericChart Plot(this SensitivityCurves curves) =>
        Panels("The effect of a 1% rise in each unknown", curves.Shown, name =>
            new Figure("", "Time", $"Change in {name}").Each(
                curves.Model.Unknowns.Where(unknown => unknown.Value is not null).Take(MostCurves),
                (figure, unknown) =>
                    figure.Line(
                        curves.Times,
                        curves[name, unknown.Name].Select(slope => 0.01 * slope * curves.Model[unknown.Name]),
                        unknown.Name
                    )
            )
        );

    /// <summary>Each series against time.</summary>
    public static GenericChart Plot(this Observations data) =>
        Panels("The data", data.Names, name => new Figure("", "Time", name).Points(data.Times, data[name]).Dated(data));

    /// <summary>The data, the fitted curve, and the band that should hold 95% of the data if the model and its noise are right.</summary>
    public static GenericChart Plot(this FitResult fit)
    {
        var curves = Rows.Of(fit.NoiseBand()).Groups(["series"]).ToDictionary(rows => rows["series"].Text(0));
        return Panels("The best fit", fit.Data.Names, name =>
        {
            double[] Column(string column) => curves[name][column].Numbers(column);
            var band = Column("low").Zip(Column("high"), (low, high) => new Interval(low, high)).ToList();
            bool hasBand = band.Exists(interval => interval.Width > 0);
            string label = hasBand ? "model, with 95% of its noise" : "model";
            var figure = new Figure("", "Time", name).Dated(fit.Data).Line(Column("t"), Column("mean"), label);
            return (hasBand ? figure.Band(Column("t"), band, label) : figure).Points(
                fit.Data.Times,
                fit.Data[name],
                "data"
            );
        });
    }

    /// <summary>A histogram of each estimate, beside its true value.</summary>
    public static GenericChart Plot(this MonteCarloResult study) =>
        Panels(
            "Estimates from each data set (the middle 99%)",
            study.Names.Where(name => study[name].Any(double.IsFinite)),
            name => new Figure("", name, "Share").Histogram(Middle(study[name])).Mark(study.TrueValues[name], "true")
        );

    /// <summary>The correlations between the estimates.</summary>
    public static GenericChart Plot(this FisherInformation information) =>
        Matrices.Correlations("Correlations between the estimates", information.Names, information.Correlation);

    private static IEnumerable<double> Middle(IEnumerable<double> values)
    {
        var sorted = values.Where(double.IsFinite).Order().ToList();
        return sorted.Skip(sorted.Count / 200).SkipLast(sorted.Count / 200);
    }

    private static GenericChart Panels<T>(string title, IEnumerable<T> items, Func<T, Figure> figure)
    {
        var all = items.ToList();
        return all.Count switch
        {
            0 => new Figure($"{title}: nothing to show", "", "").ToChart(),
            1 => new Figure(figure(all[0]).Panel with { Title = title }).ToChart(),
            _ => Figure.Panels(
                all.Count > MostPanels ? $"{title}: the first {MostPanels} of {all.Count}" : title,
                all.Take(MostPanels).Select(figure),
                Composer.ColumnsFor(all.Count)
            ),
        };
    }
}
