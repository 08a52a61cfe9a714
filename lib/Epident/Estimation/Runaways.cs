namespace Epident.Estimation;

/// <summary>Finds the unknowns whose estimates are large only because the search had to stop somewhere.</summary>
internal static class Runaways
{
    // A rate in exp(−rate × t) stops mattering, and so stops its search, at a few dozen times its typical size.
    private const double Suspicious = 20;
    private const double Further = 10;

    // An unknown that grows by that factor too, give or take this share, keeps in step.
    private const double InStep = 0.5;

    /// <summary>
    /// An unknown has run off if it fits as well ten times further out, but not back at its typical size. The others are
    /// fitted again each time, since rates often run off together while their ratio stays put.
    /// </summary>
    public static List<string> Find(FitProblem problem, double[] point, double loss, Job job)
    {
        var unknowns = problem.Objective.Unknowns;
        List<int> suspects = [.. Enumerable.Range(0, point.Length).Where(i => IsSuspect(unknowns[i], point[i]))];
        if (suspects.Count == 0)
            return [];

        List<(int Held, bool IsOutward, double[] Start)> trials = [];
        foreach (int held in suspects)
        {
            double back = unknowns[held].Typical / Math.Abs(point[held]);
            trials.Add((held, true, Scaled([held], Further)));
            trials.Add((held, true, Scaled(suspects, Further)));
            trials.Add((held, false, Scaled([held], back)));
            trials.Add((held, false, Scaled(suspects, back)));
        }

        var withSlopes = problem.WithSlopes();
        var search = new MultiStart(withSlopes, Optimizer.LevenbergMarquardt, trials.Count, i => trials[(int)i].Start)
        {
            Held = i => trials[(int)i].Held,
        };
        search.Run(job);
        var asGood = Enumerable.Range(0, trials.Count).Where(i => FitsAsWell(search.Table.Losses[i])).ToList();
        var onRidge = asGood.Where(i => !trials[i].IsOutward).Select(i => trials[i].Held).ToHashSet();
        var escapes = asGood.FindAll(i => !onRidge.Contains(trials[i].Held));
        return
        [
            .. unknowns
                .Where((_, j) => escapes.Exists(i => trials[i].Held == j) || IsCarriedAlong(j))
                .Select(unknown => unknown.Name),
        ];

        // A partner may be short of suspicion itself, as the slower of two rates is.
        bool IsCarriedAlong(int unknown) =>
            !suspects.Contains(unknown)
            && escapes.Exists(i =>
                Math.Abs((search.Table.Values[unknown][i] / (Further * point[unknown])) - 1) < InStep
            );

        double[] Scaled(List<int> moved, double factor) =>
            [
                .. point.Select(
                    (value, i) =>
                        moved.Contains(i) ? Math.Clamp(factor * value, unknowns[i].Lower, unknowns[i].Upper) : value
                ),
            ];

        bool FitsAsWell(double other) =>
            other <= loss || problem.SameLoss(problem.WholeLoss(other), problem.WholeLoss(loss));
    }

    public static string Warning(IReadOnlyList<string> names) =>
        names is [var only]
            ? $"No finite optimum: any larger {only} fits as well, so that estimate means only \"very large\". "
                + "Give it an upper bound, or simplify the model."
            : $"No finite optimum: {Words.List(names)} run off together, and any larger values fit as well, so those "
                + "estimates mean only \"very large\". Fix or bound one of them, or simplify the model.";

    private static bool IsSuspect(Unknown unknown, double value)
    {
        bool hasRoom = Further * value >= unknown.Lower && Further * value <= unknown.Upper;
        return hasRoom && Math.Abs(value) > Suspicious * unknown.Typical;
    }
}
