using System.Runtime.CompilerServices;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>One thread's counts of a part of a chain, which it takes through time by single events or by leaps.</summary>
internal sealed unsafe class PartRun
{
    // A leap lasts at most this share of the shortest stay in a state. Its variances are then right to about 1%.
    private const double LongestLeap = 0.2;

    // With fewer events than this in a leap, drawing each one costs little more, and is exact.
    private const double FewEvents = 100;

    // The terms stray from their chords by a tenth of this, so no rate within a stretch exceeds its ends' by as much.
    private const double Headroom = 1.1;

    // Beyond this a double cannot hold every whole number.
    private const double LargestCount = 1L << 53;

    // A leap this short, beside the time so far, is lost in the rounding of the clock.
    private const double Instant = 1e-14;

    // Some seconds of work for one outbreak.
    private const int MostSteps = 20_000_000;

    private readonly ChainPart part;
    private readonly DirectMethod direct;
    private readonly Leap leap;
    private readonly bool neverLeaps;
    private readonly double* terms;
    private readonly double* firstTerms;
    private readonly double* lastTerms;
    private readonly double* rates;
    private readonly double* everyKind;
    private Dice dice;
    private StretchOfTime stretch;
    private double time;
    private int nextStretch;
    private int nextMoment;
    private int steps;

    // Single events reached the last stop before their number was up, so leaps would not have paid.
    private bool isQuiet;

    public PartRun(ChainPart part, bool neverLeaps, Arena arena)
    {
        this.part = part;
        this.neverLeaps = neverLeaps;
        Counts = arena.Numbers(part.States.Length + 1);
        Constants = arena.Numbers(part.Constants.Length);
        part.Constants.CopyTo(new Span<double>(Constants, part.Constants.Length));
        terms = arena.Numbers(part.Terms.Count);
        firstTerms = arena.Numbers(part.Terms.Count);
        lastTerms = arena.Numbers(part.Terms.Count);
        rates = arena.Numbers(part.Changes.Length + 2);
        everyKind = arena.Numbers(part.Changes.Length);
        new Span<double>(everyKind, part.Changes.Length).Fill(1);
        direct = new DirectMethod(part.Events, arena);
        leap = new Leap(this, part, arena);
    }

    public double* Counts { get; }

    public double* Constants { get; }

    public double Infections => Counts[part.States.Length];

    public ref Dice Dice => ref dice;

    /// <summary>How many leaps it has made, in all its outbreaks.</summary>
    public long Leaps { get; private set; }

    public void Start(ReadOnlySpan<double> initial, ulong key)
    {
        foreach (var (place, state) in part.States.Index())
            Counts[place] = initial[state];
        Counts[part.States.Length] = 0;
        dice = new Dice(key);
        direct.DiscardStock();
        time = 0;
        steps = 0;
        isQuiet = false;
        nextMoment = 0;
        nextStretch = 0;
        leap.Forget();
        EnterStretch();
    }

    /// <summary>Goes on to a time, and makes the instant moves at that time too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RunTo(double end, CancellationToken cancellation)
    {
        while (true)
        {
            while (part.Moves.Times[nextMoment] <= time)
                part.Moves.Make(nextMoment++, Counts, ref dice);
            if (time >= end)
                return;
            if (time >= stretch.End)
                EnterStretch();
            cancellation.ThrowIfCancellationRequested();
            if (++steps > MostSteps)
                throw new SolveException(SolveFailure.StepLimit, time);
            double stop = double.MinNative(double.MinNative(end, stretch.End), part.Moves.Times[nextMoment]);
            if (isQuiet || neverLeaps)
                DrawEvents(stop);
            else
                Step(stop);
        }
    }

    /// <summary>The terms of the rates at a time within the present stretch. They last until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* TermsAt(double at)
    {
        if (stretch.IsLevel)
            return firstTerms;
        part.Terms.At(stretch.Inside(at), terms);
        return terms;
    }

    private void EnterStretch()
    {
        stretch = part.Stretches[nextStretch++];
        part.Terms.At(stretch.Inside(stretch.Start), firstTerms);
        part.Terms.At(stretch.Inside(stretch.End), lastTerms);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(double end)
    {
        part.Pace(Counts, Constants, TermsAt(time), rates);
        double total = rates[1];
        double longest = Math.Min(LongestLeap / rates[0], leap.Longest);
        if (!(total * Math.Min(longest, end - time) >= FewEvents))
        {
            // The leaps may have shrunk at a switch that is now behind.
            leap.Forget();
            DrawEvents(end);
            return;
        }

        double leaps = Math.Ceiling((end - time) / longest);
        double next = leaps > 1 ? time + ((end - time) / leaps) : end;
        if (double.IsInfinity(total) || total * (next - time) > LargestCount || longest < Instant * time)
            throw new SolveException(SolveFailure.BlowUp, time);
        if (leap.Plan(time, next - time))
            LeapTo(next);
    }

    // Strang's splitting: the rare events of the first half, the common ones of the whole, and the rare ones of the second half.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LeapTo(double end)
    {
        double start = time;
        Leaps++;
        if (leap.SetRareKindsAside())
        {
            DrawByThinning((start + end) / 2, leap.RareKinds, int.MaxValue);
            leap.Replan();
            leap.Make();
            DrawByThinning(end, leap.RareKinds, int.MaxValue);
        }
        else
        {
            leap.Make();
        }

        time = end;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DrawEvents(double end)
    {
        if (!stretch.IsLevel)
        {
            DrawByThinning(end, everyKind, DirectMethod.EventsInARow);
        }
        else
        {
            double reached = direct.Run(Counts, Constants, firstTerms, ref dice, time, end);
            time = double.IsNaN(reached) ? throw new SolveException(SolveFailure.NotANumber, time) : reached;
        }

        isQuiet = time == end;
    }

    /// <summary>Candidates come at a rate that the true one never exceeds, and each is kept by their ratio (Lewis and Shedler).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawByThinning(double end, double* kinds, int most)
    {
        for (int candidate = 0; candidate < most; candidate++)
        {
            double bound = Total(firstTerms, kinds);
            if (!stretch.IsLevel)
                bound = Headroom * Math.Max(bound, Total(lastTerms, kinds));
            if (!double.IsFinite(bound))
                throw new SolveException(SolveFailure.NotANumber, time);
            time = bound > 0 ? Math.Min(time + (dice.Exponential() / bound), end) : end;
            if (time == end)
                return;

            if (!stretch.IsLevel)
                part.Rates(Counts, Constants, TermsAt(time), rates);
            double mark = dice.Uniform() * bound;
            for (int kind = 0; kind < part.Changes.Length; kind++)
            {
                mark -= kinds[kind] * rates[kind];
                if (mark >= 0)
                    continue;
                foreach (var (state, change) in part.Changes[kind])
                    Counts[state] += change;
                break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Total(double* timed, double* kinds)
    {
        part.Rates(Counts, Constants, timed, rates);
        double total = 0;
        for (int kind = 0; kind < part.Changes.Length; kind++)
            total += kinds[kind] * rates[kind];
        return total;
    }
}
