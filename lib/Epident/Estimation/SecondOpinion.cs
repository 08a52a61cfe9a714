namespace Epident.Estimation;

/// <summary>Looks beyond a fit that had too few starts to look for itself, if it shows signs of having stopped in the wrong valley.</summary>
internal static class SecondOpinion
{
    /// <summary>Two of each style of start. A fit with as many has had its second opinion.</summary>
    public const int Starts = 8;

    // The rise that ends a 95% interval, and for a sum of squares a share that no interval of more than a few points spans.
    private const double NotableGain = 1.92;
    private const double NotableShare = 0.5;

    /// <summary>Null for a fit that needs none.</summary>
    public static long? SeedFor(int starts, int seed) => starts < Starts ? seed : null;

    /// <summary>A warning that names far better values, if there are any.</summary>
    public static string? On(FitProblem problem, double loss, long seed, Job job)
    {
        var unknowns = problem.Objective.Unknowns;
        var search = new MultiStart(problem.WithSlopes(), Optimizer.LevenbergMarquardt, Starts, start =>
            StartingPoints.Natural(unknowns, seed, start)
        )
        {
            AreGuesses = true,
        };
        search.Run(job);
        double lowest = search.Table.Losses.Where(double.IsFinite).DefaultIfEmpty(loss).Min();
        double notable = problem.Objective.Loss.IsLogDensity ? NotableGain : NotableShare * loss;
        if (!(loss - lowest > notable))
            return null;

        int best = Array.IndexOf(search.Table.Losses, lowest);
        var values = unknowns.Select((unknown, i) => $"{unknown.Name} = {Words.Number(search.Table.Values[i][best])}");
        return $"This is only a local optimum: the loss falls from {Words.Number(problem.WholeLoss(loss))} to "
            + $"{Words.Number(problem.WholeLoss(lowest))} at {string.Join(", ", values)}. Start from there, or use more starts.";
    }
}
