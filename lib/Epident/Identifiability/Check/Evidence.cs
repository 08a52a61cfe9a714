using System.Text.RegularExpressions;
using Epident.Models;
using Epident.StructuralAnalysis;

namespace Epident.Identifiability;

/// <summary>What each method says about one model and its data. A method that gave nothing leaves null.</summary>
internal sealed class Evidence
{
    public const string FitMethod = "Fit";

    private const string MonteCarloMethod = "Monte Carlo study";

    private const int MostCombinations = 6;
    private const int LongestCombination = 48;
    private const int MostTwins = 15;
    private const int Draws = 2400;

    // Every other method needs the fit.
    private const int FitTimeFactor = 6;

    // An optimum that one start in all found may well have a better neighbour that none found.
    private const int WiderSearch = 4;

    private readonly MethodRunner runner;

    private Evidence(Model model, CheckOptions options, RunControl? control)
    {
        Model = model;
        Options = options;
        runner = new MethodRunner(options, control);

        var observables = model.Definition.Observables;
        var signal = model.Definition.Influences(observables.Select(observable => observable.Mean));
        var noise = model.Definition.Influences(Estimation.NoiseArguments.Of(observables));
        NoiseNames = [.. noise.Except(signal)];
    }

    public Model Model { get; }

    public CheckOptions Options { get; }

    public IReadOnlyList<MethodOutcome> Outcomes => runner.Outcomes;

    /// <summary>The unknowns, the derived quantities and the combinations.</summary>
    public IReadOnlyList<string> Names =>
        [.. Model.Unknowns.Select(unknown => unknown.Name), .. Model.Derived, .. Combinations];

    /// <summary>Simple functions that the data determine, of unknowns that they do not.</summary>
    public IReadOnlyList<string> Combinations { get; private set; } = [];

    /// <summary>The unknowns that only describe the noise.</summary>
    public HashSet<string> NoiseNames { get; }

    public bool IsPlan { get; private init; }

    public bool HasPoissonNoise =>
        Model.Definition.Observables.Any(observable => observable.Noise == NoiseKind.Poisson);

    public StructuralResult? Structural { get; private set; }

    public FitResult? Fit { get; private set; }

    public TwinSet? Twins { get; private set; }

    public ProfileResult? Profiles { get; private set; }

    public Yardsticks? Yardsticks { get; private set; }

    public StudyDesign? Design { get; private set; }

    public BootstrapResult? Bootstrap { get; private set; }

    public MonteCarloResult? MonteCarlo { get; private set; }

    public Posterior? Posterior { get; private set; }

    public ChanceCoverage? ChanceCoverage { get; private set; }

    public bool IsTooNarrowForChance => ChanceCoverage is { IsAnyShort: true };

    public NextSteps? NextSteps { get; private set; }

    public NoiseFaults NoiseFaults { get; private set; } = NoiseFaults.None;

    /// <summary>The warnings that put every estimate in question.</summary>
    public IReadOnlyList<string> Doubts { get; private set; } = [];

    /// <summary>The unknowns that ran off, but for a noise's size: a negative binomial that turns Poisson harms nothing.</summary>
    public IReadOnlyList<string> Runaways { get; private set; } = [];

    /// <summary>The fit with negative binomial noise, if Poisson noise failed.</summary>
    public ProfileResult? Refit { get; private set; }

    /// <summary>The fit to the increments, if every series is a running total.</summary>
    public ProfileResult? OnIncrements { get; private set; }

    /// <summary>The twins that give the same data and lie within the bounds.</summary>
    public IEnumerable<Twin> PossibleTwins =>
        (Twins ?? Enumerable.Empty<Twin>()).Where(twin => twin.Confirmed && twin.Problems.Count == 0).Take(MostTwins);

    /// <summary>The noise model of the refit, with a name for its size that the model does not use.</summary>
    public string NegativeBinomial
    {
        get
        {
            string name = "k";
            while (Mentions(Model.Text, name))
                name += "_";
            return $"negbin({name})";
        }
    }

    private ProfileOptions ProfileOptions => new() { Level = Options.Level, Seed = Options.Seed };

    public static bool Mentions(string expression, string name) =>
        Regex.IsMatch(expression, $@"(?<!\w){Regex.Escape(name)}(?![\w(\[])");

    public static Evidence FromData(Model model, Observations data, CheckOptions options, RunControl? control)
    {
        var evidence = new Evidence(model, options, control);
        evidence.Examine(_ => data, null);
        return evidence;
    }

    public static Evidence FromPlan(Model model, IReadOnlyList<double> times, CheckOptions options, RunControl? control)
    {
        var evidence = new Evidence(model, options, control) { IsPlan = true };
        evidence.MonteCarlo = evidence.runner.Try(MonteCarloMethod, own =>
            model.MonteCarlo(times, null, options.Replicates, options.Seed, control: own)
        );
        int typical = TypicalReplicate(evidence.MonteCarlo);
        if (options.Chance.IsOn)
        {
            // The smooth study has only chosen the data set to profile.
            evidence.MonteCarlo = evidence.runner.Try(MonteCarloMethod, own =>
                model.MonteCarlo(times, options.Chance, null, options.Replicates, options.Seed, control: own)
            );
        }

        evidence.Examine(own => model.Synthesize(times, null, options.Seed, typical, control: own), times);
        return evidence;
    }

    /// <summary>
    /// Whether no amount of data would determine a quantity. The numerical test sees one point of a model with finite
    /// precision, so a profile that closes on both sides outweighs it.
    /// </summary>
    public bool IsUnidentifiable(string name) =>
        Structural?[name] == Verdict.Unidentifiable && !IsNumericalTestOverruled(name);

    public bool IsNumericalTestOverruled(string name) =>
        Structural is { NonRationalTerm: not null }
        && Structural[name] == Verdict.Unidentifiable
        && Profiles?[name].Shape == ProfileShape.Bounded;

    // Data without noise would do for the rates, but are not counts and leave nothing to estimate the noise from.
    private static int TypicalReplicate(MonteCarloResult? study)
    {
        var gains = study?.LossesAtTruth.Zip(study.Losses, (truth, best) => truth - best) ?? [];
        return gains.Index().Where(gain => double.IsFinite(gain.Item)).DefaultIfEmpty().MinBy(gain => gain.Item).Index;
    }

    private void Examine(Func<RunControl, Observations> data, IReadOnlyList<double>? plannedTimes)
    {
        Fit = runner.Try(FitMethod, own => FitWidely(data(own), own), FitTimeFactor);
        AnalyseStructure(plannedTimes ?? Fit?.Data.Times ?? []);
        if (Fit is not null)
        {
            Profile(Fit);
            Weigh(Fit);
        }

        if (Fit is not null && !Options.FindingsOnly)
        {
            Resample(Fit);
            MeasureChance(Fit);
            Advise(Fit);
        }

        runner.Finish();
    }

    private FitResult FitWidely(Observations data, RunControl control)
    {
        var fit = Model.Fit(data, Options.Starts, Options.Seed, control: control);

        int wider = Math.Min(WiderSearch * Options.Starts, Fitting.MostStarts);
        return fit.Agreeing > 1 || Options.Starts == 1 ? fit : Model.Fit(data, wider, Options.Seed, control: control);
    }

    private void AnalyseStructure(IReadOnlyList<double> times)
    {
        var context = new DataContext(times, IsPlan || Fit is null ? [] : OrdinaryEstimates(Fit));

        // It gives a partial answer when its own time is up, which must come first.
        Structural = runner.Try("Structural analysis", own =>
            StructuralStudies.In(context, Model, Options.Seconds / 2, Options.Seed, own)
        );
        if (Structural is not { } result)
            return;
        var open = Model.Unknowns.Where(unknown => result.Verdicts[unknown.Name] == Verdict.Unidentifiable).ToList();
        Combinations =
        [
            .. result
                .Combinations.Select(combination => combination.Expression)
                .Where(text => text.Length <= LongestCombination && !result.Verdicts.ContainsKey(text))
                .Where(text => open.Exists(unknown => Mentions(text, unknown.Name)))
                .Take(MostCombinations),
        ];
    }

    private void Profile(FitResult fit)
    {
        FindTwins(fit);
        Profiles = runner.Try("Profiles", own => WithTwins(fit, own).Profile(Names, ProfileOptions, own));
        if (Profiles is null || Profiles.Fit.LossValue >= fit.LossValue - (Cutoff.NotableShare * Profiles.Threshold))
            return;
        Fit = Profiles.Fit;
        FindTwins(Fit);
    }

    // The profiles look for other optima among a fit's ends, so the twins join those.
    private FitResult WithTwins(FitResult fit, RunControl control)
    {
        if (!PossibleTwins.Any())
            return fit;
        var ends = fit.Optima.Select(optimum => optimum.Point.Values).Take(Options.Starts);
        var twins = PossibleTwins.Select(twin => Fitted(fit, twin.Values));
        return Fitting.From(fit.Problem, ends.Concat(twins), Optimizer.LevenbergMarquardt, 0, control);
    }

    private void FindTwins(FitResult fit)
    {
        if (Structural?.Verdicts.Values.Any(verdict => verdict is Verdict.Local or Verdict.AtLeastLocal) == true)
            Twins = runner.Try("Twins", own => Structural.Twins(Fitted(fit, fit.Estimates), fit.Data.Times, own));
    }

    /// <summary>Gathers what speaks against the fit as a whole.</summary>
    private void Weigh(FitResult fit)
    {
        Doubts = [.. fit.Doubts.Union(Profiles?.Doubts ?? [])];
        Runaways = [.. fit.Runaways.Where(name => !NoiseNames.Contains(name) && !IsUnidentifiable(name))];
        NoiseFaults = IsPlan ? NoiseFaults.OfPlan(fit, Options, runner.Cancellation) : NoiseFaults.Of(fit, Options);

        var values = IsPlan ? Model : fit.Model;
        double[] point = [.. fit.Problem.Objective.Unknowns.Select(unknown => values[unknown.Name])];
        bool AllowsZero(string name) =>
            !NoiseNames.Contains(name) && Profiles?[name] is { Interval.Low: 0, HighEnd: ProfileEnd.Threshold };
        Design = runner.Try("Fisher information", own =>
        {
            Yardsticks = new Yardsticks(fit.Problem, point, AllowsZero, own.Cancellation);
            return new StudyDesign(fit, values, Names, Yardsticks, Options.Level, own);
        });
    }

    private void Resample(FitResult fit)
    {
        // Refits would stay where the search happened to stop, and flat priors leave no posterior.
        if (Runaways.Count > 0)
        {
            string why = $"It would start from {Words.List(Runaways)}, which ran off.";
            if (!IsPlan)
                runner.Skip("Bootstrap", why);
            runner.Skip("MCMC", why);
            return;
        }

        if (!IsPlan)
        {
            Bootstrap = runner.Try("Bootstrap", own =>
                fit.Bootstrap(
                    Options.Chance,
                    Options.Replicates,
                    starts: 1,
                    level: Options.Level,
                    seed: Options.Seed,
                    control: own
                )
            );
        }

        var endless = fit.Problem.Objective.Unknowns.Select(unknown => unknown.Name).Where(IsEndlessRidge).ToList();
        if (endless.Count > 0)
        {
            runner.Skip(
                "MCMC",
                $"Flat priors leave no posterior, since any large {Words.List(endless, "or")} fits as well."
            );
            return;
        }

        var twins = PossibleTwins.Select(twin => Fitted(fit, twin.Values));
        Posterior = runner.Try("MCMC", own =>
            fit.Sample(Draws, starts: twins, level: Options.Level, seed: Options.Seed, control: own)
        );
    }

    private void MeasureChance(FitResult fit)
    {
        var names = Names.Where(HasInterval).ToList();
        if (names.Count == 0 || Doubts.Count > 0 || Runaways.Count > 0)
            return;
        var truth = IsPlan ? Model : fit.Model;
        if (Options.Chance.IsOn || ChanceCoverage.HasSmallCounts(truth, fit.Data.Times, runner.Cancellation))
            ChanceCoverage = runner.Try(ChanceCoverage.Method, own => new ChanceCoverage(
                Profiles!,
                truth,
                names,
                Options,
                own
            ));
    }

    private bool HasInterval(string name) =>
        !NoiseNames.Contains(name)
        && !IsUnidentifiable(name)
        && Profiles?[name] is { Shape: ProfileShape.Bounded or ProfileShape.StoppedByBound, Interval.Width: > 0 };

    private bool IsEndlessRidge(string name) =>
        !NoiseNames.Contains(name) && Profiles?[name] is { Shape: ProfileShape.Flat, HighEnd: ProfileEnd.Open };

    private void Advise(FitResult fit)
    {
        // A plan's advice rests on the model's own values, whatever its one data set makes of them.
        if (Design is { } design && (IsPlan || Runaways.Count == 0))
            NextSteps = runner.Try("Next steps", own => StepsFrom(fit, design, own));
        if (IsPlan)
            return;
        if (fit.IsOverdispersed && HasPoissonNoise && NoiseFaults.Totals.Count == 0)
        {
            var model = Model.Edited(
                ObservableEdits.SetNoise(Restarted(fit), noise => noise == NoiseKind.Poisson ? NegativeBinomial : null)
            );
            Refit = runner.Try("Negative binomial refit", own => Refitted(model, fit.Data, null, own));
        }

        if (AreAllTotals(fit))
        {
            var loss = fit.Loss.OnIncrements();
            OnIncrements = runner.Try("Refit on increments", own => Refitted(Restarted(fit), fit.Data, loss, own));
        }
    }

    private bool AreAllTotals(FitResult fit) =>
        fit.Problem.Objective.Observables.All(observable =>
            NoiseFaults.Totals.Contains(observable.Name) && !observable.Mean.Contains(Op.Increase)
        );

    private ProfileResult Refitted(Model model, Observations data, Loss? loss, RunControl control) =>
        model.Fit(data, Options.Starts, Options.Seed, loss, control: control).Profile(Names, ProfileOptions, control);

    private NextSteps StepsFrom(FitResult fit, StudyDesign design, RunControl control)
    {
        if (Interior(fit) is not var (name, point))
            return new NextSteps(this, design, control);
        var inside = new StudyDesign(fit, fit.Model.With(point.Values), Names, Yardsticks!, Options.Level, control);
        return new NextSteps(this, inside, control)
        {
            Premise = $"The estimate of {name} is zero, so these figures assume {point}, which the data also allow.",
        };
    }

    // No error is small beside an estimate of zero, so advice starts from the model's own value if that lies well inside what the data allow.
    private (string Name, FitPoint Point)? Interior(FitResult fit)
    {
        bool IsVagueZero(Unknown unknown) =>
            fit.AtBounds.Contains(unknown.Name)
            && fit[unknown.Name] == 0
            && !NoiseNames.Contains(unknown.Name)
            && Profiles?[unknown.Name] is { Points.Count: > 0 } curve
            && curve.Interval.Width / 2 > Options.Precision * Yardsticks!.Of(unknown.Name, 0);

        if (IsPlan || fit.Problem.Objective.Unknowns.FirstOrDefault(IsVagueZero) is not { } zero)
            return null;
        var profile = Profiles![zero.Name];
        double wanted = Math.Min(profile.Pieces[0].High / 2, zero.Typical);
        var solved = profile.Points.Where(point => double.IsFinite(point.Loss));
        return (zero.Name, solved.MinBy(point => Math.Abs(point[zero.Name] - wanted))!);
    }

    private Model Restarted(FitResult fit) => Model.With(OrdinaryEstimates(fit));

    // Values also set scales, which an estimate that ran off or vanished would wreck.
    private static Dictionary<string, double> OrdinaryEstimates(FitResult fit) =>
        Fitted(fit, fit.Estimates)
            .Where(pair => !fit.Runaways.Contains(pair.Key) && !fit.AtBounds.Contains(pair.Key))
            .ToDictionary();

    private static Dictionary<string, double> Fitted(FitResult fit, IReadOnlyDictionary<string, double> values) =>
        fit
            .Problem.Objective.Unknowns.Where(unknown => values.ContainsKey(unknown.Name))
            .ToDictionary(unknown => unknown.Name, unknown => values[unknown.Name]);
}
