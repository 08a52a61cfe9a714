namespace Epident.Identifiability;

/// <summary>Where a stretch of admitted values ends, and why.</summary>
internal sealed record Edge(double Value, ProfileEnd Kind, Spot Nearest)
{
    /// <summary>False if the search just outside did not converge, so that the stretch may really go further.</summary>
    public bool IsSettled { get; init; } = true;

    /// <summary>At a crossing, the nearest spot that is not admitted.</summary>
    public Spot? Outside { get; init; }
}

/// <summary>
/// Follows a profile in one direction from an admitted spot. Each step starts from the last, and is sized to raise the root of
/// the loss by a fixed amount.
/// </summary>
/// <param name="route">The quantity.</param>
/// <param name="seed">Where to start.</param>
/// <param name="direction">1 or −1.</param>
/// <param name="endsOnly">Take long steps and stop at the cutoff, when nobody will see the curve.</param>
internal sealed class Walk(Route route, Spot seed, int direction, bool endsOnly)
{
    // In the coordinate of a search, so 0.2% of a value. Steps then grow as fast as the profile allows.
    private const double FirstStep = 2e-3,
        MostGrowth = 3;

    // Even along a flat profile, a longer step than this share of the way so far could leap a narrow valley.
    private const double LongestShare = 0.25;

    // A step that changes the height by this many climbs has lost the valley, or met a wall.
    private const double TooSteep = 2.5;

    // No step is halved below these shares of the way so far: what is left is a cliff, or the edge of what can be solved.
    private const double CliffShare = 1e-6,
        FailureShare = 1e-4,
        ShortestStep = 1e-10;

    // A step that moves the quantity and the height by less than this share of what was meant has not moved.
    private const double StalledShare = 0.01;

    // Of the height, so about that share of the distance from the estimate to the end.
    private const double EndPrecision = 1e-5;

    private const int MostSteps = 500,
        MostStalls = 3,
        MostRefinements = 40;

    private readonly Cutoff cutoff = route.Cutoff;

    // The height to gain in a step, and to stop at. A chart wants ten points within the interval, and some beyond it.
    private readonly double climb = endsOnly ? 0.3 : 0.1,
        summit = endsOnly ? 1 : 1.45;
    private readonly double limit = direction > 0 ? route.Axis.Upper : route.Axis.Lower;
    private readonly Spot origin = seed;
    private Spot here = seed,
        found = seed;
    private Spot? before;
    private double stride = FirstStep;
    private int stalls;

    public List<Spot> Spots { get; } = [];

    /// <summary>In the order met: a way out of the interval, then perhaps a way back in, and so on. The last is a way out.</summary>
    public List<Edge> Edges { get; } = [];

    private double Walked => Math.Abs(route.Place(here) - route.Place(origin));

    private double Change => Math.Abs(cutoff.Height(found) - cutoff.Height(here));

    private double Room => direction * (limit - route.Place(here));

    // The mirror of an open side: a product can stay put as one factor falls towards zero, but not at zero itself.
    private bool HasVanished => limit == 0 && Math.Abs(here.Value) < 1e-6 * route.Scale;

    public IEnumerable<HeldFit> Steps()
    {
        for (int steps = 0; cutoff.Height(here) <= summit && !cutoff.IsBeatenBy(here); steps++)
        {
            if (ReasonToStop(steps) is { } reason)
            {
                Stop(reason);
                yield break;
            }

            stride = Math.Min(stride, Room);
            foreach (var fit in Try(stride))
                yield return fit;
            if (found.Failed && IsOnEndlessRidge())
            {
                Stop(ProfileEnd.Unfinished);
                yield break;
            }

            if (WentTooFar())
            {
                stride *= found.Failed ? 0.3 : Math.Clamp(climb / Change, 0.1, 0.5);
                continue;
            }

            foreach (var fit in JumpFailures(stride))
                yield return fit;
            if (found.Failed)
            {
                Stop(ProfileEnd.Unfinished);
                yield break;
            }

            double progress = direction * (route.Place(found) - route.Place(here));
            double change = Change;
            if (progress > 0 || cutoff.IsBeatenBy(found))
            {
                foreach (var fit in Advance())
                    yield return fit;
            }

            PlanStride(progress, change);
        }
    }

    private ProfileEnd? ReasonToStop(int steps)
    {
        if (double.IsInfinity(limit) && route.IsFarOut(here.Value, direction))
            return ProfileEnd.Open;
        if (steps == MostSteps)
            return ProfileEnd.Unfinished;
        if (Room <= 0 || HasVanished)
            return ProfileEnd.Bound;
        if (stalls < MostStalls)
            return null;

        // A search that is stuck at a cliff in the loss stalls too, and has found no limit.
        return found.IsSettled ? ProfileEnd.Bound : ProfileEnd.Unfinished;
    }

    // Far out, rates that run off together leave a ridge too thin to land on. Creeping along it would take every step that is left.
    private bool IsOnEndlessRidge()
    {
        const double FarFactor = 100;
        const double LevelFactor = 10;
        if (Walked < Math.Log(FarFactor))
            return false;
        var earlier = Spots.FindLast(spot =>
            !spot.Failed && Math.Abs(route.Place(spot) - route.Place(here)) >= Math.Log(LevelFactor)
        );
        return earlier is not null && Math.Abs(cutoff.Height(earlier) - cutoff.Height(here)) < StalledShare;
    }

    private bool WentTooFar()
    {
        double shortest = ShortestStep + ((found.Failed ? FailureShare : CliffShare) * Walked);
        return Change > TooSteep * climb && stride > shortest && !cutoff.IsBeatenBy(found);
    }

    // A derived quantity stalls where the bounds of the unknowns, or its own formula, allow no more.
    private void PlanStride(double progress, double change)
    {
        bool hasStalled = progress < StalledShare * stride && change < StalledShare * climb;
        stalls = hasStalled ? stalls + 1 : 0;
        if (hasStalled || progress <= 0)
        {
            stride /= 4;
            return;
        }

        double forOneClimb = Math.Max(progress, stride / 4) * Math.Min(climb / change, MostGrowth);
        stride = Math.Min(forOneClimb, LongestShare * Math.Max(1, Walked));
    }

    private IEnumerable<HeldFit> Try(double step)
    {
        double value = route.Axis.Value(step >= Room ? limit : route.Place(here) + (direction * step)),
            reach = Math.Abs(value - here.Value);
        var fit = route.Fit(value, before is null ? here.Point : route.Guess(value, before, here), reach);
        yield return fit;
        found = fit.End;
        if (before is null || cutoff.Height(found) - cutoff.Height(here) <= 2 * climb)
            yield break;

        // The straight guess may have left a valley that bends.
        yield return fit = route.Fit(value, here.Point, reach);
        found = Spot.Better(found, fit.End);
    }

    private IEnumerable<HeldFit> JumpFailures(double step)
    {
        while (found.Failed && step < Room && !route.IsFarOut(found.Value, direction))
        {
            Spots.Add(found);
            foreach (var fit in Try(step *= 2))
                yield return fit;
        }
    }

    private IEnumerable<HeldFit> Advance()
    {
        Spots.Add(found);
        if (cutoff.Admits(found) != cutoff.Admits(here))
        {
            foreach (var fit in cutoff.Admits(here) ? SolveEdge(here, found) : SolveEdge(found, here))
                yield return fit;
        }

        (before, here) = (here, found);
    }

    // False position on the height, which is nearly straight. Every third try halves the bracket, in case it is not.
    private IEnumerable<HeldFit> SolveEdge(Spot inside, Spot outside)
    {
        double width = Math.Abs(outside.Value - inside.Value);
        double Between(double fraction) =>
            route.Axis.Value(double.Lerp(route.Place(inside), route.Place(outside), fraction));
        double Crossing() => (1 - cutoff.Height(inside)) / (cutoff.Height(outside) - cutoff.Height(inside));
        bool Solved() =>
            Math.Min(1 - cutoff.Height(inside), cutoff.Height(outside) - 1) < EndPrecision
            || Math.Abs(outside.Value - inside.Value) < 1e-7 * width;

        for (int attempt = 1; attempt <= MostRefinements && !Solved(); attempt++)
        {
            double value = Between(outside.Failed || attempt % 3 == 0 ? 0.5 : Crossing());
            var fit = route.Fit(
                value,
                outside.Failed ? inside.Point : route.Guess(value, inside, outside),
                Math.Max((attempt == 1 ? 0.2 : 0.03) * Math.Abs(outside.Value - inside.Value), 1e-3 * width)
            );
            yield return fit;
            if (!(Math.Sign(fit.End.Value - inside.Value) * Math.Sign(outside.Value - fit.End.Value) > 0))
            {
                if (attempt % 3 == 0)
                    break;
                continue;
            }

            Spots.Add(fit.End);
            (inside, outside) = cutoff.Admits(fit.End) ? (fit.End, outside) : (inside, fit.End);
        }

        var kind = outside.Failed ? ProfileEnd.Unfinished : ProfileEnd.Threshold;
        Edges.Add(new Edge(Between(Crossing()), kind, inside) { IsSettled = outside.IsSettled, Outside = outside });
    }

    private void Stop(ProfileEnd kind)
    {
        if (!cutoff.Admits(here))
            return;
        bool vanished =
            HasVanished || (kind == ProfileEnd.Bound && !route.IsUnknown && Math.Abs(here.Value) < 1e-4 * route.Scale);
        Edges.Add(
            new Edge(
                kind == ProfileEnd.Open ? direction * double.PositiveInfinity
                    : vanished ? 0
                    : here.Value,
                kind,
                here
            )
        );
    }
}
