using System.Text.RegularExpressions;
using Epident.Models;

namespace Epident.Identifiability;

/// <summary>What each method says about one model and its data. A method that gave nothing leaves null.</summary>
internal sealed class Evidence
{
    private const int MostCombinations = 6,
        LongestCombination = 48,
        MostTwins = 15,
        Draws = 2400;

    private readonly MethodRunner runner;

    private Evidence(Model model, CheckOptions options, RunControl? control)
    {
        (Model, Options, runner) = (model, options, new MethodRunner(options, control));

        // It gives a partial answer when its own time is up, which must come first.
        Structural = runner.Try("Structural analysis", own =>
            model.Structural(options.Seconds / 2, seed: options.Seed, control: own)
        );
        Combinations =
        [
            .. (Structural?.Combinations ?? [])
                .Select(combination => combination.Expression)
                .Where(text =>
                    text.Length <= LongestCombination
                    && !Structural!.Verdicts.ContainsKey(text)
                    && model.Unknowns.Any(unknown =>
                        Structural.Verdicts[unknown.Name] == Verdict.Unidentifiable && Mentions(text, unknown.Name)
                    )
                )
                .Take(MostCombinations),
        ];
        Names = [.. model.Unknowns.Select(unknown => unknown.Name), .. model.Derived, .. Combinations];

        var signal = model.Definition.Influences(model.Definition.Observables.Select(observable => observable.Mean));
        NoiseNames =
        [
            .. Traversal
                .Names(model.Definition.Observables.Select(observable => observable.NoiseArgument).OfType<Expr>())
                .Except(signal),
        ];
    }

    public Model Model { get; }

    public CheckOptions Options { get; }

    public IReadOnlyList<MethodOutcome> Outcomes => runner.Outcomes;

    /// <summary>The unknowns, the derived quantities and the combinations.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>Simple functions that the data determine, of unknowns that they do not.</summary>
    public IReadOnlyList<string> Combinations { get; }

    /// <summary>The unknowns that only describe the noise.</summary>
    public HashSet<string> NoiseNames { get; }

    public bool IsPlan { get; private init; }

    public bool HasPoissonNoise =>
        Model.Definition.Observables.Any(observable => observable.Noise == NoiseKind.Poisson);

    public StructuralResult? Structural { get; }

    public FitResult? Fit { get; private set; }

    public TwinSet? Twins { get; private set; }

    public ProfileResult? Profiles { get; private set; }

    public StudyDesign? Design { get; private set; }

    public BootstrapResult? Bootstrap { get; private set; }

    public MonteCarloResult? MonteCarlo { get; private set; }

    public Posterior? Posterior { get; private set; }

    public NextSteps? NextSteps { get; private set; }

    /// <summary>The fit with negative binomial noise, if Poisson noise failed.</summary>
    public ProfileResult? Refit { get; private set; }

    /// <summary>The twins that give the same data and lie within the bounds.</summary>
    public IEnumerable<Twin> PossibleTwins =>
        (Twins ?? Enumerable.Empty<Twin>()).Where(twin => twin.Confirmed && twin.Problems.Count == 0).Take(MostTwins);

    /// <summary>The noise model of the refit, with a name for its size that the model does not use.</summary>
    public string NegativeBinomial =>
        $"negbin({Enumerable.Range(0, int.MaxValue).Select(marks => "k" + new string('_', marks)).First(name => !Mentions(Model.Text, name))})";

    private ProfileOptions ProfileOptions => new() { Level = Options.Level, Seed = Options.Seed };

    public static bool Mentions(string expression, string name) =>
        Regex.IsMatch(expression, $@"(?<!\w){Regex.Escape(name)}(?![\w(])");

    public static Evidence FromData(Model model, Observations data, CheckOptions options, RunControl? control)
    {
        var evidence = new Evidence(model, options, control);
        evidence.Examine(own => model.Fit(data, options.Starts, options.Seed, control: own));
        return evidence;
    }

    public static Evidence FromPlan(Model model, IReadOnlyList<double> times, CheckOptions options, RunControl? control)
    {
        var evidence = new Evidence(model, options, control) { IsPlan = true };
        var study = evidence.MonteCarlo = evidence.runner.Try("Monte Carlo study", own =>
            model.MonteCarlo(times, null, options.Replicates, options.Seed, control: own)
        );

        // Data without noise would do for the rates, but are not counts and leave nothing to estimate the noise from.
        int typical = study
            ?.LossesAtTruth.Zip(study.Losses, (truth, best) => truth - best)
            .Index()
            .Where(gain => double.IsFinite(gain.Item))
            .DefaultIfEmpty()
            .MinBy(gain => gain.Item)
            .Index
            ?? 0;
        evidence.Examine(own =>
            model.Fit(
                model.Synthesize(times, null, options.Seed, typical, control: own),
                options.Starts,
                options.Seed,
                control: own
            )
        );
        return evidence;
    }

    private void Examine(Func<RunControl, FitResult> fitting)
    {
        if ((Fit = runner.Try("Fit", fitting, timeFactor: 6)) is not null)
        {
            Profile(Fit);
            Study(Fit);
        }

        runner.Finish();
    }

    private void Profile(FitResult fit)
    {
        FindTwins(fit);
        FitResult? seeded = null;
        Profiles = runner.Try("Profiles", own =>
        {
            // The profiles look for other optima among a fit's ends, so the twins join those.
            var ends = fit
                .Optima.Select(optimum => optimum.Point.Values)
                .Take(Options.Starts)
                .Concat(PossibleTwins.Select(twin => Fitted(fit, twin.Values)));
            seeded = PossibleTwins.Any() ? Model.FitFrom(fit.Data, ends, control: own) : fit;
            return seeded.Profile(Names, ProfileOptions, own);
        });
        if (Profiles is not null && Profiles.Fit.LossValue < fit.LossValue - (1e-3 * Profiles.Threshold))
            FindTwins(Fit = Profiles.Fit);
    }

    private void FindTwins(FitResult fit)
    {
        if (
            Structural is { } structural
            && structural.Verdicts.Values.Any(verdict => verdict is Verdict.Local or Verdict.AtLeastLocal)
        )
            Twins = runner.Try("Twins", own => structural.Twins(Fitted(fit, fit.Estimates), fit.Data.Times, own));
    }

    private void Study(FitResult fit)
    {
        Design = runner.Try("Fisher information", own => new StudyDesign(
            fit,
            IsPlan ? Model : fit.Model,
            Names,
            Options.Level,
            own
        ));
        if (!IsPlan)
            Bootstrap = runner.Try("Bootstrap", own =>
                fit.Bootstrap(Options.Replicates, starts: 1, level: Options.Level, seed: Options.Seed, control: own)
            );
        Posterior = runner.Try("MCMC", own =>
            fit.Sample(
                Draws,
                starts: PossibleTwins.Select(twin => Fitted(fit, twin.Values)),
                level: Options.Level,
                seed: Options.Seed,
                control: own
            )
        );
        if (Design is { } design)
            NextSteps = runner.Try("Next steps", own =>
                Interior() is var (name, point)
                    ? new NextSteps(
                        this,
                        new StudyDesign(fit, fit.Model.With(point.Values), Names, Options.Level, own),
                        own
                    )
                    {
                        Premise =
                            $"The estimate of {name} is zero, so these figures assume {point}, which the data also allow.",
                    }
                    : new NextSteps(this, design, own)
            );
        if (!IsPlan && fit.IsOverdispersed && HasPoissonNoise)
            Refit = runner.Try("Negative binomial refit", own =>
                WithNegativeBinomial(fit)
                    .Fit(fit.Data, Options.Starts, Options.Seed, control: own)
                    .Profile(Names, ProfileOptions, own)
            );
    }

    // No error is small beside an estimate of zero, so a plan starts from the model's own value if that lies well inside what the data allow.
    private (string Name, FitPoint Point)? Interior() =>
        !IsPlan
        && Fit!.AtBounds.FirstOrDefault(name => Fit[name] == 0 && !NoiseNames.Contains(name)) is { } zero
        && Profiles?[zero] is { Points.Count: > 0 } curve
            ? (
                zero,
                curve
                    .Points.Where(point => double.IsFinite(point.Loss))
                    .MinBy(point =>
                        Math.Abs(
                            point[zero]
                                - Math.Min(
                                    curve.Pieces[0].High / 2,
                                    Model.RequireUnknown(zero).Value is > 0 and var own ? own : 1
                                )
                        )
                    )!
            )
            : null;

    // The values also set the scale of each profile, which an estimate that ran off or vanished would wreck.
    private Model WithNegativeBinomial(FitResult fit)
    {
        var start = Model.With(
            Fitted(fit, fit.Estimates)
                .Where(pair => !fit.Runaways.Contains(pair.Key) && !fit.AtBounds.Contains(pair.Key))
        );
        return Model.Parse(ModelEdits.SetNoise(start, noise => noise == NoiseKind.Poisson ? NegativeBinomial : null));
    }

    private static Dictionary<string, double> Fitted(FitResult fit, IReadOnlyDictionary<string, double> values) =>
        fit
            .Problem.Objective.Unknowns.Where(unknown => values.ContainsKey(unknown.Name))
            .ToDictionary(unknown => unknown.Name, unknown => values[unknown.Name]);
}
