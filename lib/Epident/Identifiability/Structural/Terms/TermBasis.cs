using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>Independent members, each known by its samples, and the fractions of them that make up another.</summary>
internal sealed class TermBasis<T>
{
    // Dependence among fewer members than samples is then beyond chance.
    private const int MostMembers = Samples.Count - 8;

    private readonly ColumnSpan span = new(Samples.Count, Budget.Unlimited());
    private readonly List<T> members = [];

    public bool IsFull => members.Count >= MostMembers;

    public void Add(ulong[] samples, T member)
    {
        if (span.Extend(samples))
            members.Add(member);
    }

    /// <summary>
    /// The members that sum to these samples, each with its share; null if none do. A share too long to recover is
    /// null.
    /// </summary>
    public List<(T Member, Rational? Share)>? Express(ulong[] samples)
    {
        if (span.Solve(samples) is not { } weights)
            return null;
        var used = members.Zip(weights).Where(pair => pair.Second != 0);
        return [.. used.Select(pair => (pair.First, Samples.Recognise(pair.Second)))];
    }
}
