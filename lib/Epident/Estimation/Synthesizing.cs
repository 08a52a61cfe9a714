using Epident.Estimation;
using Epident.Solvers;

namespace Epident;

/// <summary>Makes synthetic data.</summary>
public static class Synthesizing
{
    /// <summary>One noisy data set from the model at its own values. It is the one that a Monte Carlo study fits under the same seed and replicate.</summary>
    /// <param name="model">The model.</param>
    /// <param name="times">When to observe it.</param>
    /// <param name="noise">A normal error's SD as a fraction of the mean. By default, each observable has the noise that the model gives it.</param>
    /// <param name="seed">Chooses the random numbers.</param>
    /// <param name="replicate">Which of that seed's data sets to make.</param>
    /// <param name="noiseOnIncrements">Add the noise to each value's rise since the time before, then sum, as running totals are reported.</param>
    /// <param name="control">Cancellation.</param>
    public static unsafe Observations Synthesize(
        this Model model,
        IReadOnlyList<double> times,
        double? noise = null,
        int seed = 1,
        int replicate = 0,
        bool noiseOnIncrements = false,
        RunControl? control = null
    )
    {
        using var job = new Job("Making data", 1, control);
        using var arena = new Arena();
        var truth = new Truth(model, times, noise, job.Cancellation);
        int count = truth.Observables.Count;
        double* data = arena.Vectors((long)times.Count * count);
        truth.Noise(seed, noiseOnIncrements).Fill(data, replicate);
        return new Observations(
            truth.Times,
            [
                .. truth.Observables.Select(
                    (observable, index) =>
                        KeyValuePair.Create(
                            observable.Name,
                            Enumerable
                                .Range(0, times.Count)
                                .Select(row => data[(((long)row * count) + index) * Lanes.Count])
                                .ToArray()
                        )
                ),
            ]
        );
    }
}
