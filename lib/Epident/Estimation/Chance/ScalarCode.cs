using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>
/// Writes expressions as IL for one number at a time. An outbreak's next step depends on its last, so it cannot share a
/// vector with others as a solve does. The slots' buffers are the method's first pointers.
/// </summary>
internal sealed class ScalarCode
{
    private readonly Dictionary<Expr, LocalBuilder> locals = [];
    private readonly DynamicMethod method;

    public ScalarCode(Type? result, params Type[] parameters)
    {
        // The unused first argument lets the delegate be closed over a target, which is the faster kind to call.
        method = new DynamicMethod("Chain", result, [typeof(object), .. parameters], typeof(ScalarCode).Module, true);
        IL = method.GetILGenerator();
    }

    public ILGenerator IL { get; }

    public void LoadArgument(int place) => IL.Emit(OpCodes.Ldarg, (short)(place + 1));

    public void StoreArgument(int place) => IL.Emit(OpCodes.Starg, (short)(place + 1));

    public void LoadAddress(int buffer, int index)
    {
        LoadArgument(buffer);
        IL.Emit(OpCodes.Ldc_I4, index * sizeof(double));
        IL.Emit(OpCodes.Add);
    }

    /// <summary>Works out the roots, which can then be loaded.</summary>
    public void Compute(IReadOnlyList<Expr> roots)
    {
        var steps = Traversal.PostOrder(roots).FindAll(node => node.Arguments.Count > 0);
        var usesLeft = steps.SelectMany(Needs).Concat(roots).CountBy(node => node).ToDictionary();

        // A contact matrix has more products than a method may have locals.
        var free = new Stack<LocalBuilder>();
        foreach (var node in steps)
        {
            Operate(node);
            foreach (var argument in Needs(node))
            {
                if (--usesLeft[argument] == 0 && locals.TryGetValue(argument, out var spent))
                    free.Push(spent);
            }

            locals[node] = free.TryPop(out var local) ? local : IL.DeclareLocal(typeof(double));
            IL.Emit(OpCodes.Stloc, locals[node]);
        }
    }

    public void Load(Expr node)
    {
        if (node.Op == Op.Constant)
        {
            IL.Emit(OpCodes.Ldc_R8, node.Value);
        }
        else if (node.Op == Op.Slot)
        {
            LoadAddress(node.Slot.Buffer, node.Slot.Index);
            IL.Emit(OpCodes.Ldind_R8);
        }
        else
        {
            IL.Emit(OpCodes.Ldloc, locals[node]);
        }
    }

    public void Store(Assignment assignment)
    {
        LoadAddress(assignment.Target.Buffer, assignment.Target.Index);
        Load(assignment.Value);
        IL.Emit(OpCodes.Stind_R8);
    }

    public T Finish<T>()
        where T : Delegate
    {
        IL.Emit(OpCodes.Ret);
        return method.CreateDelegate<T>(null);
    }

    private static double Radius(double[] matrix) => PerronRoot.Of(matrix);

    // A vector's comparison needs no branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double IfGreater(double left, double right, double value)
    {
        var isGreater = Vector128.GreaterThan(Vector128.CreateScalarUnsafe(left), Vector128.CreateScalarUnsafe(right));
        return (isGreater & Vector128.CreateScalarUnsafe(value)).ToScalar();
    }

    /// <summary>The two sides of a choice between a number and zero, which can be compared without waiting for their difference.</summary>
    private static IReadOnlyList<Expr>? Sides(Expr node) =>
        node.Op == Op.Select && node[0].Op == Op.Subtract && node[1].Op == Op.Constant && node[2].IsZero
            ? node[0].Arguments
            : null;

    private static IEnumerable<Expr> Needs(Expr node) => node.Arguments.Concat(Sides(node) ?? []);

    private void Operate(Expr node)
    {
        if (node.Op == Op.Select)
        {
            Choose(node);
            return;
        }

        if (node.Op == Op.Radius)
        {
            LoadArray(node.Arguments);
            IL.Emit(OpCodes.Call, ((Func<double[], double>)Radius).Method);
            return;
        }

        foreach (var argument in node.Arguments)
            Load(argument);
        OpCode? instruction = node.Op switch
        {
            Op.Add => OpCodes.Add,
            Op.Subtract => OpCodes.Sub,
            Op.Multiply => OpCodes.Mul,
            Op.Divide => OpCodes.Div,
            Op.Negate => OpCodes.Neg,
            _ => null,
        };
        if (instruction is { } arithmetic)
        {
            IL.Emit(arithmetic);
            return;
        }

        // The other functions have the same names in Math.
        string name = node.Op == Op.Power ? nameof(Math.Pow) : node.Op.ToString();
        IL.Emit(OpCodes.Call, typeof(Math).GetMethod(name, [.. node.Arguments.Select(_ => typeof(double))])!);
    }

    private void Choose(Expr select)
    {
        if (Sides(select) is [var left, var right])
        {
            Load(left);
            Load(right);
            Load(select[1]);
            IL.Emit(OpCodes.Call, ((Func<double, double, double, double>)IfGreater).Method);
            return;
        }

        var positive = IL.DefineLabel();
        var chosen = IL.DefineLabel();
        Load(select[0]);
        IL.Emit(OpCodes.Ldc_R8, 0.0);
        IL.Emit(OpCodes.Bgt, positive);
        Load(select[2]);
        IL.Emit(OpCodes.Br, chosen);
        IL.MarkLabel(positive);
        Load(select[1]);
        IL.MarkLabel(chosen);
    }

    private void LoadArray(IReadOnlyList<Expr> entries)
    {
        IL.Emit(OpCodes.Ldc_I4, entries.Count);
        IL.Emit(OpCodes.Newarr, typeof(double));
        foreach (var (index, entry) in entries.Index())
        {
            IL.Emit(OpCodes.Dup);
            IL.Emit(OpCodes.Ldc_I4, index);
            Load(entry);
            IL.Emit(OpCodes.Stelem_R8);
        }
    }
}
