using Epident.Estimation;
using Epident.Identifiability;

namespace Epident;

/// <summary>Evaluates a loss at the model's values, and on grids through them.</summary>
public static class Scanning
{
    private const long MostPoints = 1_000_000;

    /// <summary>The log-likelihood at the model's values, with all constants. It is minus infinity if the data are impossible there.</summary>
    /// <exception cref="SolveException">The equations have no solution that far.</exception>
    public static double LogLikelihood(this Model model, Observations data, RunControl? control = null)
    {
        using var job = new Job("Log-likelihood", 1, control);
        var problem = new FitProblem(model, data, Loss.Likelihood, Curvature.None);
        double[] point = Values(problem, []);
        double loss = PointSums.At(problem, point, job)[0];
        return double.IsNaN(loss)
            ? throw new InputException(problem.Diagnose(point, job.Cancellation))
            : problem.LogLikelihood(loss, point, job.Cancellation);
    }

    /// <summary>The loss as one unknown varies, with all others at the model's values. It is far narrower than a profile wherever unknowns can make up for each other.</summary>
    /// <param name="model">The model, such as a fit's.</param>
    /// <param name="data">A series for at least one observable.</param>
    /// <param name="name">The unknown.</param>
    /// <param name="values">Its values.</param>
    /// <param name="loss">By default the likelihood, or least squares if the model has no noise.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static LossSlice Slice(
        this Model model,
        Observations data,
        string name,
        IReadOnlyList<double> values,
        Loss? loss = null,
        RunControl? control = null
    )
    {
        var problem = new FitProblem(model, data, loss ?? Loss.Likelihood, Curvature.None);
        int index = Place(problem, name, values, 1);
        using var job = new Job("Slice", values.Count, control);
        double[] start = Values(problem, [name]);
        return new LossSlice(
            name,
            [.. values],
            Losses(problem, values.Count, i => With(start, index, values[i]), job),
            problem.Objective.Loss,
            start[index]
        );
    }

    /// <summary>The loss as two unknowns vary.</summary>
    /// <param name="model">The model, such as a fit's.</param>
    /// <param name="data">A series for at least one observable.</param>
    /// <param name="x">One unknown and its values.</param>
    /// <param name="y">Another.</param>
    /// <param name="refit">Fit the other unknowns again at each point, which makes this a profile. Otherwise they keep the model's values.</param>
    /// <param name="loss">By default the likelihood, or least squares if the model has no noise.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static LossSurface Surface(
        this Model model,
        Observations data,
        (string Name, IReadOnlyList<double> Values) x,
        (string Name, IReadOnlyList<double> Values) y,
        bool refit = false,
        Loss? loss = null,
        RunControl? control = null
    )
    {
        if (x.Name == y.Name)
            throw new InputException($"A surface needs two different unknowns, not '{x.Name}' twice.");
        var problem = new FitProblem(
            model,
            data,
            loss ?? Loss.Likelihood,
            refit ? Curvature.ForSearch : Curvature.None
        );
        int across = Place(problem, x.Name, x.Values, y.Values.Count),
            up = Place(problem, y.Name, y.Values, x.Values.Count),
            width = x.Values.Count;
        using var job = new Job("Surface", refit ? y.Values.Count : width * y.Values.Count, control);
        double[] start = Values(problem, [x.Name, y.Name]);
        double[] Point(double[] from, int cell) =>
            With(With(from, across, x.Values[cell % width]), up, y.Values[cell / width]);

        double[] losses = refit
            ? new double[width * y.Values.Count]
            : Losses(problem, width * y.Values.Count, cell => Point(start, cell), job);
        IEnumerable<HeldFit> Row(int row)
        {
            double[] last = start;
            for (int cell = row * width; cell < (row + 1) * width; cell++)
            {
                HeldFit warm = new(Point(last, cell), [across, up]),
                    cold = new(Point(start, cell), [across, up]);
                yield return warm;
                yield return cold;
                var best = Spot.Better(cold.End, warm.End);
                (losses[cell], last) = (problem.WholeLoss(best.Loss), best.Point);
            }
        }

        if (refit)
            new HeldFits(problem, new QuantitySet(problem, [], null), job).Run([
                .. Enumerable.Range(0, y.Values.Count).Select(Row),
            ]);
        return new LossSurface(
            (x.Name, [.. x.Values], start[across]),
            (y.Name, [.. y.Values], start[up]),
            losses,
            problem.Objective.Loss
        );
    }

    private static double[] Losses(FitProblem problem, int count, Func<int, double[]> point, Job job) =>
        [
            .. PointSums
                .At(problem.Objective, problem.Series, count, point, job)
                .Select(sums => problem.WholeLoss(sums[0])),
        ];

    private static double[] Values(FitProblem problem, string[] varied)
    {
        double[] inputs = problem.Model.RequireValues(
            problem.Objective.Unknowns.Select(unknown => unknown.Name).Except(varied)
        );
        return [.. problem.Objective.Fitted.Select(input => inputs[input])];
    }

    private static int Place(FitProblem problem, string name, IReadOnlyList<double> values, int repeats)
    {
        var unknown = problem.Model.RequireUnknown(name);
        if (values.Count == 0 || (long)values.Count * repeats > MostPoints)
            throw new InputException(
                $"The grid must have between 1 and {MostPoints} points, not {(long)values.Count * repeats}."
            );
        foreach (double value in values)
            unknown.RequireInside(value, "a grid value");
        return problem.Objective.IndexOf(name) is >= 0 and var index
            ? index
            : throw new InputException(
                $"Nothing observed depends on '{name}', so the loss is the same at all its values."
            );
    }

    private static double[] With(double[] point, int index, double value)
    {
        double[] changed = [.. point];
        changed[index] = value;
        return changed;
    }
}
