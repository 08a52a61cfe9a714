namespace Epident.Solvers;

/// <summary>How closely one lane is solved. Whatever is reported has been solved, or confirmed, with <see cref="Full"/>.</summary>
/// <param name="Looseness">How many times the usual error a step may have.</param>
/// <param name="Floor">Below this share of its own peak so far, a component is held to the error of one that size.</param>
/// <param name="MostSteps">A lane that needs more fails. Zero leaves the solver's own limit.</param>
internal readonly record struct Accuracy(double Looseness, double Floor, int MostSteps)
{
    /// <summary>Every state is followed to its last digit, however small it gets.</summary>
    public static Accuracy Full => new(1, 0, 0);

    /// <summary>The same, but for states that have died away. One that starts tiny has no peak to be small beside.</summary>
    public static Accuracy Floored => new(1, 1e-9, 0);

    /// <summary>Good to about four digits, which is enough to find a valley.</summary>
    public static Accuracy Rough => new(1e3, 1e-6, 0);
}
