using Epident.Estimation;
using Epident.Models;

namespace Epident.Identifiability;

/// <summary>The expected information of one study design, at many points.</summary>
internal sealed class FisherBatch
{
    private readonly Truth truth;

    public FisherBatch(Truth truth)
    {
        this.truth = truth;
        if (
            truth.Observables.All(observable => observable.Noise == NoiseKind.None)
            || truth.Observables.Any(observable => observable.NoiseArgument?.IsZero == true)
        )
            throw new InputException(
                "Fisher information needs noise. Give a relative noise level above zero, such as 0.1, or a noise model in the text, such as ~ poisson."
            );
        Objective = new Objective(truth.Model, truth.Observables, truth.Reported, Loss.Likelihood, Curvature.Exact);
    }

    public Objective Objective { get; }

    /// <summary>The information at each row of these columns, or null where it cannot be computed.</summary>
    public FisherInformation?[] At(double[][] points, int count, Job job)
    {
        string[] names = [.. Objective.Unknowns.Select(unknown => unknown.Name)],
            warnings = [.. Objective.Warnings()];
        double[] Row(int row) => [.. points.Select(column => column[row])];
        return
        [
            .. PointSums
                .At(Objective, truth.Means, count, Row, job)
                .Select(
                    (sums, row) =>
                        sums[(1 + names.Length)..] is var triangle
                        && !double.IsNaN(sums[0])
                        && Array.TrueForAll(triangle, double.IsFinite)
                            ? new FisherInformation(names, Row(row), triangle, warnings)
                            : null
                ),
        ];
    }
}
