using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Epident.Models;

namespace Epident.Solvers;

/// <summary>Stores a value in a slot. Only later assignments of the same kernel may read that slot, and they see the new value.</summary>
internal readonly record struct Assignment(Slot Target, Expr Value);

/// <summary>Expressions compiled to vector machine code, over up to four buffers. Any thread may run it.</summary>
internal sealed unsafe class Kernel
{
    public const int Buffers = 4;
    private const int MostCached = 512;

    private static readonly ConcurrentDictionary<string, Kernel> Cache = new();

    [ThreadStatic]
    private static double[]? scratch;

    private readonly Body[] parts;
    private readonly int[] strides;
    private readonly int scratchVectors;

    private Kernel(IReadOnlyList<Assignment> assignments, int[] strides)
    {
        this.strides = strides;
        CompiledOnThread++;
        if (Interpreter.IsNeeded(assignments))
            parts = [new Interpreter(assignments, strides).Run];
        else
            (parts, scratchVectors) = new KernelEmitter(assignments, strides).Emit();
    }

    public delegate void Body(double* a, double* b, double* c, double* d, double* scratch, int rows);

    /// <summary>How many kernels this thread has had to compile.</summary>
    [field: ThreadStatic]
    public static int CompiledOnThread { get; private set; }

    /// <summary>Compiles the assignments. After each row, a buffer moves on by its stride, in vectors.</summary>
    public static Kernel Compile(IEnumerable<Assignment> assignments, int[]? strides = null)
    {
        Assignment[] all = [.. assignments];
        strides ??= new int[Buffers];
        if (Cache.Count > MostCached)
            Cache.Clear();
        return Cache.GetOrAdd(Fingerprint(all, strides), _ => new Kernel(all, strides));
    }

    /// <summary>Compiles a kernel that fills a buffer, from its start, with these values.</summary>
    public static Kernel Filling(int buffer, IEnumerable<Expr> values, int[]? strides = null) =>
        Compile(values.Select((value, index) => new Assignment(new Slot(buffer, index), value)), strides);

    /// <summary>The same for a buffer that starts as zeros and has no other writer, so that a zero needs no code.</summary>
    public static Kernel FillingZeroed(int buffer, IEnumerable<Expr> values, int[]? strides = null) =>
        Compile(
            values
                .Index()
                .Where(value => !value.Item.IsZero)
                .Select(value => new Assignment(new Slot(buffer, value.Index), value.Item)),
            strides
        );

    public void Run(void* a, void* b, void* c, void* d = null, int rows = 1)
    {
        if (parts.Length == 1)
            parts[0]((double*)a, (double*)b, (double*)c, (double*)d, null, rows);
        else
            RunParts((double*)a, (double*)b, (double*)c, (double*)d, rows);
    }

    public static string Fingerprint(Assignment[] assignments, int[] strides)
    {
        var text = new StringBuilder(string.Join(',', strides));
        int count = 0;
        var numbers = Traversal.Annotate<int>(assignments.Select(assignment => assignment.Value), (node, arguments) =>
        {
            text.Append(CultureInfo.InvariantCulture, $";{(int)node.Op} {node.Value:R} ");
            text.AppendJoin(',', node.Op == Op.Slot ? [node.Slot.Buffer, node.Slot.Index] : arguments);
            return count++;
        });
        foreach (var (target, value) in assignments)
            text.Append(CultureInfo.InvariantCulture, $"|{target.Buffer},{target.Index}={numbers[value]}");
        return text.ToString();
    }

    private void RunParts(double* a, double* b, double* c, double* d, int rows)
    {
        int length = (scratchVectors * Lanes.Count) + 8;
        if (scratch is null || scratch.Length < length)
            scratch = GC.AllocateUninitializedArray<double>(length, pinned: true);
        var aligned = (double*)((Marshal.UnsafeAddrOfPinnedArrayElement(scratch, 0) + 63) & ~63);
        for (long row = 0, offset = 0; row < rows; row++, offset += Lanes.Count)
        {
            foreach (var part in parts)
                part(
                    a + (offset * strides[0]),
                    b + (offset * strides[1]),
                    c + (offset * strides[2]),
                    d + (offset * strides[3]),
                    aligned,
                    1
                );
        }
    }
}
