using Epident.Estimation;
using Epident.Identifiability;

namespace Epident;

/// <summary>Starts a study over factors, and runs the library's methods on one. Each method is short for a call of <see cref="StudyPlan.Run"/>.</summary>
public static class Studies
{
    // The 5th and the 195th of 199 replicates are exactly the ends of a 95% interval.
    private const int ReplicatesForCoverage = 199;

    internal const int UsualDraws = 4000;

    /// <summary>A study of this model, with one case and no factors yet.</summary>
    public static StudyPlan Study(this Model model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new([], [new StudyCase([], new Setting { Model = model })]);
    }

    /// <summary>A study of synthetic data, which the model makes at these times.</summary>
    public static StudyPlan Study(this Model model, IReadOnlyList<double> times) =>
        model.Study().Set(new() { Times = ReportTimes.Like(times, Times.Checked(times)) });

    /// <summary>A study of data of your own.</summary>
    public static StudyPlan Study(this Model model, Observations data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return model.Study().Set(new() { Data = data });
    }

    /// <summary>Solves each case's model, at these times or else at the case's own. A case with chance gives its outbreak.</summary>
    public static StudyResult<Simulation> Simulate(this StudyPlan study, IReadOnlyList<double>? times = null) =>
        study.Run(one => one.Simulate(times ?? one.Times));

    /// <summary>Each case's data: synthetic, or those given and cut short.</summary>
    public static StudyResult<Observations> Data(this StudyPlan study) => study.Run(one => one.Data);

    /// <summary>Judges what perfect data would determine of each fitted model.</summary>
    public static StudyResult<StructuralResult> Structural(
        this StudyPlan study,
        double seconds = 30,
        bool combinations = false
    ) => study.Run(one => one.Fitted.Structural(seconds, combinations: combinations, seed: one.Seed));

    /// <summary>The Fisher information at each case's true values and times.</summary>
    public static StudyResult<FisherInformation> Fisher(this StudyPlan study) => study.Run(Fisher);

    /// <summary>Fits many data sets of each case, from the true values. Cases share their random numbers, which sharpens comparisons.</summary>
    public static StudyResult<MonteCarloResult> MonteCarlo(this StudyPlan study, int replicates = 1000) =>
        study.Run(one => MonteCarlo(one, replicates));

    /// <summary>Fits each case's data.</summary>
    public static StudyResult<FitResult> Fit(this StudyPlan study) => study.Run(one => one.Fit());

    /// <summary>Fits each case, and profiles these quantities, or else all.</summary>
    public static StudyResult<ProfileResult> Profile(this StudyPlan study, params string[] quantities) =>
        study.Run(one => one.Fit().Profile(quantities, one.ProfileOptions));

    /// <summary>Fits each case, and bootstraps it. A case that names a <see cref="Setting.Sampler"/> is sampled instead, so that both stand in one table.</summary>
    /// <param name="study">The study.</param>
    /// <param name="replicates">How many data sets to make around each fit.</param>
    /// <param name="starts">How many searches for each of those.</param>
    /// <param name="level">The level of the intervals.</param>
    public static StudyResult<Ensemble> Bootstrap(
        this StudyPlan study,
        int replicates = 1000,
        int starts = 4,
        double level = 0.95
    ) => study.Run(one => BootstrapOrSample(one, replicates, starts, level));

    /// <summary>Fits each case, and draws from its posterior.</summary>
    public static StudyResult<Posterior> Sample(this StudyPlan study, int draws = UsualDraws, double level = 0.95) =>
        study.Run(one => Sample(one, draws, level));

    /// <summary>Bands for every state and observable, from each case's bootstrap or posterior.</summary>
    /// <param name="results">The bootstraps or posteriors.</param>
    /// <param name="times">When, which may be beyond the data.</param>
    /// <param name="level">The share within each band. By default, that of the intervals.</param>
    /// <param name="noise">Whether the observables' bands are for new data, noise and all.</param>
    public static StudyResult<Prediction> Predict<T>(
        this StudyResult<T> results,
        IReadOnlyList<double> times,
        double? level = null,
        bool noise = false
    )
        where T : Ensemble =>
        results.Then((one, sets) => noise ? sets.PredictData(times, level, one.OwnSeed) : sets.Predict(times, level));

    /// <summary>Makes many data sets for each case, and counts how often their intervals hold the truth. Only the intervals are kept.</summary>
    /// <param name="study">The study.</param>
    /// <param name="dataSets">How many data sets.</param>
    /// <param name="method">The kind of interval, for the cases that name no <see cref="Setting.Method"/>.</param>
    /// <param name="level">The level of the intervals.</param>
    /// <param name="quantities">Unknowns and derived quantities. By default, all.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static StudyResult Coverage(
        this StudyPlan study,
        int dataSets = 200,
        IntervalMethod method = IntervalMethod.Profile,
        double level = 0.95,
        IReadOnlyList<string>? quantities = null,
        RunControl? control = null
    )
    {
        Levels.Check(level);
        var options = new CoverageOptions(dataSets, method, level, quantities ?? []);
        var intervals = study.DataSets(dataSets).Run(one => IntervalsOf(one, options), control);
        return CoverageTable.Of(intervals.Factors, intervals.Outcomes, options);
    }

    internal static IntervalSet IntervalsOf(StudyCase one, CoverageOptions options) =>
        IntervalsOf(one, one.Setting.Method ?? options.Method, options.Level, options.Quantities);

    internal static Ensemble BootstrapOrSample(StudyCase one, int replicates, int starts, double level) =>
        one.Setting.Sampler is null ? Bootstrap(one, replicates, starts, level) : Sample(one, UsualDraws, level);

    private static IntervalSet IntervalsOf(
        StudyCase one,
        IntervalMethod method,
        double level,
        IReadOnlyList<string> asked
    )
    {
        List<string> all = [.. one.Fitted.Unknowns.Select(unknown => unknown.Name), .. one.Fitted.Derived];
        if (asked.Except(all).FirstOrDefault() is { } stranger)
            throw new InputException(
                $"The model has no unknown or derived quantity '{stranger}'. For an expression, add a derive line. {Spelling.Hint(stranger, all)}"
            );

        var names = asked.Count > 0 ? asked : all;
        object result = method switch
        {
            IntervalMethod.Profile => one.Fit().Profile(names, one.ProfileOptions with { Level = level }),
            IntervalMethod.Wald => one.Fit().Wald(names, level),
            IntervalMethod.Bootstrap => Bootstrap(one, ReplicatesForCoverage, starts: 1, level),
            _ => Sample(one, UsualDraws, level),
        };
        var intervals = IntervalSet.Of(result)!;
        return intervals with
        {
            Entries = [.. names.Select(name => intervals.Entries.First(entry => entry.Name == name))],
        };
    }

    internal static MonteCarloResult MonteCarlo(StudyCase one, int replicates)
    {
        var setting = one.Setting;
        return AtTheTruth(one, "Monte Carlo")
            .MonteCarlo(
                one.Times,
                one.Chance,
                setting.Noise,
                replicates,
                one.Seed,
                one.LossOr(setting.Noise is null ? Loss.Likelihood : Loss.Relative),
                setting.Optimizer ?? default,
                one.NoiseOnIncrements,
                firstReplicate: checked(one.DataSet * replicates)
            );
    }

    private static BootstrapResult Bootstrap(StudyCase one, int replicates, int starts, double level) =>
        one.Fit()
            .Bootstrap(
                one.Setting.BootstrapChance ?? Chance.None,
                replicates,
                starts,
                one.Setting.BootstrapNoise,
                level,
                one.OwnSeed
            );

    internal static Posterior Sample(StudyCase one, int draws, double level)
    {
        var setting = one.Setting;
        return one.Fit()
            .Sample(
                setting.Draws ?? draws,
                setting.Sampler ?? Sampler.AdaptiveMixture,
                level: level,
                seed: one.OwnSeed,
                thin: setting.Thin,
                warmUp: setting.WarmUp,
                proposalVariances: setting.ProposalVariances
            );
    }

    private static FisherInformation Fisher(StudyCase one)
    {
        if (one.Chance.IsOn)
            throw new InputException(
                "The Fisher information knows no chance in the outbreak. Use MonteCarlo() or Coverage()."
            );
        return AtTheTruth(one, "The Fisher information").Fisher(one.Times, one.Setting.Noise);
    }

    /// <summary>For a method that takes one model as both the truth and the thing to fit.</summary>
    private static Model AtTheTruth(StudyCase one, string method)
    {
        if (one.Setting.Fitted is not null)
            throw new InputException(
                $"{method} is for the model that makes the data. To fit another, use DataSets(n) and Fit()."
            );
        return one.Setting.Fix is { } names ? one.Model.Fix([.. names]) : one.Model;
    }
}
