namespace Epident.Estimation;

/// <summary>Finds where chains should start: around the best fit, the places that the user names, and other searches' ends that fit nearly as well.</summary>
internal sealed class ChainStarts
{
    private const int MostCandidates = 200,
        Attempts = 40;

    // A summit this much lower holds under 1% of the mass, unless it is far wider. Summits within three SDs are one.
    private const double NearlyAsGood = 5,
        Apart = 9;

    private readonly FitProblem problem;
    private readonly Job job;

    public ChainStarts(
        FitResult fit,
        FitProblem problem,
        IEnumerable<IReadOnlyDictionary<string, double>> named,
        int chains,
        Job job
    )
    {
        (this.problem, this.job) = (problem, job);
        Axes = [.. problem.Objective.Unknowns.Select(unknown => new SamplingAxis(unknown))];
        double[] PointOf(IReadOnlyDictionary<string, double> values) =>
            [.. Axes.Select(axis => values.GetValueOrDefault(axis.Unknown.Name, fit[axis.Unknown.Name]))];

        var byPlace = named
            .Index()
            .ToLookup(start => IsInside(start.Item, start.Index, fit), start => PointOf(start.Item));
        List<double[]> wanted = [PointOf(fit.Estimates), .. byPlace[true]];
        var others = fit
            .Searches.Where(end => double.IsFinite(end.Loss))
            .OrderBy(end => end.Loss)
            .Take(MostCandidates)
            .Select(end => PointOf(end.Values));
        var candidates = SummitsAt([.. wanted, .. BestInside([.. byPlace[false]]), .. others]);
        if (candidates[0] is not { } best)
            throw new InputException(
                $"The posterior cannot be computed at the fit's estimates. {problem.Diagnose(wanted[0], job.Cancellation)}"
            );
        if (candidates.Take(wanted.Count).Contains(null))
            Warnings.Add("The posterior is zero at a place where chains were asked to start, so none started there.");

        foreach (var (index, summit) in candidates.Index())
        {
            if (
                summit is not null
                && (index < wanted.Count || summit.Top.Score.Loss <= best.Top.Score.Loss + NearlyAsGood)
                && Summits.TrueForAll(known => known.Separation(summit) > Apart)
            )
                Summits.Add(summit);
        }

        Summits = [.. Summits.Take(chains)];
    }

    public SamplingAxis[] Axes { get; }

    public List<Summit> Summits { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>A point for each key, around each summit in turn. They spread twice as widely as the posterior, or as far as still fits.</summary>
    public ScoredPoint[] Scatter(IReadOnlyList<ulong> keys)
    {
        var randoms = keys.Select(key => new KeyedRandom(key)).ToList();
        var points = new ScoredPoint?[keys.Count];
        Summit Home(int chain) => Summits[chain % Summits.Count];
        for (int attempt = 0; attempt < Attempts && points.Contains(null); attempt++)
        {
            int[] waiting = [.. Enumerable.Range(0, keys.Count).Where(chain => points[chain] is null)];
            double[][] trials =
            [
                .. waiting.Select(chain => Home(chain).Scatter(2 * Math.Pow(0.6, attempt), randoms[chain])),
            ];
            foreach (var (chain, trial, (_, score)) in waiting.Zip(trials, Evaluate(problem, trials)))
            {
                if (double.IsFinite(score.Loss) && score.Loss <= Home(chain).Top.Score.Loss + 10 + (3 * Axes.Length))
                    points[chain] = new(trial, score);
            }
        }

        return [.. points.Select((point, chain) => point ?? Home(chain).Top)];
    }

    private bool IsInside(IReadOnlyDictionary<string, double> values, int index, FitResult fit)
    {
        foreach (string name in values.Keys)
            fit.Estimates.Named(name, "unknown");
        var outside = Axes.Select(axis => axis.Unknown)
            .FirstOrDefault(unknown =>
                values.TryGetValue(unknown.Name, out double value)
                && !(value >= unknown.Lower && value <= unknown.Upper)
            );
        if (outside is not null)
            Warnings.Add(
                FormattableString.Invariant(
                    $"Start {index + 1} has {outside.Name} = {Words.Number(values[outside.Name], 6)}, outside its bounds. The nearest best fit inside them stands in, if it is nearly as good."
                )
            );
        return outside is null;
    }

    // A twin just beyond a bound can still have much of its mass inside.
    private IEnumerable<double[]> BestInside(double[][] points)
    {
        double[] Clamped(long start) =>
            [.. points[start].Zip(Axes, (value, axis) => Math.Clamp(value, axis.Unknown.Lower, axis.Unknown.Upper))];
        var search = new MultiStart(
            problem.With(Curvature.ForSearch),
            Optimizer.LevenbergMarquardt,
            points.Length,
            Clamped
        );
        search.Run(job);
        return Enumerable
            .Range(0, points.Length)
            .Where(start => search.Table.Stops[start] != StopReason.Failed)
            .Select(start => Array.ConvertAll(search.Table.Values, column => column[start]));
    }

    private (double[] Sums, Score Score)[] Evaluate(FitProblem under, double[][] points) =>
        PointSums.At(
            under.Objective,
            under.Series,
            points.Length,
            index => points[index],
            job,
            (sums, squares) => (sums, new Score(sums[0], squares))
        );

    private Summit?[] SummitsAt(double[][] points)
    {
        var withSlopes = problem.With(Curvature.ForSearch);
        foreach (var (point, (sums, _)) in points.Zip(Evaluate(withSlopes, points)))
            StepOffBounds(point, sums);
        return
        [
            .. points.Zip(Evaluate(withSlopes, points), (point, found) =>
                double.IsFinite(found.Score.Loss)
                    ? new Summit(Axes, new(point, found.Score), found.Sums.AsSpan(1 + Axes.Length))
                    : null
            ),
        ];
    }

    // A bound of zero lies infinitely far off on a log scale. The point moves in about as far as costs a tenth of a unit of loss.
    private void StepOffBounds(double[] point, double[] sums)
    {
        for (int i = 0, size = point.Length; i < size; i++)
        {
            var unknown = Axes[i].Unknown;
            double most = Math.Min(0.01 * (unknown.Upper - unknown.Lower), Math.Max(Math.Abs(point[i]), 1));
            double steepness = Math.Abs(sums[1 + i]) + Math.Sqrt(sums[1 + size + (i * (i + 3) / 2)]);
            double margin = double.IsFinite(steepness)
                ? Math.Min(most, 0.1 / steepness)
                : 1e-6 * (point[i] == 0 ? most : Math.Min(most, Math.Abs(point[i])));
            point[i] = Math.Clamp(
                Math.Clamp(point[i], -SamplingAxis.Farthest / 10, SamplingAxis.Farthest / 10),
                unknown.Lower + margin,
                unknown.Upper - margin
            );
        }
    }
}
