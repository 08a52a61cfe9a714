namespace Epident.Solvers;

/// <summary>
/// Brings a state to rest at once when it would get there in less time than steps can resolve. Under S' = −S^0.8 a state
/// empties in finite time, and a relative tolerance alone would approach that moment in ever shorter steps.
/// </summary>
internal sealed unsafe class Settler<T>(Position<T> at, Arena arena)
    where T : unmanaged, ILanes<T>
{
    private const double Underflow = ErrorWeights<T>.Underflow;

    // This much of the time so far counts as no time. It is a hundred of the steps that bring a lane here.
    private const double Instant = 1e-11;

    // Enough to find every digit of a root that may lie anywhere between the smallest and the largest double.
    private const int Bisections = 64;

    // Rates at values this far apart differ by much more than rounding.
    private const double Nudge = 1e-4;

    private readonly T* probe = (T*)arena.Vectors(at.Stride),
        rates = (T*)arena.Vectors(at.Stride),
        restingRates = (T*)arena.Vectors(at.Stride),
        moves = (T*)arena.Vectors(at.System.Blocks);

    /// <summary>Returns the lanes in which a state emptied, and those in which one found a balance of inflow and outflow.</summary>
    public (T Emptied, T Balanced) Settle(T lanes)
    {
        T emptied = 0;
        T balanced = 0;
        for (int state = 0; state < at.System.States; state++)
        {
            emptied |= Empty(state, lanes);
            balanced |= Balance(state, lanes);
        }

        return (emptied, balanced);
    }

    private T Empty(int state, T lanes)
    {
        T value = at.Values[state];
        T rate = at.Rates[state];
        T nearsZero = ((value > 0) & (rate < 0)) | ((value < 0) & (rate > 0));
        T reach = T.Max(Instant * at.Time * T.Abs(rate), Underflow);
        lanes &= nearsZero & (T.Abs(value) < reach);
        if (!T.Any(lanes))
            return lanes;

        ResetProbe();
        lanes &= T.Equal(RateAt(state, 0), 0);
        if (T.Any(lanes))
            Move(state, lanes, rest: 0, isBalance: false);
        return lanes;
    }

    private T Balance(int state, T lanes)
    {
        T value = at.Values[state];
        T instant = Instant * at.Time;
        T farthest = T.MultiplyAdd(instant, at.Rates[state], value);
        T low = T.Max((1 - Nudge) * T.Min(value, farthest), 0);
        T high = (1 + Nudge) * T.Max(value, farthest);

        ResetProbe();
        T rise = RateAt(state, low);
        T fall = -RateAt(state, high);
        T isFast = (rise + fall) * instant > Nudge * T.Abs(value);
        lanes &= (rise > 0) & (fall > 0) & isFast & (value >= 0) & (high > Underflow);
        if (T.Any(lanes))
            Move(state, lanes, Root(state, low, high), isBalance: true);
        return lanes;
    }

    private void ResetProbe() => new Span<T>(at.Values, at.Stride).CopyTo(new Span<T>(probe, at.Stride));

    private T RateAt(int state, T value)
    {
        probe[state] = value;
        at.Evaluate(at.Time, probe, rates);
        return rates[state];
    }

    // The rate is positive below the root and negative above it.
    private T Root(int state, T low, T high)
    {
        low = T.Max(low, Underflow);
        for (int pass = 0; pass < Bisections; pass++)
        {
            T middle = T.Sqrt(low) * T.Sqrt(high);
            T isBelow = RateAt(state, middle) > 0;
            low = T.Select(isBelow, middle, low);
            high = T.Select(isBelow, high, middle);
        }

        return high;
    }

    // What leaves the state goes where its flows would have taken it, so totals are kept. Sensitivities are handed on in
    // the same shares, which is their jump at the moment that a state empties.
    private void Move(int state, T lanes, T rest, bool isBalance)
    {
        int size = at.System.BlockSize;
        int blocks = at.System.Blocks;
        void EvaluateAtRest(T sensitivity)
        {
            for (int block = 1; block < blocks; block++)
                probe[(block * size) + state] = sensitivity;
            RateAt(state, rest);
        }

        // In a balance a sensitivity is at rest too, and its rate is a straight line in it.
        EvaluateAtRest(0);
        new Span<T>(rates, at.Stride).CopyTo(new Span<T>(restingRates, at.Stride));
        EvaluateAtRest(1);
        T value = at.Values[state];
        moves[0] = rest - value;
        for (int block = 1, j = size + state; block < blocks; block++, j += size)
            moves[block] = (isBalance ? restingRates[j] / (restingRates[j] - rates[j]) : 0) - at.Values[j];

        RateAt(state, T.Select(T.Abs(rest - value) > Nudge * rest, value, (1 + Nudge) * rest));
        for (int variable = 0; variable < size; variable++)
        {
            T share = (rates[variable] - restingRates[variable]) / (rates[state] - restingRates[state]);
            T sharing = lanes & LaneMath<T>.IsFinite(share);
            for (int block = 0; block < blocks; block++)
                at.Values[(block * size) + variable] += sharing & (share * moves[block]);
        }

        at.Values[state] = T.Select(lanes, rest, at.Values[state]);
        at.RefreshRates(lanes);
    }
}
