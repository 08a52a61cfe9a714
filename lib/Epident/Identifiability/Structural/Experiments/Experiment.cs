namespace Epident;

/// <summary>A region or an experiment: a part of a model that affects no other, but shares unknowns with one.</summary>
public sealed class Experiment
{
    internal Experiment(string name, IReadOnlyList<string> observables, IReadOnlyList<string> lacks, bool? isEnough)
    {
        Name = name;
        Observables = observables;
        Lacks = lacks;
        IsEnough = isEnough;
    }

    /// <summary>The label that its observables have in common, or else their names.</summary>
    public string Name { get; }

    /// <summary>What is observed of it.</summary>
    public IReadOnlyList<string> Observables { get; }

    /// <summary>The shared unknowns whose verdicts would be worse from this part alone.</summary>
    public IReadOnlyList<string> Lacks { get; }

    /// <summary>
    /// Whether it alone gives every shared unknown the verdict that all the parts give; null if that was not decided.
    /// </summary>
    public bool? IsEnough { get; }

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
