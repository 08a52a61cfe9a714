namespace Epident;

/// <summary>Values of the unknowns that a search reached, with their loss.</summary>
public sealed class FitPoint
{
    internal FitPoint(IReadOnlyDictionary<string, double> values, double loss, StopReason? stop) =>
        (Values, Loss, Stop) = (values, loss, stop);

    /// <summary>The fitted unknowns, by name. <see cref="Model.With(IEnumerable{KeyValuePair{string, double}})"/> puts them into a model.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>The loss, or NaN if it could not be computed.</summary>
    public double Loss { get; }

    /// <summary>Why the search ended here, or null if it went on.</summary>
    public StopReason? Stop { get; }

    /// <summary>One unknown's value.</summary>
    public double this[string name] => Values.Named(name, "fitted unknown");

    /// <summary>The values, to four digits.</summary>
    public override string ToString() =>
        string.Join(", ", Values.Select(pair => $"{pair.Key} = {Words.Number(pair.Value)}"));
}
