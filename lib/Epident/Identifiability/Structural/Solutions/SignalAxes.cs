using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// What the signals at one moment are functions of: the states, then time and the inputs' derivatives.
/// </summary>
internal sealed class SignalAxes
{
    private readonly RationalSystem system;
    private readonly List<Signal> drivers = [];

    public SignalAxes(RationalSystem system)
    {
        this.system = system;
        foreach (int step in system.Drivers)
        {
            int orders = system.Steps[step].Kind == StepKind.Time ? 1 : States + 1;
            drivers.AddRange(Enumerable.Range(0, orders).Select(order => new Signal(step, order)));
        }
    }

    public int States => system.States.Length;

    public IReadOnlyList<Signal> Drivers => drivers;

    public int Count => States + drivers.Count;

    /// <summary>The series from a moment at which the axes have these values.</summary>
    public Taylor<T> Series<T>(IRing<T> ring, T[] point, T[] values, Budget budget)
    {
        // The only derivatives that are no axis are those of time.
        T Driver(int step, int order) =>
            drivers.IndexOf(new(step, order)) is >= 0 and var index
                ? values[States + index]
                : ring.Constant(order == 1 ? 1 : 0);
        return new(system, ring, point, budget, values[..States]) { Driver = Driver };
    }
}
