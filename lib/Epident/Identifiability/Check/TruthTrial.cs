using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>
/// Asks of many data sets whether their profile intervals would hold the truth. One does if the best fit with the quantity at
/// its true value is within the cutoff, so no profile need be traced.
/// </summary>
internal sealed class TruthTrial
{
    // A derived quantity may miss its true value by this share of an interval, which moves the loss by about 0.001.
    private const double Slack = 0.01;

    private readonly ProfileResult profiles;
    private readonly FitProblem problem;
    private readonly QuantitySet quantities;
    private readonly ProfileOptions options;
    private readonly double[] start;
    private readonly (Route Route, double Value, double Reach)[] targets;

    /// <param name="profiles">The check's own, which give the times, the blanks and each quantity's scale.</param>
    /// <param name="truth">The model at its true values.</param>
    /// <param name="names">The quantities.</param>
    /// <param name="level">The level of the intervals.</param>
    public TruthTrial(ProfileResult profiles, Model truth, IReadOnlyList<string> names, double level)
    {
        this.profiles = profiles;
        problem = profiles.Fit.Problem.AllowingBlanks(Curvature.ForSearch);
        quantities = new QuantitySet(problem, Quantity.Read(names, problem), null);
        options = new ProfileOptions { Level = level };
        start = [.. problem.Objective.Unknowns.Select(unknown => truth[unknown.Name])];

        var usualCutoff = new Cutoff(0, profiles.Threshold);
        var values = truth.Study().Cases[0];
        (Route, double, double) Target(string name, int position)
        {
            double value = values.Truth(name);
            var route = new Route(quantities, position, value, value, usualCutoff);
            return (route, value, Slack * Math.Min(profiles[name].Interval.Width, route.Scale));
        }

        targets = [.. names.Select(Target)];
    }

    /// <summary>For each quantity, whether its interval holds the truth. Null if these data cannot be fitted.</summary>
    public bool[]? Covers(double[][] series, Job job)
    {
        foreach (var (made, given) in series.Zip(problem.Series))
        {
            foreach (int row in Enumerable.Range(0, made.Length).Where(row => double.IsNaN(given[row])))
                made[row] = double.NaN;
        }

        HeldFit[] held = [.. targets.Select(target => target.Route.Fit(target.Value, start, target.Reach))];
        HeldFit[] all = [new HeldFit(start, []), .. held];
        var fits = new HeldFits(problem, quantities, job) { Series = series, Accuracy = profiles.Fit.Pace.Fine };
        fits.Run([.. all.Select(fit => new[] { fit })]);

        var best = all.Select(fit => fit.End).Aggregate(Spot.Better);
        if (best.Failed)
            return null;
        var cutoff = Cutoff.For(problem, best.Loss, options);
        return Array.ConvertAll(held, fit => cutoff.Admits(fit.End));
    }
}
