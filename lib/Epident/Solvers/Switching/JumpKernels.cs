using Epident.Models;

namespace Epident.Solvers;

/// <summary>A part's jumps, compiled.</summary>
internal sealed class JumpKernels(IReadOnlyList<Moment> moments, OdePart part, Frame frame)
{
    /// <summary>For each moment, its time and then that time's derivative by each varied input.</summary>
    public Kernel Times { get; } =
        Kernel.Filling(OdeSystem.ResultBuffer, moments.SelectMany(moment => part.WithSlopes([moment.Time])));

    /// <summary>For each moment, what it adds to every component, and then how fast its changes to the variables vary with time.</summary>
    public Kernel[] Changes { get; } =
    [
        .. moments.Select(moment =>
            Kernel.Filling(
                OdeSystem.ResultBuffer,
                [.. part.WithSlopes(moment.Changes), .. Derivatives.Partial(moment.Changes, frame.Time)]
            )
        ),
    ];
}
