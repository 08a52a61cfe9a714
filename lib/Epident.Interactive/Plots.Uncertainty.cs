using Epident.Charts;
using Plotly.NET;

namespace Epident;

public static partial class Plots
{
    private const int MostTraces = 6,
        MostTracePoints = 250,
        MostPaired = 6,
        MostPairPoints = 800,
        DensityPoints = 120;

    /// <summary>A histogram of these quantities, or by default of all, with the fit's estimate and the percentile interval.</summary>
    public static GenericChart Plot(this BootstrapResult bootstrap, params string[] names) =>
        Panels(
            $"Bootstrap estimates, with the ends of the {bootstrap.LevelInWords} interval",
            Chosen(bootstrap, names),
            name =>
                new Figure("", name, "Share")
                    .Histogram(Middle(bootstrap[name]))
                    .Mark(bootstrap.Fit[name], "fit")
                    .Mark(bootstrap.Intervals[name].Low)
                    .Mark(bootstrap.Intervals[name].High)
        );

    /// <summary>The marginal density of these quantities, or by default of all, with the HPDI shaded.</summary>
    public static GenericChart Plot(this Posterior posterior, params string[] names) =>
        Panels($"Posterior densities{posterior.Caveat}", Chosen(posterior, names), name =>
        {
            double[] shown = [.. Middle(posterior[name])];
            IReadOnlyList<double> Across(Interval range) =>
                [
                    .. Enumerable
                        .Range(0, DensityPoints)
                        .Select(i => range.Low + (range.Width * i / (DensityPoints - 1))),
                ];
            Figure Shade(Figure figure, Interval piece) =>
                figure.Band(
                    Across(piece),
                    posterior.Density(name, Across(piece)).Select(density => new Interval(0, density)),
                    $"{posterior.LevelInWords} HPDI"
                );

            // A narrow mode could fall between the points of one even grid.
            var whole = new Interval(
                Math.Min(shown[0], posterior.Intervals[name].Low),
                Math.Max(shown[^1], posterior.Intervals[name].High)
            );
            double[] values = [.. posterior.Pieces[name].Prepend(whole).SelectMany(Across).Order()];

            // A narrow mode at either end would hide in the axis.
            double room = 0.04 * whole.Width;
            return new Figure("", name, "Density")
                .XRange(whole.Low - room, whole.High + room)
                .Line(values, posterior.Density(name, values), "density")
                .Each(posterior.Pieces[name], Shade);
        });

    /// <summary>The first six chains' draws in order. Chains that have converged overlap like one band of noise.</summary>
    public static GenericChart PlotTraces(this Posterior posterior, params string[] names)
    {
        int length = posterior.Count / posterior.Chains;
        int[] places = [.. Spaced(length, MostTracePoints)];
        return Panels($"Traces{posterior.Caveat}", Chosen(posterior, names), name =>
            new Figure($"R-hat {Display.ValueText.Number(posterior.Diagnostics[name].RHat)}", "Draw", name).Each(
                Enumerable.Range(0, Math.Min(posterior.Chains, MostTraces)),
                (figure, chain) =>
                    figure.Lines(
                        places.Select(place => place + 1.0),
                        [places.Select(place => posterior[name][(chain * length) + place])],
                        $"chain {chain + 1}"
                    )
            )
        );
    }

    /// <summary>Each pair of these quantities, or by default of the first four, as a cloud of up to 800 points.</summary>
    public static GenericChart PlotPairs(this Ensemble sets, params string[] names)
    {
        List<string> paired = names.Length > 0 ? [.. names] : [.. sets.Estimated.Take(4)];
        if (paired.Count is < 2 or > MostPaired)
            throw new InputException($"A plot of pairs needs from 2 to {MostPaired} quantities, not {paired.Count}.");
        int[] rows = [.. Spaced(sets.Count, MostPairPoints)];
        IEnumerable<double> Some(string name) => rows.Select(row => sets[name][row]);
        return Panels(
            $"Pair by pair{sets.Caveat}",
            paired.SelectMany((x, i) => paired.Skip(i + 1).Select(y => (X: x, Y: y))),
            pair => new Figure("", pair.X, pair.Y).Points(Some(pair.X), Some(pair.Y))
        );
    }

    /// <summary>The correlations between these quantities, or by default between all.</summary>
    public static GenericChart PlotCorrelations(this Ensemble sets, params string[] names) =>
        Matrices.Correlations($"Correlations{sets.Caveat}", Chosen(sets, names), sets.Correlation);

    /// <summary>The bands of these states and observables, or by default of all, with the data where there are any.</summary>
    public static GenericChart Plot(this Prediction prediction, params string[] names) =>
        Panels(
            $"Predicted curves{prediction.Caveat}",
            names.Length > 0 ? names.SelectMany(name => Model.Members(name, prediction.Names)) : prediction.Names,
            name =>
            {
                var figure = new Figure("", "Time", name)
                    .Dated(prediction.Data)
                    .Band(prediction.Times, prediction[name], $"median and {Ensemble.Percent(prediction.Level)} band")
                    .Line(
                        prediction.Times,
                        prediction.Median(name),
                        $"median and {Ensemble.Percent(prediction.Level)} band"
                    );
                return prediction.Data.Names.Contains(name)
                    ? figure.Points(prediction.Data.Times, prediction.Data[name], "data")
                    : figure;
            }
        );

    /// <summary>The eigenvalues, largest first, each labelled under the pointer with the unknown that leads its eigenvector.</summary>
    public static GenericChart Plot(this HessianSpectrum spectrum) =>
        new Figure("Eigenvalues of the Hessian", "Rank", "Eigenvalue")
            .LogY()
            .Each(Enumerable.Range(0, spectrum.Names.Count).GroupBy(k => spectrum.Resolved[k]), (figure, group) =>
                figure.Points(
                    group.Select(k => k + 1.0),
                    group.Select(k => spectrum.Eigenvalues[k]),
                    group.Key ? "resolved" : "may be zero",
                    group.Select(k => $"mostly {spectrum.Eigenvectors[k].MaxBy(entry => entry.Value).Key}")
                )
            )
            .ToChart();

    /// <summary>Each eigenvector as a row of coloured cells, stiffest first.</summary>
    public static GenericChart PlotVectors(this HessianSpectrum spectrum)
    {
        List<string> rows =
        [
            .. spectrum.Eigenvalues.Select((value, k) => $"{k + 1}: {Display.ValueText.Number(value)}"),
        ];
        return Matrices.Signed(
            "Eigenvectors of the Hessian",
            rows,
            spectrum.Names,
            (row, name) => spectrum.Eigenvectors[rows.IndexOf(row)][name],
            "",
            "Eigenvalue"
        );
    }

    private static List<string> Chosen(Ensemble sets, string[] names) =>
        names.FirstOrDefault(name => !sets[name].Any(double.IsFinite)) is { } empty
            ? throw new InputException($"'{empty}' has no estimate to plot.")
            : [.. names.Length > 0 ? names : sets.Estimated];

    internal static IEnumerable<int> Spaced(int count, int most) =>
        Enumerable.Range(0, Math.Min(count, most)).Select(i => (int)((long)i * count / Math.Min(count, most)));
}
