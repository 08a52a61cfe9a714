using Plotly.NET;

namespace Epident;

public static partial class Plots
{
    private const int MostNamedTwins = 7,
        TwinPanels = 4;

    /// <summary>
    /// A panel for each name: a state or an observable against time, with a curve for each set, or an unknown or a derived
    /// quantity across the sets. By default, the first observable and then the states that differ most.
    /// </summary>
    public static GenericChart Plot(this TwinSet twins, params string[] names)
    {
        ArgumentNullException.ThrowIfNull(twins);
        return Panels("Different values, the same data", names.Length > 0 ? names : Telling(twins), name =>
            twins.Original.Values.ContainsKey(name) ? TwinValues(twins, name) : TwinCurves(twins, name)
        );
    }

    private static IEnumerable<string> Telling(TwinSet twins)
    {
        double Spread(string state)
        {
            try
            {
                double[] own = twins.Original.Curve(state, twins.Times);
                return twins
                        .Take(1)
                        .Concat(twins.TakeLast(1))
                        .Select(twin => own.Zip(twin.Curve(state, twins.Times), (a, b) => Math.Abs(a - b)).Max())
                        .DefaultIfEmpty()
                        .Max() / own.Max(Math.Abs);
            }
            catch (InputException)
            {
                // A state that the data do not depend on may lack an initial value.
                return 0;
            }
        }

        return twins
            .Model.States.Select(state => (Name: state, Spread: Spread(state)))
            .Where(state => state.Spread > 1e-4)
            .OrderByDescending(state => state.Spread)
            .Select(state => state.Name)
            .Prepend(twins.Model.Observables[0])
            .Take(TwinPanels);
    }

    private static Figure TwinCurves(TwinSet twins, string name)
    {
        var figure = new Figure(
            "",
            "Time",
            $"{name} ({(twins.Model.Observables.Contains(name) ? "observed" : "hidden")})"
        );
        var shown = twins.Index().Where(entry => double.IsFinite(entry.Item.Mismatch)).ToList();
        string Label(int index) =>
            twins.Along is { } along
                ? $"{along} = {Display.ValueText.Number(twins[index][along])}"
                : $"twin {index + 1}";
        figure =
            shown.Count > MostNamedTwins
                ? figure.Lines(twins.Times, shown.Select(entry => entry.Item.Curve(name, twins.Times)), "twins")
                : figure.Each(shown, (so, entry) =>
                    so.Line(twins.Times, entry.Item.Curve(name, twins.Times), Label(entry.Index))
                );
        return figure.Line(twins.Times, twins.Original.Curve(name, twins.Times), "original", dashed: true);
    }

    private static Figure TwinValues(TwinSet twins, string name)
    {
        double Place(Twin twin, int number) => twins.Along is { } along ? twin[along] : number;
        var figure = new Figure("", twins.Along ?? "Twin", name)
            .Points(twins.Select((twin, index) => Place(twin, index + 1)), twins.Select(twin => twin[name]), "twins")
            .Points([Place(twins.Original, 0)], [twins.Original[name]], "original");

        // Left to itself, the axis of a value that does not change would magnify its rounding errors.
        double own = twins.Original[name],
            room = own == 0 ? 1 : Math.Abs(own);
        return twins.Changing.Contains(name) ? figure : figure.YRange(own - room, own + room);
    }
}
