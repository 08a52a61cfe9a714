using Epident.Models;
using Plotly.NET;

namespace Epident;

public static partial class Plots
{
    private const double WidestMargin = 1e4;
    private const double OpenReach = 3;
    private const int CurvePoints = 200;

    /// <summary>Each estimate's precision against the last time observed.</summary>
    public static GenericChart Plot(this PrecisionCurve curve)
    {
        var shown = curve
            .Names.Take(MostCurves)
            .ToDictionary(
                name => name,
                name => curve[name].Select(margin => margin > 0 ? 100 * margin : double.NaN).ToList()
            );
        var finite = shown
            .Values.SelectMany(margins => margins)
            .Where(double.IsFinite)
            .Append(100 * curve.Wanted)
            .ToList();
        return new Figure(
            "Precision against the last time observed, by the Fisher information",
            "Last time observed",
            "Interval, ± % of the estimate"
        )
            .Each(shown, (figure, entry) => figure.Line(curve.LastTimes, entry.Value, entry.Key))
            .Level(100 * curve.Wanted, "wanted")
            .Mark(curve.Now, "now")
            .LogY()
            .YRange(finite.Min() / 1.5, Math.Min(finite.Max(), WidestMargin) * 2)
            .ToChart();
    }

    /// <summary>Each <c>curve</c> of the model over time, within the profile intervals of its knots.</summary>
    public static GenericChart PlotCurves(this ProfileResult profiles)
    {
        var fit = profiles.Fit;
        var byName = profiles.Curves.ToDictionary(curve => curve.Name);
        return Panels("The rates over time", fit.Model.Definition.Curves, curve =>
        {
            double end = fit.Data.Times[^1];
            var breaks = curve
                .Knots.Where(knot => knot > 0 && knot < end)
                .SelectMany(knot => new[] { double.BitDecrement(knot), knot });
            double[] times =
            [
                .. Enumerable.Range(0, CurvePoints + 1).Select(step => end * step / CurvePoints).Union(breaks).Order(),
            ];
            var knots = curve
                .Knots.Select(time => Curves.KnotName(curve.Name, time))
                .ToDictionary(name => name, name => KnotValues(name, fit, byName.GetValueOrDefault(name)));

            // A knot that the data leave open would squash the rest.
            double reach = OpenReach * knots.Values.Max(knot => Math.Abs(knot.Estimate));
            double[] Through(Func<(double Estimate, Interval Range), double> value) =>
                Array.ConvertAll(times, time =>
                    curve.Value.Evaluate(name => name == Names.Time ? time : value(knots[name]))
                );
            var band = Through(knot => Math.Max(knot.Range.Low, -reach))
                .Zip(Through(knot => Math.Min(knot.Range.High, reach)), (low, high) => new Interval(low, high));
            return new Figure("", "Time", curve.Name)
                .Dated(fit.Data)
                .Band(times, band, "profile intervals of the knots, joined")
                .Line(times, Through(knot => knot.Estimate), "best fit");
        });
    }

    private static (double Estimate, Interval Range) KnotValues(string name, FitResult fit, ProfileCurve? profile)
    {
        bool isUnknown = fit.Estimates.TryGetValue(name, out double estimate);
        if (isUnknown)
            return (estimate, profile?.Interval ?? new Interval(double.NaN, double.NaN));
        return (fit.Model[name], new Interval(fit.Model[name], fit.Model[name]));
    }

    /// <summary>Each quantity's interval by each method. Intervals that run far past the others are cut off.</summary>
    public static GenericChart Plot(this CheckReport report) =>
        Panels("The intervals of each method", report.Rows.Where(row => double.IsFinite(row.Estimate)), row =>
        {
            double reach =
                MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + report.Options.Level) / 2) * row.StandardError;
            (string Method, IEnumerable<Interval> Pieces)[] methods =
            [
                (
                    row.HpdiConverged ? "HPDI" : "HPDI, not converged",
                    row.Hpdi is null ? [] : report.Posterior!.Pieces[row.Name]
                ),
                (report.IsPlan ? "Monte Carlo" : "bootstrap", row.Spread is { } spread ? [spread] : []),
                ("profile", row.Curve?.Pieces ?? []),
                ("Fisher", double.IsNaN(reach) ? [] : [new Interval(row.Estimate - reach, row.Estimate + reach)]),
            ];
            double size = 50 * (row.Estimate == 0 ? 1 : Math.Abs(row.Estimate));
            var ends = methods
                .SelectMany(method => method.Pieces)
                .SelectMany(piece => new[] { piece.Low, piece.High })
                .Where(end => Math.Abs(end) <= size)
                .Append(row.Estimate)
                .ToList();
            double pad = Math.Max(0.08 * (ends.Max() - ends.Min()), 1e-6 * size),
                low = ends.Min() - pad,
                high = ends.Max() + pad;
            return new Figure("", row.Name, "")
                .XRange(low, high)
                .Mark(row.Estimate)
                .Each(methods.Where(method => method.Pieces.Any()), (figure, method) =>
                    figure.Bars(
                        method.Method,
                        method.Pieces.Select(piece => new Interval(
                            Math.Max(piece.Low, low),
                            Math.Min(piece.High, high)
                        ))
                    )
                );
        });
}
