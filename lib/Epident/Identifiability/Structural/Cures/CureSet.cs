using System.Collections;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>The smallest cures, any one of which is enough: those that fix, and then those that observe.</summary>
public sealed class CureSet : IReadOnlyList<Cure>
{
    private readonly IReadOnlyList<Cure> cures;

    internal CureSet(IReadOnlyList<Cure> cures, bool complete, IReadOnlyList<string> notes) =>
        (this.cures, Complete, Notes) = (cures, complete, [.. notes]);

    /// <summary>Whether every smallest cure is listed.</summary>
    public bool Complete { get; }

    /// <summary>What is not listed, and why.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <inheritdoc/>
    public int Count => cures.Count;

    /// <inheritdoc/>
    public Cure this[int index] => cures[index];

    /// <summary>The columns cure and verdict.</summary>
    public DataFrame ToDataFrame() =>
        new(
            Columns.Of("cure", cures.Select(cure => cure.ToString())),
            Columns.Of("verdict", cures.Select(cure => cure.Verdict.Label()))
        );

    /// <inheritdoc/>
    public IEnumerator<Cure> GetEnumerator() => cures.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
