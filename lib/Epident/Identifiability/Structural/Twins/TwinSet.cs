using System.Collections;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Other sets of values that give the same data as an original one.</summary>
public sealed class TwinSet : IReadOnlyList<Twin>
{
    private readonly IReadOnlyList<Twin> twins;

    internal TwinSet(
        Model model,
        Twin original,
        IReadOnlyList<Twin> twins,
        IReadOnlyList<double> times,
        bool complete,
        IReadOnlyList<string> notes
    ) =>
        (Model, Original, this.twins, Times, Complete, Notes) = (
            model,
            original,
            twins,
            [.. times],
            complete,
            [.. notes]
        );

    /// <summary>The set that the others were found from. It is not one of them.</summary>
    public Twin Original { get; }

    /// <summary>The unknown that a family runs along; null for isolated twins.</summary>
    public string? Along { get; internal init; }

    /// <summary>The times at which the data were compared.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>Whether every real twin was found, or a family reached every value asked for.</summary>
    public bool Complete { get; }

    /// <summary>What is not listed, and why.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <inheritdoc/>
    public int Count => twins.Count;

    internal Model Model { get; }

    /// <summary>The names whose values are not the same in every set.</summary>
    internal IEnumerable<string> Changing =>
        Original.Values.Keys.Where(name =>
            twins.Any(twin => !(Math.Abs(twin[name] - Original[name]) <= 1e-6 * Math.Abs(Original[name])))
        );

    /// <inheritdoc/>
    public Twin this[int index] => twins[index];

    /// <summary>A row for the original and for each twin: the values, the mismatch and the problems.</summary>
    public DataFrame ToDataFrame() => ToDataFrame([.. Original.Values.Keys]);

    /// <inheritdoc/>
    public IEnumerator<Twin> GetEnumerator() => twins.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal DataFrame ToDataFrame(List<string> names)
    {
        var sets = twins.Prepend(Original).ToList();
        return new([
            Columns.Of(Columns.Beside(names, "set"), sets.Select((_, i) => i == 0 ? "original" : $"twin {i}")),
            .. names.Select(name => Columns.Of(name, sets.Select(set => set[name]))),
            Columns.Of(Columns.Beside(names, "mismatch"), sets.Select(set => set.Mismatch)),
            Columns.Of(Columns.Beside(names, "problems"), sets.Select(set => string.Join("; ", set.Problems))),
        ]);
    }
}
