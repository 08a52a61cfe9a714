using System.Numerics;
using System.Runtime.CompilerServices;

namespace Epident.Solvers;

/// <summary>As many lanes as the runtime offers anywhere: four with AVX2, two on Arm.</summary>
internal readonly struct PortableLanes(Vector<double> vector) : ILanes<PortableLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private readonly Vector<double> vector = vector;

    [MethodImpl(Inline)]
    public static implicit operator PortableLanes(double value) => new(Vector.Create(value));

    [MethodImpl(Inline)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.vector + b.vector);

    [MethodImpl(Inline)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.vector - b.vector);

    [MethodImpl(Inline)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a.vector * b.vector);

    [MethodImpl(Inline)]
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a.vector / b.vector);

    [MethodImpl(Inline)]
    public static PortableLanes operator &(PortableLanes a, PortableLanes b) => new(a.vector & b.vector);

    [MethodImpl(Inline)]
    public static PortableLanes operator |(PortableLanes a, PortableLanes b) => new(a.vector | b.vector);

    [MethodImpl(Inline)]
    public static PortableLanes operator ^(PortableLanes a, PortableLanes b) => new(a.vector ^ b.vector);

    [MethodImpl(Inline)]
    public static PortableLanes operator -(PortableLanes a) => new(-a.vector);

    [MethodImpl(Inline)]
    public static PortableLanes operator ~(PortableLanes a) => new(~a.vector);

    [MethodImpl(Inline)]
    public static PortableLanes operator <(PortableLanes a, PortableLanes b) =>
        new(Vector.LessThan<double>(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static PortableLanes operator >(PortableLanes a, PortableLanes b) =>
        new(Vector.GreaterThan<double>(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static PortableLanes operator <=(PortableLanes a, PortableLanes b) =>
        new(Vector.LessThanOrEqual<double>(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static PortableLanes operator >=(PortableLanes a, PortableLanes b) =>
        new(Vector.GreaterThanOrEqual<double>(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static PortableLanes operator >>>(PortableLanes a, int bits) => new(a.vector >>> bits);

    [MethodImpl(Inline)]
    public static PortableLanes Equal(PortableLanes a, PortableLanes b) =>
        new(Vector.Equals<double>(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static PortableLanes Select(PortableLanes mask, PortableLanes then, PortableLanes otherwise) =>
        new(Vector.ConditionalSelect(mask.vector, then.vector, otherwise.vector));

    [MethodImpl(Inline)]
    public static bool Any(PortableLanes mask) => Bits(mask) != Vector<ulong>.Zero;

    [MethodImpl(Inline)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes addend) =>
        new(Vector.MultiplyAddEstimate(a.vector, b.vector, addend.vector));

    [MethodImpl(Inline)]
    public static PortableLanes Abs(PortableLanes a) => new(Vector.Abs(a.vector));

    [MethodImpl(Inline)]
    public static PortableLanes Sqrt(PortableLanes a) => new(Vector.SquareRoot(a.vector));

    [MethodImpl(Inline)]
    public static PortableLanes Round(PortableLanes a) => new(Vector.Round(a.vector));

    [MethodImpl(Inline)]
    public static PortableLanes Floor(PortableLanes a) => new(Vector.Floor(a.vector));

    [MethodImpl(Inline)]
    public static PortableLanes Log(PortableLanes a) => new(Vector.Log(a.vector));

    [MethodImpl(Inline)]
    public static PortableLanes ModerateExp(PortableLanes a) => new(Vector.Exp(a.vector));

    [MethodImpl(Inline)]
    public static PortableLanes Min(PortableLanes a, PortableLanes b) => new(Vector.MinNative(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static PortableLanes Max(PortableLanes a, PortableLanes b) => new(Vector.MaxNative(a.vector, b.vector));

    [MethodImpl(Inline)]
    public static PortableLanes AddBits(PortableLanes a, ulong b) =>
        new(Vector.As<ulong, double>(Bits(a) + Vector.Create(b)));

    [MethodImpl(Inline)]
    public static PortableLanes MultiplyBits(PortableLanes a, ulong b) =>
        new(Vector.As<ulong, double>(Bits(a) * Vector.Create(b)));

    [MethodImpl(Inline)]
    private static Vector<ulong> Bits(PortableLanes a) => Vector.As<double, ulong>(a.vector);
}
