using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// Runs a kernel that holds the spectral radius of a matrix, a lane at a time. That has no vector code, and compiling the
/// matrix's many entries would take longer than all their uses. No assignment may read another's target.
/// </summary>
internal sealed unsafe class Interpreter
{
    private readonly int[] strides;
    private readonly (Expr Node, int[] Arguments)[] steps;
    private readonly int[] reads;
    private readonly (Slot Target, int Step)[] writes;

    public Interpreter(IReadOnlyList<Assignment> assignments, int[] strides)
    {
        this.strides = strides;
        var order = Traversal.PostOrder(assignments.Select(assignment => assignment.Value));
        var places = order.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        steps = [.. order.Select(node => (node, node.Arguments.Select(argument => places[argument]).ToArray()))];
        reads = [.. Enumerable.Range(0, order.Count).Where(step => order[step].Op == Op.Slot)];
        writes = [.. assignments.Select(assignment => (assignment.Target, places[assignment.Value]))];
    }

    public static bool IsNeeded(IReadOnlyList<Assignment> assignments) =>
        Traversal
            .PostOrder(assignments.Select(assignment => assignment.Value))
            .Exists(node => node.Op is Op.Radius or Op.RadiusSlope);

    public void Run(double* a, double* b, double* c, double* d, double* _, int rows)
    {
        double*[] buffers = [a, b, c, d];
        double[] values = Array.ConvertAll(steps, step => step.Node.Value);
        double[] arguments = new double[steps.Max(step => step.Arguments.Length)];
        for (long cell = 0; cell < (long)rows * Lanes.Count; cell++)
        {
            var (row, lane) = Math.DivRem(cell, Lanes.Count);
            ref double At(Slot slot) =>
                ref buffers[slot.Buffer][(((row * strides[slot.Buffer]) + slot.Index) * Lanes.Count) + lane];

            // A single solve has the same numbers in every lane.
            bool isNew = cell == 0;
            foreach (int step in reads)
            {
                double value = At(steps[step].Node.Slot);
                isNew |= !value.Equals(values[step]);
                values[step] = value;
            }

            if (isNew)
                Evaluate(values, arguments);
            foreach (var (target, step) in writes)
                At(target) = values[step];
        }
    }

    private void Evaluate(double[] values, double[] arguments)
    {
        for (int step = 0; step < steps.Length; step++)
        {
            var (node, sources) = steps[step];
            for (int i = 0; i < sources.Length; i++)
                arguments[i] = values[sources[i]];
            if (sources.Length > 0)
                values[step] = Evaluation.Apply(node.Op, arguments.AsSpan(0, sources.Length));
        }
    }
}
