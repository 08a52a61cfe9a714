using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>Evaluates an objective at given points, with no search.</summary>
internal static class PointSums
{
    public static double[] At(FitProblem problem, double[] point, Job job) =>
        At(problem.Objective, problem.Series, 1, _ => point, job)[0];

    /// <summary>The sums at each point. The first is the loss, which is NaN where the solve failed.</summary>
    public static double[][] At(
        Objective objective,
        IReadOnlyList<IReadOnlyList<double>> data,
        int count,
        Func<int, double[]> point,
        Job job
    ) => At(objective, data, count, point, job, (sums, _) => sums);

    /// <summary>Something made, on any thread, of each point's sums and squares.</summary>
    public static T[] At<T>(
        Objective objective,
        IReadOnlyList<IReadOnlyList<double>> data,
        int count,
        Func<int, double[]> point,
        Job job,
        Func<double[], Squares, T> read
    )
    {
        var results = new T[count];
        int taken = 0;
        job.Run((count + Lanes.Count - 1) / Lanes.Count, () =>
        {
            using var arena = new Arena();
            var evaluator = new Evaluator(objective, arena);
            evaluator.SetData(data);
            for (int first; (first = Interlocked.Add(ref taken, Lanes.Count) - Lanes.Count) < count; )
            {
                int lanes = Math.Min(Lanes.Count, count - first);
                for (int lane = 0; lane < lanes; lane++)
                    evaluator.SetPoint(lane, point(first + lane));
                evaluator.Solver.Solve((1 << lanes) - 1, job.Cancellation);
                evaluator.Sum();
                for (int lane = 0; lane < lanes; lane++)
                {
                    double[] sums = new double[objective.SumCount];
                    evaluator.Read(lane, sums);
                    results[first + lane] = read(sums, evaluator.SquaresOf(lane));
                }

                job.Advance(lanes);
            }
        });
        return results;
    }
}
