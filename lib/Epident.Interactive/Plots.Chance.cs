using Plotly.NET;

namespace Epident;

public static partial class Plots
{
    // More thin lines than this only fill the picture in.
    private const int MostOutbreaks = 60;

    /// <summary>The first 60 outbreaks, in a panel for each of these series. By default, for the observables, or else the states.</summary>
    public static GenericChart Plot(this StochasticSimulation simulation, params string[] names)
    {
        var first = simulation.Outbreaks[0];
        var usual = first.Observables.Count > 0 ? first.Observables : first.States;
        var shown = names.Length == 0 ? usual : names.SelectMany(name => Model.Members(name, first.AllNames));
        var outbreaks = simulation.Outbreaks.Take(MostOutbreaks).ToList();
        string title = outbreaks.Count == 1 ? "An outbreak with chance" : $"{outbreaks.Count} outbreaks with chance";
        return Panels(title, shown, name =>
            new Figure("", "Time", name).Lines(first.Times, outbreaks.Select(outbreak => outbreak[name]))
        );
    }
}
