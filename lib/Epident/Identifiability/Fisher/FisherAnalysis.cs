using Epident.Estimation;
using Epident.Identifiability;

namespace Epident;

/// <summary>Asks how much observations, planned or made, say about a model's unknowns, near their values.</summary>
public static class FisherAnalysis
{
    /// <summary>The expected Fisher information at the model's values, with the standard errors and correlations that it implies.</summary>
    /// <param name="model">The model.</param>
    /// <param name="times">When it is observed.</param>
    /// <param name="noise">A normal error's SD as a fraction of the mean. By default, each observable has the noise that the model gives it.</param>
    /// <param name="control">Cancellation.</param>
    public static FisherInformation Fisher(
        this Model model,
        IReadOnlyList<double> times,
        double? noise = null,
        RunControl? control = null
    )
    {
        using var job = new Job("Fisher information", 1, control);
        var batch = new FisherBatch(new Truth(model, times, noise, job.Cancellation));
        return batch.At([.. batch.Objective.Fitted.Select(input => new[] { batch.Objective.Inputs[input] })], 1, job)[0]
            ?? throw new InputException(
                "The Fisher information is not finite at these values. Look for a mean that the noise model does not allow, or a root of zero."
            );
    }

    /// <summary>Wald intervals, from the expected information at a fit.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="quantities">Anything that can be profiled. By default, every unknown and derived quantity.</param>
    /// <param name="level">The confidence level.</param>
    /// <param name="control">Cancellation.</param>
    public static WaldResult Wald(
        this FitResult fit,
        IReadOnlyList<string>? quantities = null,
        double level = 0.95,
        RunControl? control = null
    )
    {
        Levels.Check(level);
        using var job = new Job("Wald intervals", 1, control);
        var problem = fit.Problem.With(Curvature.Exact);
        int size = problem.Objective.Fitted.Length;
        if (size == 0)
            throw new InputException(
                "Nothing observed depends on an unknown, so there is nothing to estimate. Declare one with param."
            );
        double[] triangle = PointSums.At(problem, fit.Point, job)[(1 + size)..];
        if (!Array.TrueForAll(triangle, double.IsFinite))
            throw new InputException(
                "The information is not finite at this fit, so it has no Wald intervals. Use profiles."
            );

        // The curvature of a sum of squares is the information times twice the noise's variance.
        int? spare = fit.Loss.IsLogDensity ? null : Cutoff.SpareData(problem);
        double scale = 2 * fit.LossValue / spare ?? 1;
        var set = new QuantitySet(problem, Quantity.Read(quantities ?? [], problem), null);
        double[][] values = set.At([fit.Point], job.Cancellation)[0];
        double[] errors =
        [
            .. Covariance
                .Variances(triangle, size, values.Select(value => value[1..]))
                .Select(variance => double.IsFinite(variance) ? Math.Sqrt(scale * variance) : double.PositiveInfinity),
        ];
        return new WaldResult(
            [.. set.Quantities.Select(quantity => quantity.Name)],
            [.. values.Select(value => value[0])],
            errors,
            spare is { } freedom ? Levels.StudentReach(level, freedom) : Levels.NormalReach(level),
            fit.Warnings
        );
    }
}
