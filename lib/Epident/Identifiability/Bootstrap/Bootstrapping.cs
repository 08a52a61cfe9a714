using System.Diagnostics.CodeAnalysis;
using Epident.Identifiability;

namespace Epident;

/// <summary>Asks how a fit's estimates would vary if the outbreak were observed again.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required parameter.")]
[SuppressMessage("ApiDesign", "RS0027", Justification = "The overloads differ in a required parameter.")]
public static class Bootstrapping
{
    /// <summary>The parametric bootstrap: makes new data around the fitted model, with the same times and gaps, and fits each set under the same loss.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="replicates">How many data sets.</param>
    /// <param name="starts">How many searches for each: one from the fit's estimates, and the others at random within the bounds.</param>
    /// <param name="noise">
    /// As in the model language, such as <c>relative(0.05)</c> or <c>poisson</c>. By default the model's own, at the estimates,
    /// or else the noise that the loss implies, as large as the residuals.
    /// </param>
    /// <param name="level">The share of the estimates within each interval.</param>
    /// <param name="seed">Chooses the noise and the starts. A replicate depends on the seed and its number alone.</param>
    /// <param name="noiseOnIncrements">Add the noise to each value's rise since the one before, then sum. By default, if the loss is on increments.</param>
    /// <param name="optimizer">How to search.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static BootstrapResult Bootstrap(
        this FitResult fit,
        int replicates = 1000,
        int starts = 4,
        string? noise = null,
        double level = 0.95,
        int seed = 1,
        bool? noiseOnIncrements = null,
        Optimizer optimizer = Optimizer.LevenbergMarquardt,
        RunControl? control = null
    ) => fit.Bootstrap(Chance.None, replicates, starts, noise, level, seed, noiseOnIncrements, optimizer, control);

    /// <summary>The same, with an outbreak of its own behind each data set. The fits still use the differential equations.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="chance">Whether to keep the outbreaks that die out early.</param>
    /// <param name="replicates">How many data sets.</param>
    /// <param name="starts">How many searches for each: one from the fit's estimates, and the others at random within the bounds.</param>
    /// <param name="noise">
    /// As in the model language, such as <c>relative(0.05)</c> or <c>poisson</c>. By default the model's own, at the estimates,
    /// or else the noise that the loss implies, as large as the residuals.
    /// </param>
    /// <param name="level">The share of the estimates within each interval.</param>
    /// <param name="seed">Chooses the noise and the starts. A replicate depends on the seed and its number alone.</param>
    /// <param name="noiseOnIncrements">Add the noise to each value's rise since the one before, then sum. By default, if the loss is on increments.</param>
    /// <param name="optimizer">How to search.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static BootstrapResult Bootstrap(
        this FitResult fit,
        Chance chance,
        int replicates = 1000,
        int starts = 4,
        string? noise = null,
        double level = 0.95,
        int seed = 1,
        bool? noiseOnIncrements = null,
        Optimizer optimizer = Optimizer.LevenbergMarquardt,
        RunControl? control = null
    )
    {
        ArgumentNullException.ThrowIfNull(fit);
        var options = new BootstrapOptions(replicates, starts, level, seed)
        {
            Noise = noise,
            NoiseOnIncrements = noiseOnIncrements,
            Optimizer = optimizer,
            Chance = chance,
        };
        return BootstrapRun.Whole(fit, options, control);
    }
}
