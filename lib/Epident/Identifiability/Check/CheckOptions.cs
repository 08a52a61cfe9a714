namespace Epident;

/// <summary>What a combined check aims for, and how long it may take.</summary>
public sealed record CheckOptions
{
    /// <summary>The precision wanted: half the width of an interval, as a fraction of the estimate or, for a date, a phase or what may be zero, of a change that would matter.</summary>
    public double Precision { get; init; } = 0.25;

    /// <summary>The level of every interval.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>A normal error's SD as a fraction of the mean, in place of the model's own noise.</summary>
    public double? Noise { get; init; }

    /// <summary>Whether the bootstrap or the Monte Carlo study has chance in the outbreak itself, which then counts in the findings.</summary>
    public Chance Chance { get; init; }

    /// <summary>Observables that only grow, but are measured afresh each time, as in a serosurvey. They are not taken for running totals.</summary>
    public IReadOnlyList<string> Independent { get; init; } = [];

    /// <summary>The time that each method may take. The fit, which the others need, may take six times as long.</summary>
    public double Seconds { get; init; } = 10;

    /// <summary>How many data sets the bootstrap or the Monte Carlo study fits.</summary>
    public int Replicates { get; init; } = 400;

    /// <summary>How many searches the fit runs.</summary>
    public int Starts { get; init; } = 32;

    /// <summary>Chooses the random numbers.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Leaves out the bootstrap, MCMC, the coverage under chance and the advice, which decide no finding where there is a profile.</summary>
    internal bool FindingsOnly { get; init; }

    internal void Validate(Model model)
    {
        foreach (string name in Independent.Except(model.Observables))
            throw new InputException(
                $"The model has no observable '{name}' to call independent. {Spelling.Hint(name, model.Observables)}"
            );
        Estimation.Levels.Check(Level);
        Fitting.CheckStarts(Starts, 1);
        if (!(Precision > 0 && Precision < 5))
            throw new InputException(
                $"The precision is a fraction of the estimate, such as 0.25 for ±25%, not {Words.Number(Precision)}."
            );
        if (Noise is { } noise && !(noise > 0 && double.IsFinite(noise)))
            throw new InputException(
                $"The noise level must be above zero, such as 0.1 for 10%, not {Words.Number(noise)}."
            );
        if (!(Seconds > 0))
            throw new InputException($"The time allowed must be above zero seconds, not {Words.Number(Seconds)}.");
        if (Replicates is < 40 or > 1_000_000)
            throw new InputException($"The number of replicates must be between 40 and 1000000, not {Replicates}.");
    }
}
