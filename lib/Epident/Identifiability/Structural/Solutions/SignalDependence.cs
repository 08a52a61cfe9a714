using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Tells which signals must be related, before any equation is looked for. Signals satisfy a polynomial equation
/// exactly when their gradients by the states and by the inputs' derivatives are linearly dependent.
/// </summary>
internal sealed class SignalDependence
{
    private readonly Budget budget;
    private readonly SignalAxes axes;
    private readonly List<Taylor<Dual>> series = [];

    public SignalDependence(RationalSystem system, ulong[] point, Random random, Budget budget)
    {
        this.budget = budget;
        axes = new SignalAxes(system);

        // Random states and a random moment, since the model's own start may be special.
        ulong[] values = Zp.Draw(random, axes.Count);
        Dual[] still = DualNumbers.Along(point, -1);
        for (int axis = 0; axis < axes.Count; axis++)
            series.Add(axes.Series(DualNumbers.Instance, still, DualNumbers.Along(values, axis), budget));
    }

    /// <summary>
    /// For each source, the first derivative that depends on the signals before it. Lower derivatives come first.
    /// </summary>
    public List<Circuit> Circuits(IEnumerable<int> sources)
    {
        var span = new ColumnSpan(axes.Count, budget);
        List<Signal> independent = [.. axes.Drivers.Where(driver => span.Extend(Gradient(driver)))];
        List<Circuit> circuits = [];
        List<int> open = [.. sources];
        for (int order = 0; open.Count > 0; order++)
        {
            foreach (var signal in open.ConvertAll(step => new Signal(step, order)))
            {
                if (span.Add([Gradient(signal)])[0] is not { } weights)
                {
                    independent.Add(signal);
                    continue;
                }

                Signal[] needed = [.. independent.Where((_, i) => weights[i] != 0)];
                circuits.Add(new(signal, needed, axes, Moving(needed)));
                open.Remove(signal.Step);
            }
        }

        return circuits;
    }

    private ulong[] Gradient(Signal signal) =>
        [.. series.Select(along => along.Coefficient(signal.Step, signal.Order).Slope)];

    private int[] Moving(Signal[] signals)
    {
        var span = new ColumnSpan(signals.Length, budget);
        var gradients = Array.ConvertAll(signals, Gradient);
        bool IsNew(int axis) => span.Extend(Array.ConvertAll(gradients, gradient => gradient[axis]));
        return [.. Enumerable.Range(0, axes.Count).Where(IsNew)];
    }
}

/// <summary>Signals that satisfy exactly one equation, in which each of them appears.</summary>
/// <param name="Leader">The one that depends on the others.</param>
/// <param name="Others">The rest.</param>
/// <param name="Axes">What they are functions of.</param>
/// <param name="Moving">The fewest axes that move them in every way that they can move.</param>
internal sealed record Circuit(Signal Leader, Signal[] Others, SignalAxes Axes, int[] Moving)
{
    public Signal[] Signals => [.. Others, Leader];
}
