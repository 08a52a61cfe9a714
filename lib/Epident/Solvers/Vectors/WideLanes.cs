using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Epident.Solvers;

/// <summary>Eight lanes in a 512-bit register, which <c>Vector&lt;T&gt;</c> does not use by default.</summary>
internal readonly struct WideLanes(Vector512<double> vector) : ILanes<WideLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector512<double> vector = vector;

    [MethodImpl(Inline)]
    public static implicit operator WideLanes(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.vector + b.vector);

    [MethodImpl(Inline)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.vector - b.vector);

    [MethodImpl(Inline)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.vector * b.vector);

    [MethodImpl(Inline)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a.vector / b.vector);

    [MethodImpl(Inline)]
    public static WideLanes operator &(WideLanes a, WideLanes b) => new(a.vector & b.vector);

    [MethodImpl(Inline)]
    public static WideLanes operator |(WideLanes a, WideLanes b) => new(a.vector | b.vector);

    [MethodImpl(Inline)]
    public static WideLanes operator ^(WideLanes a, WideLanes b) => new(a.vector ^ b.vector);

    [MethodImpl(Inline)]
    public static WideLanes operator -(WideLanes a) => new(-a.vector);

    [MethodImpl(Inline)]
    public static WideLanes operator ~(WideLanes a) => new(~a.vector);

    [MethodImpl(Inline)]
    public static WideLanes operator <(WideLanes a, WideLanes b) => new(Vector512.LessThan(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static WideLanes operator >(WideLanes a, WideLanes b) => new(Vector512.GreaterThan(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static WideLanes operator <=(WideLanes a, WideLanes b) => new(Vector512.LessThanOrEqual(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static WideLanes operator >=(WideLanes a, WideLanes b) =>
        new(Vector512.GreaterThanOrEqual(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static WideLanes operator >>>(WideLanes a, int bits) => new(a.vector >>> bits);

    [MethodImpl(Inline)]
    public static WideLanes Equal(WideLanes a, WideLanes b) => new(Vector512.Equals(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static WideLanes Select(WideLanes mask, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(mask.vector, then.vector, otherwise.vector));

    [MethodImpl(Inline)]
    public static bool Any(WideLanes mask) => Bits(mask) != Vector512<ulong>.Zero;

    [MethodImpl(Inline)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes addend) =>
        new(Vector512.MultiplyAddEstimate(a.vector, b.vector, addend.vector));

    [MethodImpl(Inline)]
    public static WideLanes Abs(WideLanes a) => new(Vector512.Abs(a.vector));

    [MethodImpl(Inline)]
    public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a.vector));

    [MethodImpl(Inline)]
    public static WideLanes Round(WideLanes a) => new(Vector512.Round(a.vector));

    [MethodImpl(Inline)]
    public static WideLanes Floor(WideLanes a) => new(Vector512.Floor(a.vector));

    [MethodImpl(Inline)]
    public static WideLanes Log(WideLanes a) => new(Vector512.Log(a.vector));

    [MethodImpl(Inline)]
    public static WideLanes ModerateExp(WideLanes a) => new(Vector512.Exp(a.vector));

    [MethodImpl(Inline)]
    public static WideLanes Min(WideLanes a, WideLanes b) => new(Vector512.MinNative(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static WideLanes AddBits(WideLanes a, ulong b) =>
        new(Vector512.As<ulong, double>(Bits(a) + Vector512.Create(b)));

    [MethodImpl(Inline)]
    public static WideLanes MultiplyBits(WideLanes a, ulong b) =>
        new(Vector512.As<ulong, double>(Bits(a) * Vector512.Create(b)));

    [MethodImpl(Inline)]
    private static Vector512<ulong> Bits(WideLanes a) => Vector512.As<double, ulong>(a.vector);
}
