namespace Epident.CrossCheck;

/// <summary>The library's answer on one model, beside Singular's.</summary>
internal sealed record Comparison(RandomModel Model, StructuralResult Ours, Answer Theirs)
{
    public bool IsExact => Ours.NonRationalTerm is null;

    public bool ComparesRank => IsExact && Theirs.Isolated is not null;

    public bool ComparesSolutions => IsExact && Theirs.Single is not null;

    public bool IsDecided => IsExact && !Ours.Verdicts.Values.Contains(Verdict.AtLeastLocal);

    public IEnumerable<string> Disagreements()
    {
        if (!ComparesRank)
            yield break;
        if (Ours.Rank != Theirs.Rank)
            yield return $"the rank is {Ours.Rank} here and {Theirs.Rank} there";
        foreach (var (i, quantity) in Model.Unknowns.Values.Index())
        {
            if (!Allowed(i).Contains(Ours[quantity]))
                yield return $"{quantity} is {Ours[quantity]} here and {Allowed(i)[0]} there";
        }

        if (Ours.Solutions is { } count && Theirs.Solutions is { } other && count != other)
            yield return $"there are {count} solutions here and {other} there";
    }

    /// <summary>Singular's verdict on an unknown, and those that do not contradict it.</summary>
    private Verdict[] Allowed(int unknown)
    {
        if (!Theirs.Isolated![unknown])
            return [Verdict.Unidentifiable];
        return Theirs.Single?[unknown] switch
        {
            true => [Verdict.Global, Verdict.AtLeastLocal],
            false => [Verdict.Local, Verdict.AtLeastLocal],
            null => [Verdict.AtLeastLocal, Verdict.Local, Verdict.Global],
        };
    }
}
