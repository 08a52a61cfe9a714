namespace Epident;

/// <summary>Extra knowledge that makes a model identifiable.</summary>
public sealed class Cure
{
    internal Cure(IReadOnlyList<string> fix, IReadOnlyList<string> observe, Verdict verdict) =>
        (Fix, Observe, Verdict) = (fix, observe, verdict);

    /// <summary>
    /// Unknowns to take from elsewhere, as with <see cref="Model.Fix"/>. Empty if the cure is to observe.
    /// </summary>
    public IReadOnlyList<string> Fix { get; }

    /// <summary>States to observe as well, without any unknown reporting rate. Empty if the cure is to fix.</summary>
    public IReadOnlyList<string> Observe { get; }

    /// <summary>The worst verdict that is left.</summary>
    public Verdict Verdict { get; }

    /// <summary>The cure in words.</summary>
    public override string ToString() =>
        $"{(Fix.Count > 0 ? "fix" : "observe")} {string.Join(", ", Fix.Concat(Observe))}";
}
