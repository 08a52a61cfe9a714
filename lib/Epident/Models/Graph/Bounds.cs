namespace Epident.Models;

/// <summary>Interval arithmetic: a range that holds every value of an expression. An end that is NaN decides nothing.</summary>
internal readonly record struct Bounds(double Low, double High)
{
    // Stand-ins for "just above zero" and "without limit", with which products and ratios keep their sign.
    private const double Tiny = 1e-30,
        Vast = 1e30;

    public static Bounds Anything => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Bounds Positive => new(Tiny, Vast);

    public static Bounds Finite => new(-Vast, Vast);

    private bool HoldsZero => Low <= 0 && High >= 0;

    public static Bounds At(double value) => new(value, value);

    /// <summary>The values strictly between two ends, which may be infinite.</summary>
    public static Bounds Between(double lower, double upper)
    {
        static double Margin(double end) => Math.Max(1e-12 * Math.Abs(end), Tiny);

        double low = double.IsFinite(lower) ? lower + Margin(lower) : -Vast;
        double high = double.IsFinite(upper) ? upper - Margin(upper) : Vast;
        return new(low, high);
    }

    public static Bounds Apply(Op op, ReadOnlySpan<Bounds> arguments) =>
        Apply(op, arguments[0], arguments[Math.Min(1, arguments.Length - 1)], arguments[^1]);

    /// <summary>An operation on up to three arguments. Those that it does not take are ignored.</summary>
    public static Bounds Apply(Op op, Bounds a, Bounds b, Bounds c) =>
        op switch
        {
            Op.Radius => new(0, Vast),
            Op.RadiusSlope => Anything,
            Op.Divide when b.HoldsZero => Anything,
            Op.Power when a.HoldsZero && b.Low < 0 => Anything,
            Op.Power or Op.Abs when a.HoldsZero => Corners(op, a, b).With(Evaluation.Apply(op, [0, b.High])),
            Op.Sin => Wave(a, Math.PI / 2, Corners(op, a, b)),
            Op.Cos => Wave(a, 0, Corners(op, a, b)),
            Op.Select when a.Keeps(positive: true) => b,
            Op.Select when a.Keeps(positive: false) => c,
            Op.Select => b.With(c.Low).With(c.High),
            _ => Corners(op, a, b),
        };

    /// <summary>Whether every value is above zero, or else whether none is.</summary>
    public bool Keeps(bool positive) => positive ? Low > 0 : High <= 0;

    private Bounds With(double value) => new(Math.Min(Low, value), Math.Max(High, value));

    private static Bounds Corners(Op op, Bounds a, Bounds b) =>
        At(Evaluation.Apply(op, [a.Low, b.Low]))
            .With(Evaluation.Apply(op, [a.Low, b.High]))
            .With(Evaluation.Apply(op, [a.High, b.Low]))
            .With(Evaluation.Apply(op, [a.High, b.High]));

    private static Bounds Wave(Bounds angle, double crest, Bounds ends)
    {
        bool Passes(double phase) =>
            Math.Floor((angle.High - phase) / Math.Tau) > Math.Floor((angle.Low - phase) / Math.Tau);
        return new(Passes(crest + Math.PI) ? -1 : ends.Low, Passes(crest) ? 1 : ends.High);
    }
}
