using System.Reflection.Emit;
using Epident.Models;

namespace Epident.Solvers;

/// <summary>Writes a kernel's expressions out as straight-line IL inside a loop over rows.</summary>
internal sealed class KernelEmitter
{
    // The JIT stops keeping locals in registers at about a thousand, so a long kernel is cut into parts.
    private const int NodesPerPart = 600;
    private const int ScratchBuffer = Kernel.Buffers;

    private readonly int[] strides;
    private readonly ILookup<Expr, Slot> targets;
    private readonly Dictionary<Expr, Expr> fusedProducts = [];
    private readonly List<Expr> steps;
    private readonly Dictionary<Expr, int> spills = [];

    public KernelEmitter(IReadOnlyList<Assignment> assignments, int[] strides)
    {
        this.strides = strides;
        targets = assignments.ToLookup(assignment => assignment.Value, assignment => assignment.Target);
        var nodes = Traversal.PostOrder(assignments.Select(assignment => assignment.Value));
        var uses = nodes.SelectMany(node => node.Arguments).CountBy(argument => argument).ToDictionary();
        foreach (var sum in nodes.Where(node => node.Op is Op.Add or Op.Subtract))
        {
            if (
                sum.Arguments.LastOrDefault(term =>
                    term.Op == Op.Multiply && uses[term] == 1 && !targets.Contains(term)
                ) is
                { } product
            )
                fusedProducts[sum] = product;
        }

        var absorbed = fusedProducts.Values.ToHashSet();
        steps = [.. nodes.Where(node => IsLeaf(node) ? targets.Contains(node) : !absorbed.Contains(node))];
        var partOf = steps.Index().ToDictionary(step => step.Item, step => step.Index / NodesPerPart);
        foreach (var step in steps)
        {
            foreach (
                var operand in Operands(step).Where(operand => !IsLeaf(operand) && partOf[operand] != partOf[step])
            )
                spills.TryAdd(operand, spills.Count);
        }
    }

    public (Kernel.Body[] Parts, int ScratchVectors) Emit() =>
        ([.. steps.Chunk(NodesPerPart).Select(EmitPart)], spills.Count);

    private static bool IsLeaf(Expr node) => node.Arguments.Count == 0;

    // The unused first argument lets the delegate be closed over a target, which is the faster kind to call.
    private static short ArgumentOf(int buffer) => (short)(buffer + 1);

    private static void Address(ILGenerator il, Slot slot)
    {
        il.Emit(OpCodes.Ldarg, ArgumentOf(slot.Buffer));
        il.Emit(OpCodes.Ldc_I4, slot.Index * Lanes.Count * sizeof(double));
        il.Emit(OpCodes.Add);
    }

    private IEnumerable<Expr> Operands(Expr node) =>
        fusedProducts.TryGetValue(node, out var product)
            ? [.. product.Arguments, node[node[0] == product ? 1 : 0]]
            : node.Arguments;

    private Kernel.Body EmitPart(Expr[] part)
    {
        Type[] parameters = [typeof(object), .. Enumerable.Repeat(typeof(double*), Kernel.Buffers + 1), typeof(int)];
        var method = new DynamicMethod("Kernel", null, parameters, typeof(Kernel).Module, skipVisibility: true)
        {
            InitLocals = false,
        };
        var il = method.GetILGenerator();
        var instructions = new VectorInstructions(il);
        var locals = new Dictionary<Expr, LocalBuilder>();

        void Load(Expr node)
        {
            if (locals.TryGetValue(node, out var local))
            {
                il.Emit(OpCodes.Ldloc, local);
            }
            else if (node.Op == Op.Constant)
            {
                instructions.Constant(node.Value);
            }
            else
            {
                Address(il, node.Op == Op.Slot ? node.Slot : new Slot(ScratchBuffer, spills[node]));
                il.Emit(OpCodes.Ldobj, VectorInstructions.VectorType);
            }
        }

        var nextRow = il.DefineLabel();
        il.MarkLabel(nextRow);
        foreach (var node in part)
        {
            if (!IsLeaf(node))
            {
                if (fusedProducts.TryGetValue(node, out var product))
                    instructions.Fused(node, product, Load);
                else
                    instructions.Compute(node, Load);
                il.Emit(OpCodes.Stloc, locals[node] = il.DeclareLocal(VectorInstructions.VectorType));
            }

            foreach (
                var target in spills.TryGetValue(node, out int spill)
                    ? targets[node].Append(new Slot(ScratchBuffer, spill))
                    : targets[node]
            )
            {
                Address(il, target);
                Load(node);
                il.Emit(OpCodes.Stobj, VectorInstructions.VectorType);
            }
        }

        if (strides.Any(stride => stride != 0))
            EmitLoopEnd(il, nextRow);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<Kernel.Body>(null);
    }

    private void EmitLoopEnd(ILGenerator il, Label nextRow)
    {
        for (int buffer = 0; buffer < Kernel.Buffers; buffer++)
        {
            Address(il, new Slot(buffer, strides[buffer]));
            il.Emit(OpCodes.Starg, ArgumentOf(buffer));
        }

        short rows = ArgumentOf(ScratchBuffer + 1);
        il.Emit(OpCodes.Ldarg, rows);
        il.Emit(OpCodes.Ldc_I4_1);
        il.Emit(OpCodes.Sub);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Starg, rows);
        il.Emit(OpCodes.Ldc_I4_0);
        il.Emit(OpCodes.Bgt, nextRow);
    }
}
