using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>How often a check's profile intervals would hold the truth, if the outbreak itself were left to chance.</summary>
internal sealed class ChanceCoverage
{
    public const string Method = "Coverage under chance";

    // Enough to tell 95% from 88%.
    private const int Outbreaks = 100;

    // Chance moves a total of this size by half a percent, which hardly any noise model would notice.
    private const double SmallOutbreak = 40_000;

    // A share that is this many standard errors below the level is no bad luck.
    private const double BeyondChance = 3;

    private readonly double level;
    private readonly OrderedDictionary<string, double> shares;

    /// <param name="fit">Gives the times, the blanks and the noise.</param>
    /// <param name="truth">The model that makes the outbreaks.</param>
    /// <param name="names">The quantities.</param>
    /// <param name="options">The level, the seed, and the outbreaks to keep.</param>
    /// <param name="control">Threads and cancellation.</param>
    public ChanceCoverage(
        FitResult fit,
        Model truth,
        IReadOnlyList<string> names,
        CheckOptions options,
        RunControl control
    )
    {
        level = options.Level;
        var problem = fit.Problem;
        var times = problem.Data.Times;
        var noisy = FittedNoise.Of(fit, onIncrements: false, "Give the model its noise.", control.Cancellation);

        // Nobody checks the data of an outbreak that never took off.
        var chance = options.Chance.IsOn ? options.Chance : Chance.MajorOutbreaks;
        var source = new OutbreakData(truth, noisy, times, chance, options.Seed, control.Cancellation);
        var start = problem.Objective.Unknowns.ToDictionary(unknown => unknown.Name, unknown => truth[unknown.Name]);
        var alongTheValley = new ProfileOptions { Level = level, Starts = 0 };
        IntervalSet Intervals(StudyCase one)
        {
            var made = problem.WithValues(source.One(one.DataSet, noisy.Length, times.Count));
            var refit = Fitting.From(made, [start], Optimizer.LevenbergMarquardt, 0, null);
            return IntervalSet.Of(refit.Profile(names, alongTheValley))!;
        }

        var table = truth.Study().DataSets(Outbreaks).Run(Intervals, control).Coverage();
        var counted = table["coverage"].Cast<double?>().Select(share => share ?? double.NaN);
        shares = new(table["name"].Cast<string>().Zip(counted, KeyValuePair.Create));
        Failed = table.Failed;
    }

    /// <summary>The outbreaks that gave no interval, and count as misses.</summary>
    public int Failed { get; }

    public bool IsAnyShort => shares.Keys.Any(IsShort);

    public string Sentence
    {
        get
        {
            string intervals = $"the {Ensemble.Percent(level)} intervals held the true";
            var few = shares
                .Keys.Where(IsShort)
                .Select(name => $"{name} in {Math.Round(Outbreaks * shares[name])}")
                .ToList();
            string failed = Failed > 0 ? $" {Failed} could not be fitted, and count as misses." : "";
            if (few.Count > 0)
                return $"Chance in the outbreak itself makes the intervals too narrow: of {Outbreaks} outbreaks like this one, {intervals} {Words.List(few)}.{failed}";
            double least = Math.Round(Outbreaks * shares.Values.Where(double.IsFinite).DefaultIfEmpty().Min());
            return $"Chance in the outbreak itself does little harm: of {Outbreaks} outbreaks like this one, {intervals} value of each quantity in at least {least}.";
        }
    }

    /// <summary>NaN for a quantity that was not measured.</summary>
    public double this[string name] => shares.GetValueOrDefault(name, double.NaN);

    /// <summary>Whether the model is one of an infection in whole individuals, and infects few of them by this time.</summary>
    public static bool HasSmallCounts(Model truth, double end, CancellationToken cancellation)
    {
        try
        {
            var chain = new OutbreakChain(truth, OutbreakChain.InputsOf(truth, []), end, cancellation);
            return chain.Contagion.Infections.Count > 0 && chain.ExpectedInfections < SmallOutbreak;
        }
        catch (InputException)
        {
            // Fractions of a population and bare derivatives have no counts, and nobody asked for any.
            return false;
        }
    }

    public bool IsShort(string name) =>
        this[name] < level - (BeyondChance * Math.Sqrt(level * (1 - level) / Outbreaks));
}
