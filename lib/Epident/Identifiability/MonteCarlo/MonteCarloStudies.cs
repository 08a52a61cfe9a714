using System.Diagnostics.CodeAnalysis;
using Epident.Identifiability;

namespace Epident;

/// <summary>Asks how well a model's values can be recovered from noisy data of its own making.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter.")]
[SuppressMessage("ApiDesign", "RS0027", Justification = "The overloads differ in a required parameter.")]
public static class MonteCarloStudies
{
    /// <summary>Makes many noisy data sets at the model's values, and fits each one starting from those values.</summary>
    /// <param name="model">The model, whose values are the truth.</param>
    /// <param name="times">When it is observed.</param>
    /// <param name="noise">A normal error's SD as a fraction of the mean. By default, each observable has the noise that the model gives it.</param>
    /// <param name="replicates">How many data sets.</param>
    /// <param name="seed">Chooses the noise. A data set depends on the seed and its replicate number alone.</param>
    /// <param name="loss">By default <see cref="Loss.Relative"/> if <paramref name="noise"/> is given, and otherwise the likelihood.</param>
    /// <param name="optimizer">How to search.</param>
    /// <param name="noiseOnIncrements">Add the noise to each value's rise since the time before, then sum, as running totals are reported.</param>
    /// <param name="firstReplicate">The number of the first data set, for splitting a study between machines.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static MonteCarloResult MonteCarlo(
        this Model model,
        IReadOnlyList<double> times,
        double? noise = null,
        int replicates = 1000,
        int seed = 1,
        Loss? loss = null,
        Optimizer optimizer = Optimizer.LevenbergMarquardt,
        bool noiseOnIncrements = false,
        int firstReplicate = 0,
        RunControl? control = null
    ) =>
        model.MonteCarlo(
            times,
            Chance.None,
            noise,
            replicates,
            seed,
            loss,
            optimizer,
            noiseOnIncrements,
            firstReplicate,
            control
        );

    /// <summary>The same, with an outbreak of its own behind each data set. The fits still use the differential equations.</summary>
    /// <param name="model">The model, whose values are the truth.</param>
    /// <param name="times">When it is observed.</param>
    /// <param name="chance">Whether to keep the outbreaks that die out early.</param>
    /// <param name="noise">A normal error's SD as a fraction of the mean. By default, each observable has the noise that the model gives it.</param>
    /// <param name="replicates">How many data sets.</param>
    /// <param name="seed">Chooses the noise. A data set depends on the seed and its replicate number alone.</param>
    /// <param name="loss">By default <see cref="Loss.Relative"/> if <paramref name="noise"/> is given, and otherwise the likelihood.</param>
    /// <param name="optimizer">How to search.</param>
    /// <param name="noiseOnIncrements">Add the noise to each value's rise since the time before, then sum, as running totals are reported.</param>
    /// <param name="firstReplicate">The number of the first data set, for splitting a study between machines.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static MonteCarloResult MonteCarlo(
        this Model model,
        IReadOnlyList<double> times,
        Chance chance,
        double? noise = null,
        int replicates = 1000,
        int seed = 1,
        Loss? loss = null,
        Optimizer optimizer = Optimizer.LevenbergMarquardt,
        bool noiseOnIncrements = false,
        int firstReplicate = 0,
        RunControl? control = null
    )
    {
        var options = new MonteCarloOptions(times, replicates, seed)
        {
            Noise = noise,
            Loss = loss,
            Optimizer = optimizer,
            NoiseOnIncrements = noiseOnIncrements,
            FirstReplicate = firstReplicate,
            Chance = chance,
        };
        return MonteCarloRun.Whole(model, options, control);
    }
}
