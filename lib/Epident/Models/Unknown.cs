using Epident.Models;

namespace Epident;

/// <summary>A quantity to estimate: a parameter, or an initial value such as <c>S(0)</c>.</summary>
public sealed record Unknown
{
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

    internal void RequireInside(double value, string role)
    {
        if (!(double.IsFinite(value) && value >= Lower && value <= Upper))
            throw new InputException(
                $"{ExpressionText.Number(value)} cannot be {role} for '{Name}', whose bounds are {new Interval(Lower, Upper)}. Change the value or widen the bounds."
            );
    }
}
