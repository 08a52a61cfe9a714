using System.Collections.Concurrent;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;
using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// The IL for each operation. It calls the runtime's vector intrinsics directly: the JIT gives up inlining wrappers
/// in a method with hundreds of them.
/// </summary>
internal sealed class VectorInstructions(ILGenerator il)
{
    private const int LargestUnrolledPower = 64;

    private static readonly Type Operations = Lanes.AreWide ? typeof(Vector512) : typeof(Vector);
    private static readonly Type LanesType = Lanes.AreWide ? typeof(WideLanes) : typeof(PortableLanes);
    private static readonly ConcurrentDictionary<string, MethodInfo> Intrinsics = new();

    public static Type VectorType { get; } = Lanes.AreWide ? typeof(Vector512<double>) : typeof(Vector<double>);

    public void Constant(double value)
    {
        il.Emit(OpCodes.Ldc_R8, value);
        Call("Create");
    }

    /// <summary>A sum or difference with a product in it, as one multiply-add.</summary>
    public void Fused(Expr sum, Expr product, Action<Expr> load)
    {
        bool productFirst = sum[0] == product;
        load(product[0]);
        if (sum.Op == Op.Subtract && !productFirst)
            Call("op_UnaryNegation");
        load(product[1]);
        load(sum[productFirst ? 1 : 0]);
        if (sum.Op == Op.Subtract && productFirst)
            Call("op_UnaryNegation");
        Call("MultiplyAddEstimate");
    }

    public void Compute(Expr node, Action<Expr> load)
    {
        if (node.Op == Op.Select)
        {
            load(node[0]);
            Constant(0);
            Call("GreaterThan");
            load(node[1]);
            load(node[2]);
            Call("ConditionalSelect");
        }
        else if (
            node.Op == Op.Power
            && node[1] is { Op: Op.Constant, Value: var power }
            && double.IsInteger(power)
            && Math.Abs(power) <= LargestUnrolledPower
        )
        {
            IntegerPower(() => load(node[0]), (int)power);
        }
        else if (IntrinsicName(node.Op) is { } name)
        {
            foreach (var argument in node.Arguments)
                load(argument);
            Call(name);
        }
        else
        {
            CallFunction(node, load);
        }
    }

    private static string? IntrinsicName(Op op) =>
        op switch
        {
            Op.Add => "op_Addition",
            Op.Subtract => "op_Subtraction",
            Op.Multiply => "op_Multiply",
            Op.Divide => "op_Division",
            Op.Negate => "op_UnaryNegation",
            Op.Sqrt => Lanes.AreWide ? "Sqrt" : "SquareRoot",
            Op.Abs or Op.Min or Op.Max => op.ToString(),
            _ => null,
        };

    private static MethodInfo FindIntrinsic(string name) =>
        (name.StartsWith("op_", StringComparison.Ordinal) ? VectorType : Operations)
            .GetMethods()
            .Where(method =>
                method.Name == name && (!method.IsGenericMethod || method.GetGenericArguments().Length == 1)
            )
            .Select(method => method.IsGenericMethod ? method.MakeGenericMethod(typeof(double)) : method)
            .First(method =>
                method.ReturnType == VectorType
                && method.GetParameters() is var parameters
                && (
                    name == "Create"
                        ? parameters is [{ ParameterType: var type }] && type == typeof(double)
                        : parameters.All(p => p.ParameterType == VectorType)
                )
            );

    private void Call(string name) => il.Emit(OpCodes.Call, Intrinsics.GetOrAdd(name, FindIntrinsic));

    private void IntegerPower(Action loadBase, int power)
    {
        if (power < 0)
            Constant(1);
        loadBase();
        for (int bit = int.Log2(Math.Abs(power)) - 1; bit >= 0; bit--)
        {
            il.Emit(OpCodes.Dup);
            Call("op_Multiply");
            if (((Math.Abs(power) >> bit) & 1) == 1)
            {
                loadBase();
                Call("op_Multiply");
            }
        }

        if (power < 0)
            Call("op_Division");
    }

    // The remaining operations are methods named after them.
    private void CallFunction(Expr node, Action<Expr> load)
    {
        var function = new[] { typeof(LaneMath<>), typeof(GammaFunctions<>) }
            .Select(type => type.MakeGenericType(LanesType).GetMethod(node.Op.ToString()))
            .FirstOrDefault(method => method is not null)
            ?? throw new InvalidOperationException($"{node.Op} cannot be compiled.");
        foreach (var argument in node.Arguments)
        {
            load(argument);
            il.Emit(OpCodes.Newobj, LanesType.GetConstructor([VectorType])!);
        }

        il.Emit(OpCodes.Call, function);
        il.Emit(OpCodes.Ldfld, LanesType.GetFields(BindingFlags.Instance | BindingFlags.NonPublic).Single());
    }
}
