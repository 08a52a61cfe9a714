using System.Diagnostics;
using System.Runtime.InteropServices;
using Epident.Estimation;
using Epident.Solvers;

namespace Epident.Benchmarks;

/// <summary>Solves the first lane of an objective with generated C and CVODES, and adds up the time spent there.</summary>
internal sealed unsafe class CvodesSolver : BatchSolver
{
    private readonly Objective objective;
    private readonly RowLayout layout;
    private readonly nint[] handles;
    private readonly delegate* unmanaged<nint, double*, double*, double*, int, double*, int> solve;

    public CvodesSolver(Objective objective, Peer peer, Arena arena)
    {
        this.objective = objective;
        var system = objective.System;
        layout = new RowLayout(system);
        Rows = layout.NewRows(objective.Schedule.Times, arena);
        Frame = arena.Vectors(Solvers.Frame.FirstInput + system.Inputs.Count);
        foreach (var (input, value) in objective.Inputs.Index())
            Input(input, 0) = value;

        File.WriteAllText(peer["systems.h"], GeneratedC.Of(system));
        peer.Run(
            "gcc",
            "-O3",
            "-march=native",
            "-shared",
            "-fPIC",
            "cvodes_part.c",
            "-o",
            "part.so",
            "-lm",
            "-lsundials_cvodes",
            "-lsundials_nvecserial"
        );
        nint library = NativeLibrary.Load(peer["part.so"]);
        solve = (delegate* unmanaged<nint, double*, double*, double*, int, double*, int>)
            NativeLibrary.GetExport(library, "solve");
        var create = (delegate* unmanaged<int, nint>)NativeLibrary.GetExport(library, "create");
        handles = new nint[system.Parts.Count];
        for (int part = 0; part < handles.Length; part++)
            handles[part] = create(part);
    }

    public override double* Frame { get; }

    public override double* Rows { get; }

    public double Seconds { get; private set; }

    public override double TimeReached(int lane) => double.NaN;

    public override void Solve(int lanes, CancellationToken cancellation)
    {
        bool isSolved = Enumerable.Range(0, handles.Length).All(SolvePart);
        Failures[0] = isSolved ? SolveFailure.None : SolveFailure.StepLimit;
    }

    private bool SolvePart(int index)
    {
        var part = objective.System.Parts[index];
        double[] times = objective.Schedule.Times;
        double[] inputs = Array.ConvertAll(part.InputPlaces, place => Input(place, 0));

        // As on a log scale, a sensitivity's tolerance follows the size of its unknown.
        double[] scales = Array.ConvertAll(part.Varied, own => inputs[own] == 0 ? 1 : Math.Abs(inputs[own]));
        double[] solution = new double[times.Length * part.Size];
        long start = Stopwatch.GetTimestamp();
        int outcome;
        fixed (
            double* p = inputs,
                s = scales,
                t = times,
                x = solution
        )
            outcome = solve(handles[index], p, s, t, times.Length, x);
        Seconds += Stopwatch.GetElapsedTime(start).TotalSeconds;

        for (int row = 0; row < times.Length; row++)
        {
            foreach (var (column, component) in part.Recorded.Index())
                Rows[((row * layout.Size) + layout.Offsets[index] + column) * Lanes.Count] = solution[
                    (row * part.Size) + component
                ];
        }

        return outcome != 0;
    }
}
