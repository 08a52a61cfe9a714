using Epident.Charts;
using Plotly.NET;

namespace Epident;

public static partial class Plots
{
    private const string RiseLabel = "Rise in loss";

    // Half the 95% point of χ² with two degrees of freedom, which is −ln 0.05.
    private static readonly double JointRise = -Math.Log(0.05);

    /// <summary>Each profile, with the threshold that ends its interval.</summary>
    public static GenericChart Plot(this ProfileResult profiles) =>
        Panels(
            $"Profiles of the {profiles.Fit.Loss}",
            profiles.Curves.Where(curve => curve.Values.Count > 0),
            ProfileFigure
        );

    /// <summary>One profile, and how each of the other unknowns moves along it.</summary>
    public static GenericChart Plot(this ProfileCurve curve)
    {
        var others = (curve.Points is [var first, ..] ? first.Values.Keys : [])
            .Where(name => name != curve.Name)
            .OrderBy(name => !curve.Companions.Contains(name));
        return Panels($"The profile of {curve.Name}, and the other unknowns along it", others.Prepend(null), name =>
            name is null ? ProfileFigure(curve)
            : Along(curve, name, curve.Points.Select(point => point[name])) is var figure
            && SpansDecades(curve.Points.Select(point => point[name]))
                ? figure.LogY()
            : figure
        );
    }

    /// <summary>The band and the best fit, with the data if this series was observed.</summary>
    public static GenericChart Plot(this ProfileBand band)
    {
        var figure = new Figure($"The values of {band.Name} that the data allow", "Time", band.Name)
            .Band(band.Times, band.Intervals, "profile intervals")
            .Line(band.Times, band.Estimates, "best fit");
        var data = band.Fit.Data;
        return (data.Names.Contains(band.Name) ? figure.Points(data.Times, data[band.Name], "data") : figure)
            .Dated(data)
            .ToChart();
    }

    /// <summary>The loss along the slice.</summary>
    public static GenericChart Plot(this LossSlice slice) =>
        new Figure($"A slice of the {slice.Loss}", slice.Name, "Loss")
            .Line(slice.Values, slice.Losses)
            .Mark(slice.Own, "model's value")
            .ToChart();

    /// <summary>Contours of the loss above its lowest value on the grid. For a likelihood, a dashed line rings the joint 95% region.</summary>
    public static GenericChart Plot(this LossSurface surface)
    {
        double[][] losses = [.. surface.Y.Select((_, y) => surface.X.Select((_, x) => surface[x, y]).ToArray())];
        var finite = losses.SelectMany(row => row).Where(double.IsFinite).DefaultIfEmpty().ToList();
        double lowest = finite.Min(),
            highest = Math.Max(finite.Max() - lowest, 1e-300);

        // Losses span many powers of ten, so colours go by the logarithm of the rise.
        double unit = surface.Loss.IsLogDensity && highest > 10 ? 1 : Math.Pow(10, Math.Floor(Math.Log10(highest)) - 3);
        double Shade(double rise) => Math.Log10(1 + (rise / unit));
        double?[][] Grid(Func<double, double> of) =>
            [.. losses.Select(row => Array.ConvertAll(row, loss => Composer.Rounded(of(loss - lowest))))];
        double[] ticks = [0, .. Enumerable.Range(1, (int)Shade(highest)).Select(power => unit * Math.Pow(10, power))];
        var figure = new Figure($"The {surface.Loss}, above its lowest value", surface.XName, surface.YName).Add(
            new Layer(null, [.. surface.X], [.. surface.Y], _ => new
            {
                type = "contour",
                z = Grid(Shade),
                text = Grid(rise => rise),
                hovertemplate = "%{x}, %{y}: %{text}<extra></extra>",
                colorscale = "Viridis",
                reversescale = true,
                ncontours = 16,
                line = new { width = 0 },
                colorbar = new
                {
                    title = new { text = RiseLabel },
                    len = 0.8,
                    y = 0.4,
                    tickvals = ticks.Select(Shade).ToArray(),
                    ticktext = Array.ConvertAll(ticks, tick => Words.Number(tick)),
                },
            })
        );
        if (surface.Loss.IsLogDensity && finite.Count(loss => loss - lowest <= JointRise) > 3)
        {
            var ring = new
            {
                start = Math.Sqrt(JointRise),
                end = Math.Sqrt(JointRise),
                size = 1,
                coloring = "none",
            };
            figure = figure.Add(new Layer("95% region", [.. surface.X], [.. surface.Y], _ => new
                {
                    type = "contour",
                    z = Grid(Math.Sqrt),
                    contours = ring,
                    showscale = false,
                    hoverinfo = "skip",
                    line = new
                    {
                        color = "#333",
                        width = 1.5,
                        dash = "dash",
                    },
                }));
        }

        figure = figure.Add(new Layer("model's values", [surface.Own.X], [surface.Own.Y], _ => new
            {
                type = "scatter",
                mode = "markers",
                marker = new
                {
                    color = ChartStyle.Palette[3],
                    size = 10,
                    symbol = "x",
                },
            }));
        figure = figure.XRange(surface.X.Min(), surface.X.Max()).YRange(surface.Y.Min(), surface.Y.Max());
        figure = IsGeometric(surface.X) ? figure.LogX() : figure;
        return (IsGeometric(surface.Y) ? figure.LogY() : figure).ToChart();
    }

    /// <summary>Each search's final loss above the best, in order. A step is an optimum; a slope means that searches stopped early.</summary>
    public static GenericChart PlotWaterfall(this FitResult fit)
    {
        var ends = fit.Searches.Where(start => double.IsFinite(start.Loss)).OrderBy(start => start.Loss).ToList();
        double floor = fit.Loss.IsLogDensity ? 1e-4 : 1e-6 * Math.Max(fit.LossValue, 1e-6);
        return new Figure(
            "Where each search ended",
            "Searches, from best to worst",
            $"Loss above the best, plus {Words.Number(floor, 1)}"
        )
            .Points(
                ends.Select((_, rank) => rank + 1.0),
                ends.Select(end => end.Loss - ends[0].Loss + floor),
                null,
                ends.Select(end => end.ToString())
            )
            .LogY()
            .ToChart();
    }

    /// <summary>The residuals against time. If the model and its noise fit, they show no pattern and about 95% lie between the lines.</summary>
    public static GenericChart PlotResiduals(this FitResult fit) =>
        Panels("Residuals, in standard deviations", fit.Residuals.Names, name =>
            new Figure("", "Time", name).Points(fit.Data.Times, fit.Residuals[name]).Level(2).Level(-2).Dated(fit.Data)
        );

    private static Figure ProfileFigure(ProfileCurve curve)
    {
        var figure = Along(curve, RiseLabel, curve.Rises).Level(curve.Threshold, "threshold");
        return curve.IsOnGrid
            ? figure.Points(curve.Values, curve.Rises)
            : figure.Points([curve.Estimate], [0]).YRange(-0.08 * curve.Threshold, 2 * curve.Threshold);
    }

    private static Figure Along(ProfileCurve curve, string label, IEnumerable<double> values)
    {
        List<double> x = [.. curve.Values],
            y = [.. values];
        for (int stretch = curve.Stretches.Count - 1, end = x.Count; stretch > 0; stretch--)
        {
            end -= curve.Stretches[stretch];
            x.Insert(end, double.NaN);
            y.Insert(end, double.NaN);
        }

        var figure = new Figure("", curve.Name, label).Line(x, y);
        return SpansDecades(curve.Values) ? figure.LogX() : figure;
    }

    private static bool SpansDecades(IEnumerable<double> values) =>
        values.Where(double.IsFinite).ToList() is [_, ..] all && all.Min() > 0 && all.Max() > 30 * all.Min();

    private static bool IsGeometric(IReadOnlyList<double> grid) =>
        grid.Count > 2
        && grid.Min() > 0
        && Math.Abs((grid[^1] / grid[^2] / (grid[1] / grid[0])) - 1) < 1e-6
        && grid.Max() > 3 * grid.Min();
}
