using Epident.Estimation;
using Epident.Models;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Outbreaks of one model with chance in every flow. The observables have no observation noise.</summary>
public sealed class StochasticSimulation
{
    private readonly GroupSet groups;

    internal StochasticSimulation(OutbreakChain chain, Chance chance, IReadOnlyList<Simulation> outbreaks, int diedOut)
    {
        groups = chain.Model.Groups;
        Chance = chance;
        Outbreaks = outbreaks;
        DiedOut = diedOut;
        Warnings = [.. outbreaks[0].Warnings.Union(OutbreakTally.Warnings(chance, diedOut, outbreaks.Count))];
    }

    /// <summary>Which outbreaks were kept.</summary>
    public Chance Chance { get; }

    /// <summary>Each replicate's states and observables.</summary>
    public IReadOnlyList<Simulation> Outbreaks { get; }

    /// <summary>How many outbreaks died out early. They are among <see cref="Outbreaks"/>, unless only major ones were asked for.</summary>
    public int DiedOut { get; }

    /// <summary>How many died out, and what else to know.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The columns replicate (from 0), t, the states, the observables, the curves and Rt.</summary>
    public DataFrame ToDataFrame()
    {
        var names = Outbreaks[0].AllNames;
        var series = names.Select(name => Columns.Of(name, Outbreaks.SelectMany(outbreak => outbreak[name])));
        return new([
            Replicates(names, 1),
            Columns.Of("t", Outbreaks.SelectMany(outbreak => outbreak.Times)),
            .. series,
        ]);
    }

    /// <summary>A row for each replicate, series and time: replicate, t, name, a column for each group, and value.</summary>
    public DataFrame ToLongFrame()
    {
        var names = Outbreaks[0].AllNames;
        var series = Outbreaks.SelectMany(_ => names, (outbreak, name) => (outbreak, name)).ToList();
        return new DataFrame(
            Replicates([], names.Count),
            Columns.Of("t", series.SelectMany(one => one.outbreak.Times)),
            Columns.Of("name", series.SelectMany(one => one.outbreak.Times, (one, _) => one.name)),
            Columns.Of("value", series.SelectMany(one => one.outbreak[one.name]))
        ).WithGroups(groups, "name");
    }

    private DataFrameColumn Replicates(IEnumerable<string> taken, int series) =>
        Columns.Of(
            Columns.Beside(taken, "replicate"),
            Outbreaks.SelectMany((outbreak, number) => Enumerable.Repeat((double)number, series * outbreak.Times.Count))
        );
}
