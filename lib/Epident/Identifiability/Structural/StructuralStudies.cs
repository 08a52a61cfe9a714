using Epident.StructuralAnalysis;

namespace Epident;

/// <summary>Asks what perfect data could tell about a model's unknowns.</summary>
public static class StructuralStudies
{
    private const int UsualMegabytes = 2048;

    /// <summary>Judges every unknown, initial value and derived quantity. The unknowns need no values.</summary>
    /// <param name="model">The model. Its known constants and initial values are used exactly as they are.</param>
    /// <param name="seconds">
    /// The time allowed, after which undecided verdicts stay <see cref="Verdict.AtLeastLocal"/>. Zero asks for the local test alone.
    /// That test, and each later question to the result, may take ten seconds even if this is less.
    /// </param>
    /// <param name="megabytes">Roughly the largest table that the algebra may build.</param>
    /// <param name="combinations">Whether to look for identifiable combinations, which can take longer than the verdicts.</param>
    /// <param name="seed">Chooses the random points.</param>
    /// <param name="control">Progress and cancellation.</param>
    public static StructuralResult Structural(
        this Model model,
        double seconds = 30,
        int megabytes = UsualMegabytes,
        bool combinations = true,
        int seed = 1,
        RunControl? control = null
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        model.RequireObservables();
        return Run(DataContext.None, model, new Allowance(seconds, megabytes), combinations, seed, control);
    }

    /// <summary>The same for a model that has data, which the numerical test then covers.</summary>
    internal static StructuralResult In(
        DataContext context,
        Model model,
        double seconds,
        int seed,
        RunControl control
    ) => Run(context, model, new Allowance(seconds, UsualMegabytes), combinations: true, seed, control);

    private static StructuralResult Run(
        DataContext context,
        Model model,
        Allowance allowance,
        bool combinations,
        int seed,
        RunControl? control
    )
    {
        if (model.Definition.Steady.Count > 0)
            throw new InputException("Structural analysis cannot judge a model with a steady start. Profiles can.");
        using var job = allowance.Begin("Structural analysis", control);
        return new StructuralResult(model, Findings.Of(model, context, allowance, combinations, seed, job), allowance);
    }
}
