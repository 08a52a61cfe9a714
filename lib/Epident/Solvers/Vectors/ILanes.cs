namespace Epident.Solvers;

/// <summary>
/// One double for each of several independent problems. A comparison gives a mask: all bits set in the lanes where it holds.
/// No operation lets one lane change another's result, so a problem's numbers do not depend on its neighbours.
/// </summary>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator -(T a);

    static abstract T operator <(T a, T b);

    static abstract T operator >(T a, T b);

    static abstract T operator <=(T a, T b);

    static abstract T operator >=(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator ~(T a);

    static abstract T operator >>>(T a, int bits);

    static abstract T Equal(T a, T b);
    static abstract T Select(T mask, T then, T otherwise);
    static abstract bool Any(T mask);
    static abstract T MultiplyAdd(T a, T b, T addend);
    static abstract T Abs(T a);
    static abstract T Sqrt(T a);
    static abstract T Round(T a);
    static abstract T Floor(T a);

    /// <summary>The processor's own minimum, which may return either argument if one is NaN.</summary>
    static abstract T Min(T a, T b);
    static abstract T Max(T a, T b);
    static abstract T Log(T a);

    /// <summary>Only for arguments within ±700: beyond that the runtime changes method for all lanes at once.</summary>
    static abstract T ModerateExp(T a);
    static abstract T AddBits(T a, ulong b);
    static abstract T MultiplyBits(T a, ulong b);
}
