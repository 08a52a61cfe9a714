using System.Runtime.CompilerServices;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>
/// Draws all the events of a short time at once, as two Poisson numbers for each kind. Their means are right to fifth order, so
/// that a vast outbreak follows its equations. The second half's means answer to the chance in the first, which makes the
/// variances right to second order.
/// </summary>
internal sealed unsafe class Leap
{
    // A kind of event with a lower mean is drawn one at a time if it changes a small count, on which extinction may turn.
    private const double RareMean = 10;
    private const double SmallCount = 50;

    private readonly PartRun run;
    private readonly ChainPart part;
    private readonly int kinds;

    // What LeapMeans takes and gives.
    private readonly double* arguments;
    private readonly double* weights;
    private readonly double* terms;
    private readonly double* firstHalf;
    private readonly double* secondHalf;
    private readonly double* expected;

    private readonly double* actual;

    public Leap(PartRun run, ChainPart part, Arena arena)
    {
        this.run = run;
        this.part = part;
        kinds = part.Changes.Length;
        arguments = arena.Numbers(1 + kinds + ((LeapMeans.Quarters + 1) * part.Terms.Count));
        weights = arguments + 1;
        terms = weights + kinds;
        firstHalf = arena.Numbers((3 * kinds) + 1);
        secondHalf = firstHalf + kinds;
        expected = secondHalf + kinds;
        actual = arena.Numbers(kinds);
        RareKinds = arena.Numbers(kinds);
    }

    /// <summary>1 for each kind of event that the leap leaves out, and 0 for the others.</summary>
    public double* RareKinds { get; }

    /// <summary>The longest leap that the bend in the last one allows.</summary>
    public double Longest { get; private set; }

    public void Forget() => Longest = double.PositiveInfinity;

    /// <summary>Works out the means. False if the rates bend too much, as at a switch, and a shorter leap is needed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Plan(double time, double length)
    {
        arguments[0] = length;
        for (int kind = 0; kind < kinds; kind++)
            weights[kind] = 1;
        int count = part.Terms.Count;
        for (int quarter = 0; count > 0 && quarter <= LeapMeans.Quarters; quarter++)
        {
            double* own = run.TermsAt(time + (length * quarter / LeapMeans.Quarters));
            new Span<double>(own, count).CopyTo(new Span<double>(terms + (quarter * count), count));
        }

        Replan();

        // The bend grows with the square of the length. A stage may also have left the range in which a rate is defined.
        double excess = expected[kinds];
        bool isGood = excess <= 2;
        Longest = isGood ? length / Math.Sqrt(Math.Max(excess, 0.25)) : length / 2;
        return isGood;
    }

    /// <summary>Works out the means again, for the present counts and without the rare kinds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Replan() => part.Means(run.Counts, run.Constants, arguments, firstHalf);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool SetRareKindsAside()
    {
        bool hasAny = false;
        for (int kind = 0; kind < kinds; kind++)
        {
            bool isRare = firstHalf[kind] + secondHalf[kind] is > 0 and < RareMean && ChangesSmallCount(kind);
            RareKinds[kind] = isRare ? 1 : 0;
            weights[kind] = isRare ? 0 : 1;
            hasAny |= isRare;
        }

        return hasAny;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Make()
    {
        Draw(firstHalf);
        part.Rates(run.Counts, run.Constants, terms + (LeapMeans.Quarters / 2 * part.Terms.Count), actual);

        // The first half's chance acts, on average, over three quarters of the leap, and the second's over one quarter.
        for (int kind = 0; kind < kinds; kind++)
            secondHalf[kind] += (arguments[0] * weights[kind] * actual[kind]) - expected[kind];
        Draw(secondHalf);
    }

    private bool ChangesSmallCount(int kind)
    {
        foreach (var (state, _) in part.Changes[kind])
        {
            if (part.Matters[state] && run.Counts[state] < SmallCount)
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(double* means)
    {
        double* counts = run.Counts;
        for (int kind = 0; kind < kinds; kind++)
        {
            double events = run.Dice.Poisson(means[kind]);
            int source = part.Sources[kind];
            if (source >= 0 && events > counts[source])
                events = counts[source];
            foreach (var (state, change) in part.Changes[kind])
                counts[state] += change * events;
        }
    }
}
