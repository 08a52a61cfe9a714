using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>Traces profiles from a fit's optimum, looks for the branches that those miss, and starts again if it finds a better optimum.</summary>
internal sealed class ProfileSearch
{
    private const int MostRestarts = 8,
        MostBranches = 24,
        MostOptima = 200,
        MostChallengers = 8,
        ChallengerPatience = 30;

    // A rough search that ends more than this many rises above the optimum cannot come down to the cutoff by being refined.
    private const double WorthRefining = 3;

    private readonly ProfileOptions options;
    private readonly bool endsOnly;
    private readonly Job job;
    private readonly HeldFits fits;
    private readonly List<Spot> optima = [];
    private Scouting pace;

    public ProfileSearch(
        FitResult fit,
        Func<FitProblem, List<Quantity>> quantities,
        ProfileOptions options,
        bool endsOnly,
        Job job
    )
    {
        Fitting.CheckStarts(options.Starts, 0);
        (Fit, this.options, this.endsOnly, this.job) = (fit, options, endsOnly, job);
        Problem = fit.Problem.WithSlopes();
        if (Problem.Objective.Fitted.Length == 0)
            throw new InputException(
                "Nothing observed depends on an unknown, so there is nothing to profile. Declare one with param."
            );
        Quantities = new QuantitySet(Problem, quantities(Problem), options.Horizon);
        Cutoff = Cutoff.For(Problem, fit.LossValue - Problem.WholeLoss(0), options);
        fits = new HeldFits(Problem, Quantities, job) { Accuracy = fit.Pace.Fine with { MostSteps = 0 } };
        pace = fit.Pace;
        CheckGrid();
    }

    public FitProblem Problem { get; }

    /// <summary>If set, only this part's quantities are traced, and only the memory has a meaning afterwards.</summary>
    public Part? Part { get; init; }

    /// <summary>Filled if this is one part of a profile, and consulted if it is their merge.</summary>
    public HeldFitMemory? Memory
    {
        get => fits.Memory;
        init => fits.Memory = value;
    }

    public QuantitySet Quantities { get; }

    public FitResult Fit { get; private set; }

    public Cutoff Cutoff { get; private set; }

    /// <summary>One for each quantity, or null where it has no estimate.</summary>
    public Trace?[] Traces { get; private set; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Those of the warnings that put every interval in question.</summary>
    public List<string> Doubts { get; } = [];

    /// <summary>About how many errands a quantity takes, for the progress bar.</summary>
    public static int Errands(ProfileOptions options) => 2 + (2 * Challengers(options));

    public void Run()
    {
        var first = Fit;
        Explore();
        if (FloorMatters())
        {
            fits.Accuracy = Solvers.Accuracy.Full;
            pace = Scouting.Within(pace.Rough.MostSteps, fits.Accuracy);
            optima.Clear();
            Explore();
        }

        if (Fit != first)
            Warnings.Add(
                $"A better optimum turned up, with a loss lower by {Words.Number(first.LossValue - Fit.LossValue)}, and the profiles start from there: {Fit.Optima[0].Point}."
            );
        if (Traces.Any(trace => trace?.Spots.Any(Cutoff.IsBeatenBy) == true))
            Doubts.Add(
                "The loss keeps falling, so there may be no optimum and the intervals mean little. Tighten the bounds, or fix an unknown."
            );
        Warnings.AddRange(Doubts);
        if (Cutoff.IsFloor)
            Warnings.Add(
                "The model fits these data exactly, so the intervals show only the solver's precision. Give a noise model or a threshold."
            );
        Warnings.AddRange(fits.Failures.Warnings());
        var forecasts = Quantities
            .Quantities.Where(quantity => quantity.IsPeak || quantity.Kind == QuantityKind.Prediction)
            .ToList();
        double farthest = forecasts
            .Select(quantity => quantity.IsPeak ? Quantities.Horizon : quantity.Time)
            .DefaultIfEmpty()
            .Max();
        Warnings.AddRange(
            Problem.Model.Definition.BeyondForcings(forecasts.Select(quantity => quantity.Value), farthest)
        );
    }

    private static int Challengers(ProfileOptions options) => Math.Min(options.Starts, MostChallengers);

    private int ShortPatience => ChallengerPatience + (4 * Problem.Objective.Fitted.Length);

    private Scouting FromAfar => pace with { WorthRefining = Cutoff.Lowest + (WorthRefining * Cutoff.Rise) };

    private void Explore()
    {
        if (LookForOptima() is { } optimum)
            Refit(optimum);
        for (int restarts = 0; TraceAll(mayRestart: restarts < MostRestarts) is { } better; restarts++)
            Refit(better);
    }

    /// <summary>Whether any interval's end has another loss at full accuracy.</summary>
    private bool FloorMatters()
    {
        if (fits.Accuracy.Floor == 0)
            return false;
        var edges = Traces
            .OfType<Trace>()
            .SelectMany(trace => trace.Pieces())
            .SelectMany(piece => new[] { piece.Low, piece.High });
        List<Spot> ends =
        [
            .. edges
                .Where(edge => edge.Kind == ProfileEnd.Threshold)
                .SelectMany(edge => new[] { edge.Nearest, edge.Outside! }),
        ];
        double[][] sums = PointSums.At(Problem.Objective, Problem.Series, ends.Count, end => ends[end].Point, job);
        return ends.Zip(sums)
            .Any(pair =>
                Math.Abs(pair.First.Loss - pair.Second[0])
                > Cutoff.NotableShare * Math.Max(Cutoff.Rise, pair.First.Loss - Cutoff.Lowest)
            );
    }

    private void CheckGrid()
    {
        foreach (var (name, values) in options.Grid)
        {
            var quantity = Quantities.Quantities.FirstOrDefault(quantity => quantity.Name == name)
                ?? throw new InputException(
                    $"There is a grid for '{name}', which is not being profiled. {Spelling.Hint(name, Quantities.Quantities.Select(other => other.Name))}"
                );
            if (values.Count is 0 or > 100_000)
                throw new InputException(
                    $"The grid for '{name}' must have between 1 and 100000 values, not {values.Count}."
                );
            foreach (double value in values)
                new Unknown(name, null, quantity.Bounds.Low, quantity.Bounds.High).RequireInside(value, "a grid value");
        }
    }

    /// <summary>Searches on from the fit's optima and from new starts. Returns a spot that beats the fit, if there is one.</summary>
    private Spot? LookForOptima()
    {
        var known = Fit
            .Optima.Take(options.Starts == 0 ? 1 : MostOptima)
            .Where(optimum => optimum.Point.Stop != StopReason.GivenUp)
            .Select(optimum => optimum.Point.Values.Values.ToArray());
        var fresh = Enumerable
            .Range(Fit.Searches.Count, Math.Max(options.Starts - Fit.Searches.Count, 0))
            .Select(RandomStart);

        // The fit has been to these ends already. One that was still creeping along a ridge would only go on doing so.
        List<HeldFit> searches =
        [
            .. known.Select(
                (start, number) =>
                    number == 0
                        ? new HeldFit(start, [])
                        : new HeldFit(start, []) { Scouting = FromAfar, Patience = ShortPatience }
            ),
            .. fresh.Select(start => new HeldFit(start, []) { Scouting = FromAfar }),
        ];
        fits.Run(searches.ConvertAll(search => new[] { search }));
        var ends = searches.Select(search => search.End).Where(end => !end.Failed).OrderBy(end => end.Loss).ToList();
        optima.AddRange(ends.Take(MostOptima));
        return ends.Find(Cutoff.IsBeatenBy);
    }

    private double[] RandomStart(int number) => StartingPoints.At(Problem.Objective.Unknowns, options.Seed, number);

    private void Refit(Spot better)
    {
        List<double[]> starts =
        [
            better.Point,
            .. Fit
                .Searches.Where(start => double.IsFinite(start.Loss) && start.Stop != StopReason.GivenUp)
                .Select(start => start.Values.Values.ToArray()),
        ];
        Fit = Fitting.Finish(
            Problem,
            new MultiStart(Problem, Optimizer.LevenbergMarquardt, starts.Count, start => starts[(int)start])
            {
                Settings = Fit.Settings,
            },
            job
        );
        Cutoff = Cutoff.For(Problem, Fit.LossValue - Problem.WholeLoss(0), options);
    }

    /// <summary>Returns a spot that beats the fit, if one turns up.</summary>
    private Spot? TraceAll(bool mayRestart)
    {
        double[] inside = OffBounds();
        double[][][] values = Quantities.At(
            [
                Fit.Point,
                inside,
                StartingPoints.Usual(Problem.Objective.Unknowns),
                .. optima.Select(optimum => optimum.Point),
            ],
            job.Cancellation
        );
        Trace? NewTrace(int position)
        {
            double estimate = values[0][position][0];
            var best = double.IsFinite(estimate)
                ? new Spot(estimate, Cutoff.Lowest, Fit.Point)
                : new Spot(values[1][position][0], Cutoff.Lowest, inside);
            bool hasRunOff = double.IsInfinity(estimate) || Fit.Runaways.Contains(Quantities.Quantities[position].Name);
            return double.IsFinite(best.Value)
                ? new Trace(
                    new Route(Quantities, position, best.Value, values[2][position][0], Cutoff)
                    {
                        HasRunOff = hasRunOff,
                    },
                    best,
                    endsOnly
                )
                {
                    Estimate = estimate,
                }
                : null;
        }

        Traces =
        [
            .. Quantities.Quantities.Select((_, position) => Part?.Has(position) == false ? null : NewTrace(position)),
        ];
        var leads = Traces
            .Index()
            .Where(entry => entry.Item is not null)
            .ToDictionary(
                entry => entry.Item!,
                entry =>
                    optima
                        .Select((optimum, i) => optimum with { Value = values[i + 3][entry.Index][0] })
                        .Prepend(entry.Item!.Best)
                        .ToList()
            );
        var challenged = new HashSet<Edge>(ReferenceEqualityComparer.Instance);

        fits.Run([
            .. leads.Keys.SelectMany(trace =>
                options
                    .Grid.Where(grid => grid.Name == trace.Route.Quantity.Name)
                    .TakeLast(1)
                    .SelectMany(grid => GridWalk.Errands(trace, grid.Values, OtherStarts()))
            ),
        ]);
        foreach (var (trace, spots) in leads)
            spots.AddRange(trace.Grid ?? []);

        while (true)
        {
            if (
                mayRestart
                && leads
                    .SelectMany(entry => entry.Key.Spots.Concat(entry.Value))
                    .Where(Cutoff.IsBeatenBy)
                    .MinBy(spot => spot.Loss)
                    is { } better
            )
                return better;
            var walks = leads
                .Where(entry => entry.Key.Branches < MostBranches)
                .SelectMany(entry => NextBranch(entry.Key, entry.Value))
                .ToList();
            if (walks.Count > 0)
                fits.Run(walks);
            else if (!ChallengeEdges(leads, challenged))
                return null;
        }
    }

    // With gamma on its bound of zero, beta/gamma has no value to start from. It has one a hair inside.
    private double[] OffBounds()
    {
        const double Hair = 1e-5;
        double[] point = Fit.Point;
        foreach (var (i, unknown) in Problem.Objective.Unknowns.Index())
        {
            double hair = Hair * Math.Min(unknown.Upper - unknown.Lower, unknown.Typical);
            if (point[i] == unknown.Lower)
                point[i] += hair;
            else if (point[i] == unknown.Upper)
                point[i] -= hair;
        }

        return point;
    }

    private static IEnumerable<HeldFit>[] NextBranch(Trace trace, List<Spot> leads)
    {
        int next = trace.Branches == 0 ? 0 : leads.FindIndex(trace.Misses);
        var walks = next < 0 ? [] : trace.Branch(leads[next]);
        leads.RemoveRange(0, next < 0 ? leads.Count : next + 1);
        return walks;
    }

    private IEnumerable<double[]> OtherStarts() => Enumerable.Range(1, Challengers(options)).Select(RandomStart);

    // From a wild start a forecast is wrong by many powers of ten, and slow to solve. These starts fit the data already.
    private IEnumerable<double[]> Extremes(IEnumerable<Trace> traces)
    {
        var admitted = traces
            .SelectMany(trace => trace.Spots)
            .Concat(optima)
            .Where(Cutoff.Admits)
            .Select(spot => spot.Point)
            .ToList();
        return Enumerable
            .Range(0, Fit.Point.Length)
            .SelectMany(i => new[] { admitted.MinBy(point => point[i])!, admitted.MaxBy(point => point[i])! })
            .Distinct()
            .Take(Challengers(options));
    }

    // A walk follows one valley. Another may be lower at the same value, and would carry the interval further.
    private bool ChallengeEdges(Dictionary<Trace, List<Spot>> leads, HashSet<Edge> challenged)
    {
        var extremes = new Lazy<List<double[]>>(() => [.. Extremes(leads.Keys)]);
        List<(Trace Trace, HeldFit Fit)> challenges = [];
        foreach (var trace in leads.Keys)
        {
            bool needsNoSolve = trace.Route.Quantity.Kind is QuantityKind.Unknown or QuantityKind.Expression;
            foreach (var (value, reach) in Targets(trace, challenged))
            {
                var starts = needsNoSolve ? OtherStarts() : extremes.Value;
                challenges.AddRange(starts.Select(start => (trace, trace.Route.Fit(value, start, reach))));
            }
        }

        foreach (var (_, fit) in challenges)
        {
            fit.Patience = ShortPatience;
            fit.Scouting = FromAfar;
        }
        fits.Run(challenges.ConvertAll(challenge => new[] { challenge.Fit }));
        foreach (var (trace, fit) in challenges.OrderBy(challenge => challenge.Fit.End.Loss))
            leads[trace].Add(fit.End);
        return challenges.Count > 0;
    }

    /// <summary>For each end that is new, the value to challenge it at, and how closely to aim for that.</summary>
    private static IEnumerable<(double Value, double Reach)> Targets(Trace trace, HashSet<Edge> challenged)
    {
        const double Aim = 0.1;
        const double Beyond = 0.25;
        var route = trace.Route;
        foreach (var (low, high) in trace.Pieces())
        {
            foreach (var (edge, direction) in new[] { (low, -1), (high, 1) })
            {
                if (!challenged.Add(edge))
                    continue;

                double size = route.Axis.Stretch(edge.Value);
                if (edge.Kind == ProfileEnd.Threshold)
                    yield return (edge.Value, Aim * Math.Min(high.Value - low.Value, size));

                // A formula can stop moving at a freak point, as beta/gamma does where both have vanished, and not only at its limit.
                if (edge.Kind == ProfileEnd.Bound && route.Quantity.Kind == QuantityKind.Expression)
                    yield return (edge.Value + (direction * Beyond * size), Aim * Beyond * size);
            }
        }
    }
}
