using System.Diagnostics.CodeAnalysis;
using Epident.Estimation;

namespace Epident;

/// <summary>Makes synthetic data.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter.")]
[SuppressMessage("ApiDesign", "RS0027", Justification = "The overloads differ in a required parameter.")]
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
    public static Observations Synthesize(
        this Model model,
        IReadOnlyList<double> times,
        double? noise = null,
        int seed = 1,
        int replicate = 0,
        bool noiseOnIncrements = false,
        RunControl? control = null
    ) => model.Synthesize(times, Chance.None, noise, seed, replicate, noiseOnIncrements, control);

    /// <summary>The same, with chance in the outbreak itself. The noise comes on top.</summary>
    /// <param name="model">The model.</param>
    /// <param name="times">When to observe it.</param>
    /// <param name="chance">Whether to keep an outbreak that dies out early.</param>
    /// <param name="noise">A normal error's SD as a fraction of the mean. By default, each observable has the noise that the model gives it.</param>
    /// <param name="seed">Chooses the random numbers.</param>
    /// <param name="replicate">Which of that seed's data sets to make.</param>
    /// <param name="noiseOnIncrements">Add the noise to each value's rise since the time before, then sum, as running totals are reported.</param>
    /// <param name="control">Cancellation.</param>
    public static Observations Synthesize(
        this Model model,
        IReadOnlyList<double> times,
        Chance chance,
        double? noise = null,
        int seed = 1,
        int replicate = 0,
        bool noiseOnIncrements = false,
        RunControl? control = null
    ) => Make(model, times, chance, noise, seed, replicate, noiseOnIncrements, control).Data;

    internal static (Observations Data, int DiedOut) Make(
        Model model,
        IReadOnlyList<double> times,
        Chance chance,
        double? noise,
        int seed,
        int replicate,
        bool noiseOnIncrements,
        RunControl? control
    )
    {
        using var job = new Job("Making data", 1, control);
        var truth = new Truth(model, times, noise, job.Cancellation);
        var source = truth.Source(chance, seed, noiseOnIncrements, job.Cancellation);
        double[][] series = source.One(replicate, truth.Observables.Count, times.Count);
        var names = truth.Observables.Select(observable => observable.Name);
        return (new Observations(truth.Times, names.Zip(series, KeyValuePair.Create)), source.DiedOut(replicate, 1));
    }
}
