using Epident.Estimation;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Identifiability;

/// <summary>How often a check's profile intervals would hold the truth, if the outbreak itself were left to chance.</summary>
internal sealed class ChanceCoverage
{
    public const string Method = "Coverage under chance";

    // Enough to tell 95% from 88%.
    private const int Outbreaks = 100;

    // Chance moves a count of this size by 1%, which few noise models would notice.
    private const double SmallCount = 10_000;

    // A share that is this many standard errors below the level is no bad luck.
    private const double BeyondChance = 3;

    private readonly double level;
    private readonly OrderedDictionary<string, double> shares;

    /// <param name="profiles">Gives the times, the blanks and the noise.</param>
    /// <param name="truth">The model that makes the outbreaks.</param>
    /// <param name="names">The quantities.</param>
    /// <param name="options">The level, the seed, and the outbreaks to keep.</param>
    /// <param name="control">Threads and cancellation.</param>
    public ChanceCoverage(
        ProfileResult profiles,
        Model truth,
        IReadOnlyList<string> names,
        CheckOptions options,
        RunControl control
    )
    {
        level = options.Level;
        var fit = profiles.Fit;
        var times = fit.Data.Times;
        var noisy = FittedNoise.Of(fit, onIncrements: false, "Give the model its noise.", control.Cancellation);

        // Nobody checks the data of an outbreak that never took off.
        var chance = options.Chance.IsOn ? options.Chance : Chance.MajorOutbreaks;
        var source = new OutbreakData(truth, noisy, times, chance, options.Seed, control.Cancellation);
        var trial = new TruthTrial(profiles, truth, names, level);
        bool[]?[] verdicts = new bool[Outbreaks][];
        int taken = -1;
        using var job = new Job(Method, Outbreaks, control);
        job.Run(Outbreaks, () =>
        {
            using var own = new Job(Method, 1, control with { Threads = 1, Cancellation = job.Cancellation });
            while (Interlocked.Increment(ref taken) is var next && next < Outbreaks)
                verdicts[next] = trial.Covers(source.One(next, noisy.Length, times.Count), own);
        });

        double Share(int quantity) => (double)verdicts.Count(covers => covers?[quantity] == true) / Outbreaks;
        shares = new(names.Select((name, quantity) => KeyValuePair.Create(name, Share(quantity))));
        Failed = verdicts.Count(covers => covers is null);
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
            double least = Math.Round(Outbreaks * shares.Values.Min());
            return $"Chance in the outbreak itself does little harm: of {Outbreaks} outbreaks like this one, {intervals} value of each quantity in at least {least}.";
        }
    }

    /// <summary>NaN for a quantity that was not measured.</summary>
    public double this[string name] => shares.GetValueOrDefault(name, double.NaN);

    /// <summary>Whether the model is one of an infection in whole individuals, of whom few are infected at any of these times.</summary>
    public static bool HasSmallCounts(Model truth, IReadOnlyList<double> times, CancellationToken cancellation)
    {
        try
        {
            var chain = OutbreakChain.Of(truth, [], times[^1], cancellation);
            var entered = chain.Contagion.Infections.Select(infection => infection.To!).Distinct().ToList();
            if (entered.Count == 0)
                return false;
            var graph = new ExpressionGraph();
            Expr[] infected = [graph.Sum(entered.Select(graph.Symbol))];
            var system = new OdeSystem(chain.Model, infected, []);
            return Simulator.Evaluate(system, infected, chain.Inputs, times, cancellation)[0].Max() < SmallCount;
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
