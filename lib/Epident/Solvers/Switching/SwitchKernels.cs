using Epident.Models;

namespace Epident.Solvers;

internal enum GuardKind
{
    /// <summary>A straight line in time, as in <c>t &lt; 30</c>.</summary>
    Linear,

    /// <summary>Any other function of time alone.</summary>
    Timed,

    /// <summary>Depends on the states.</summary>
    State,
}

/// <summary>A system's switches, compiled.</summary>
internal sealed class SwitchKernels
{
    /// <summary>The results of <see cref="Guards"/> for each switch. The last is the root of a linear guard, or else its magnitude.</summary>
    public const int Value = 0,
        Slope = 1,
        Extra = 2,
        Results = 3;

    public SwitchKernels(IReadOnlyList<Switch> switches, Expr[] rates, OdePart system, Frame frame)
    {
        static bool IsState(Expr node) => node is { Op: Op.Slot, Slot.Buffer: OdeSystem.ComponentBuffer };

        Expr[] guards = [.. switches.Select(entry => entry.Guard)];
        var slopes = Derivatives.Along(guards, leaf => leaf == frame.Time ? frame.Graph.One
            : IsState(leaf) ? rates[leaf.Slot.Index]
            : null);
        Modes = [.. switches.Select(entry => entry.Mode.Slot.Index)];
        Climbs = [.. switches.Select(entry => entry.Climb)];
        Kinds = [.. guards.Zip(slopes, (guard, slope) => Traversal.PostOrder([guard]).Exists(IsState) ? GuardKind.State
                : Traversal.PostOrder([slope]).Contains(frame.Time) ? GuardKind.Timed
                : GuardKind.Linear)];
        Programs = [.. guards.Select(guard => new IntervalProgram(guard))];

        var atTimeZero = frame.Graph.Substitute(guards, node => node == frame.Time ? frame.Graph.Zero : null);
        var magnitudes = Cancellation.Magnitudes(guards);
        Guards = Kernel.Filling(
            OdeSystem.ResultBuffer,
            guards.SelectMany(
                (guard, i) =>
                    new[]
                    {
                        guard,
                        slopes[i],
                        Kinds[i] == GuardKind.Linear ? -atTimeZero[i] / slopes[i] : magnitudes[i],
                    }
            )
        );
        Delays = Kernel.Filling(
            OdeSystem.ResultBuffer,
            Enumerable
                .Range(0, system.Varied.Length)
                .SelectMany(varied => system.Slopes(guards, varied).Select((push, i) => -push / slopes[i]))
        );
    }

    /// <summary>Each mode's place in the frame.</summary>
    public int[] Modes { get; }

    /// <inheritdoc cref="Switch.Climb"/>
    public int[] Climbs { get; }

    public GuardKind[] Kinds { get; }

    public IntervalProgram[] Programs { get; }

    public Kernel Guards { get; }

    /// <summary>For each varied input, the derivative of each switch's time by it.</summary>
    public Kernel Delays { get; }
}
