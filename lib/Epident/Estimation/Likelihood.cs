using Epident.Estimation;

namespace Epident;

/// <summary>Scores a model's own values against data.</summary>
public static class Likelihood
{
    /// <summary>The log-likelihood at the model's values, with all constants. Without noise, it is that of normal errors with the SD that fits best.</summary>
    /// <exception cref="InputException">A value is missing, or the data cannot happen at these values.</exception>
    public static double LogLikelihood(this Model model, Observations data) => Of(model, data).Value;

    internal static (double Value, FitProblem Problem) Of(Model model, Observations data)
    {
        ArgumentNullException.ThrowIfNull(data);
        using var job = new Job("Likelihood", 1, null);
        var problem = new FitProblem(model, data, Loss.BareLikelihood, Curvature.None);
        var unknowns = problem.Objective.Unknowns;
        model.RequireValues(unknowns.Select(unknown => unknown.Name));
        double[] point = [.. unknowns.Select(unknown => unknown.Value!.Value)];
        double loss = PointSums.At(problem, point, job)[0];
        return double.IsFinite(loss)
            ? (problem.LogLikelihood(loss, point, job.Cancellation), problem)
            : throw new InputException(
                $"The data have no likelihood at the model's values. {problem.Diagnose(point, job.Cancellation)}"
            );
    }
}
