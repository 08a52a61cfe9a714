using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// The exact Jacobian that the stiff method needs. With sensitivities it is block triangular, with the variables' own
/// Jacobian all along the diagonal, so one factorisation serves every block.
/// </summary>
internal sealed class Linearisation
{
    public Linearisation(Expr[] rates, OdePart system, Frame frame)
    {
        int size = system.BlockSize;
        var entries = Enumerable
            .Range(0, system.States)
            .SelectMany(column =>
                Derivatives
                    .Partial(rates[..size], system.Component(column))
                    .Select((value, row) => (Row: row, Column: column, Value: value))
            )
            .Where(entry => !entry.Value.IsZero)
            .ToList();
        Pattern = new SparsePattern(size, entries.Select(entry => (entry.Row, entry.Column)));
        Method = new RodasKernels(system, Pattern);
        NegatedJacobian = Kernel.Compile(
            entries.Select(entry => new Assignment(
                new Slot(OdeSystem.ResultBuffer, Pattern.PlaceOf(entry.Row, entry.Column)),
                -entry.Value
            ))
        );
        TimeSlopes = Kernel.Filling(OdeSystem.ResultBuffer, Derivatives.Partial(rates, frame.Time));
        Coupling = Kernel.Filling(
            OdeSystem.ResultBuffer,
            Derivatives.Along(rates[size..], leaf =>
                leaf is { Op: Op.Slot, Slot.Buffer: OdeSystem.ComponentBuffer } && leaf.Slot.Index < size
                    ? frame.Graph.Slot(OdeSystem.DirectionBuffer, leaf.Slot.Index)
                    : null
            )
        );
    }

    public SparsePattern Pattern { get; }

    public RodasKernels Method { get; }

    public Kernel NegatedJacobian { get; }

    public Kernel TimeSlopes { get; }

    /// <summary>How the sensitivities' rates change as the variables move in a direction.</summary>
    public Kernel Coupling { get; }
}
