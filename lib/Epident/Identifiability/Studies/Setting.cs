using System.Globalization;

namespace Epident;

/// <summary>One level of a study's factor: its label, and what it changes. What it leaves out stays as it was.</summary>
/// <example><c>new Setting("fast") { ["beta"] = 0.001, Days = 50 }</c></example>
public sealed class Setting
{
    private readonly OrderedDictionary<string, double> values = [];

    /// <summary>A setting without a label, for every case of a study.</summary>
    public Setting() { }

    /// <summary>A level that is called by a word.</summary>
    public Setting(string label) => Label = label;

    /// <summary>A level that is called by a number.</summary>
    public Setting(double label) => Label = label;

    /// <summary>The model that makes the data. It is also the one that is fitted, unless there is a <see cref="Fitted"/>.</summary>
    public Model? Model { get; init; }

    /// <summary>Another model to fit, such as one with other bounds or the wrong noise.</summary>
    public Model? Fitted { get; init; }

    /// <summary>The observables, each written as it would be after <c>observe</c>.</summary>
    public IReadOnlyList<string>? Observe { get; init; }

    /// <summary>Unknowns that the fit takes as known, at their true values.</summary>
    public IReadOnlyList<string>? Fix { get; init; }

    /// <summary>When the model is observed.</summary>
    public IReadOnlyList<double>? Times { get; init; }

    /// <summary>The last time observed. It cuts <see cref="Times"/> or <see cref="Data"/> short, if there are any.</summary>
    public double? Days { get; init; }

    /// <summary>The time from one observation to the next, and to the first. By default, 1.</summary>
    public double? Every { get; init; }

    /// <summary>A normal error's SD as a fraction of the mean, in place of the model's own noise.</summary>
    public double? Noise { get; init; }

    /// <summary>Whether each synthetic data set has an outbreak of its own, with chance in every flow.</summary>
    public Chance? Chance { get; init; }

    /// <summary>The data are running totals: the noise and the loss fall on their rises.</summary>
    public bool? OnIncrements { get; init; }

    /// <summary>Whether the noise falls on the rises, whatever the loss does. By default, as <see cref="OnIncrements"/> says.</summary>
    public bool? NoiseOnIncrements { get; init; }

    /// <summary>Data of your own, in place of those that the model would make.</summary>
    public Observations? Data { get; init; }

    /// <summary>Which of the seed's data sets to make, from 0.</summary>
    public int? DataSet { get; init; }

    /// <summary>Chooses the random numbers. By default, 1.</summary>
    public int? Seed { get; init; }

    /// <summary>What a fit minimises.</summary>
    public Loss? Loss { get; init; }

    /// <summary>How a fit searches.</summary>
    public Optimizer? Optimizer { get; init; }

    /// <summary>How many searches a fit runs. By default, 8.</summary>
    public int? Starts { get; init; }

    /// <summary>How to profile.</summary>
    public ProfileOptions? Profile { get; init; }

    /// <summary>The noise that a bootstrap adds, such as <c>relative(0.05)</c>. By default, the fit's own.</summary>
    public string? BootstrapNoise { get; init; }

    /// <summary>Whether each of a bootstrap's data sets has an outbreak of its own. By default, none has.</summary>
    public Chance? BootstrapChance { get; init; }

    /// <summary>How MCMC moves. A case that names one is sampled where the others are bootstrapped.</summary>
    public Sampler? Sampler { get; init; }

    /// <summary>How many draws MCMC keeps.</summary>
    public int? Draws { get; init; }

    /// <summary>The steps of MCMC from one draw to the next.</summary>
    public int? Thin { get; init; }

    /// <summary>The steps of MCMC before its first draw.</summary>
    public int? WarmUp { get; init; }

    /// <summary>For <see cref="Sampler.MetropolisWithinGibbs"/>, by unknown.</summary>
    public IReadOnlyDictionary<string, double>? ProposalVariances { get; init; }

    /// <summary>The kind of interval whose coverage is counted.</summary>
    public IntervalMethod? Method { get; init; }

    /// <summary>A string or a double.</summary>
    internal object? Label { get; }

    internal IReadOnlyDictionary<string, double> Values => values;

    /// <summary>The true value of an unknown, a known constant or an initial value.</summary>
    public double this[string name]
    {
        get => values.Named(name, "value in this setting for");
        init => values[name] = value;
    }

    /// <summary>The label.</summary>
    public override string ToString() => Convert.ToString(Label, CultureInfo.InvariantCulture) ?? "";

    /// <summary>These settings, and the earlier ones wherever these are silent.</summary>
    internal Setting Over(Setting earlier)
    {
        var both = new Setting
        {
            Model = Model ?? earlier.Model,
            Fitted = Fitted ?? earlier.Fitted,
            Observe = Observe ?? earlier.Observe,
            Fix = Fix ?? earlier.Fix,
            Times = Times ?? earlier.Times,
            Days = Days ?? earlier.Days,
            Every = Every ?? (Times is null ? earlier.Every : null),
            Noise = Noise ?? earlier.Noise,
            Chance = Chance ?? earlier.Chance,
            OnIncrements = OnIncrements ?? earlier.OnIncrements,
            NoiseOnIncrements = NoiseOnIncrements ?? earlier.NoiseOnIncrements,
            Data = Data ?? earlier.Data,
            DataSet = DataSet ?? earlier.DataSet,
            Seed = Seed ?? earlier.Seed,
            Loss = Loss ?? earlier.Loss,
            Optimizer = Optimizer ?? earlier.Optimizer,
            Starts = Starts ?? earlier.Starts,
            Profile = Profile ?? earlier.Profile,
            BootstrapNoise = BootstrapNoise ?? earlier.BootstrapNoise,
            BootstrapChance = BootstrapChance ?? earlier.BootstrapChance,
            Sampler = Sampler ?? earlier.Sampler,
            Draws = Draws ?? earlier.Draws,
            Thin = Thin ?? earlier.Thin,
            WarmUp = WarmUp ?? earlier.WarmUp,
            ProposalVariances = ProposalVariances ?? earlier.ProposalVariances,
            Method = Method ?? earlier.Method,
        };
        foreach (var (name, value) in earlier.values.Concat(values))
            both.values[name] = value;
        return both;
    }
}
