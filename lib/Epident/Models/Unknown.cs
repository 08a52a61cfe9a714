using Epident.Models;

namespace Epident;

/// <summary>A quantity to estimate: a parameter, or an initial value such as <c>S(0)</c>.</summary>
public sealed record Unknown
{
    // A natural size is good to a power of ten or so.
    private const double FarFactor = 30;

    internal Unknown(string name, double? value, double lower, double upper) =>
        (Name, Value, Lower, Upper) = (name, value, lower, upper);

    /// <summary>Its name in the model.</summary>
    public string Name { get; }

    /// <summary>The value to simulate with and to start a search from, if the model gives one.</summary>
    public double? Value { get; }

    /// <summary>Its lower bound: zero unless the model says otherwise.</summary>
    public double Lower { get; }

    /// <summary>Its upper bound: infinity unless the model says otherwise.</summary>
    public double Upper { get; }

    /// <summary>The size at which it would matter, given the model's constants and the data. Null where there are no data.</summary>
    internal double? Size { get; init; }

    /// <summary>That size as far as the bounds allow it, or else the best guess without data.</summary>
    internal double Natural => Math.Min(Size ?? (Given > 0 ? Given : 1), Math.Max(-Lower, Upper));

    /// <summary>Whether the model's value looks to be in other units than the data.</summary>
    internal bool IsFarFromNatural => Given > FarFactor * Natural || Given < Natural / FarFactor;

    /// <summary>The size beside which a value counts as small or large: the model's value, unless that would mislead.</summary>
    internal double Typical
    {
        get
        {
            // A positive value may well be tiny, as a first infection is beside an epidemic. But a search must be able to leave it.
            const double LeastShare = 1e-6;
            bool isTinyAndPositive = Lower >= 0 && Given > 0 && Given < Natural;
            if (isTinyAndPositive)
                return Math.Max(Given, LeastShare * Natural);
            return IsFarFromNatural ? Natural : Given;
        }
    }

    private double Given => Math.Abs(Value ?? 0);

    internal void RequireInside(double value, string role)
    {
        if (!(double.IsFinite(value) && value >= Lower && value <= Upper))
            throw new InputException(
                $"{ExpressionText.Number(value)} cannot be {role} for '{Name}', whose bounds are {new Interval(Lower, Upper)}. Change the value or widen the bounds."
            );
    }
}
