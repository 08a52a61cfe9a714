using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// Reads a model's expressions from a row of a solution. A row holds the shown states and the increases, then their
/// derivatives by each varied input, then the time. Kernels over rows take the frame and then the row.
/// </summary>
internal sealed class RowLayout(OdeSystem system)
{
    public const int Buffer = 1;

    public ExpressionGraph Graph { get; } = new();

    public int BlockSize { get; } = system.Variables.Shown.Count + system.Variables.Increases.Count;

    public int Size => (BlockSize * system.Blocks) + 1;

    public Expr[] Read(IReadOnlyList<Expr> outputs)
    {
        var variables = system.Variables;
        var places = system
            .Inputs.Select((name, index) => (name, Graph.Slot(Frame.Buffer, Frame.FirstInput + index)))
            .Concat(
                variables.Shown.Select((state, column) => (variables.States[state].Name, Graph.Slot(Buffer, column)))
            )
            .Append((Names.Time, Graph.Slot(Buffer, Size - 1)))
            .ToDictionary();
        return Graph.Substitute(outputs, node => node.Op switch
            {
                Op.Symbol => places.GetValueOrDefault(node.Name),
                Op.Increase => Graph.Slot(Buffer, variables.Shown.Count + variables.Increases.IndexOf(node)),
                _ => null,
            });
    }

    /// <summary>The derivatives, by each varied input, of an expression that came from <see cref="Read"/>.</summary>
    public Expr[] Gradient(Expr value) =>
        [.. system.Varied.Select((input, varied) => Derivatives.Along([value], leaf => leaf switch
                        {
                            { Op: Op.Slot, Slot.Buffer: Frame.Buffer }
                                when leaf.Slot.Index == Frame.FirstInput + input => Graph.One,
                            { Op: Op.Slot, Slot.Buffer: Buffer } when leaf.Slot.Index < BlockSize => Graph.Slot(
                                Buffer,
                                ((varied + 1) * BlockSize) + leaf.Slot.Index
                            ),
                            _ => null,
                        })[0])];
}
