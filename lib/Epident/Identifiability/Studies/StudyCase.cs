using System.Globalization;
using Epident.Estimation;
using Epident.Models;

namespace Epident;

/// <summary>One combination of a study's levels, with the models, times and data that they make.</summary>
public sealed class StudyCase
{
    // The first search starts from the model's values, which in a study are most often the truth.
    private const int UsualStarts = 8;

    private readonly OrderedDictionary<string, object> levels;

    internal StudyCase(OrderedDictionary<string, object> levels, Setting setting)
    {
        this.levels = levels;
        Setting = setting;
    }

    /// <summary>The model at its true values.</summary>
    public Model Model => field ??= MakeModel();

    /// <summary>The model that is fitted.</summary>
    public Model Fitted => field ??= MakeFitted();

    /// <summary>When it is observed.</summary>
    public IReadOnlyList<double> Times => field ??= MakeTimes();

    /// <summary>The data that were given, or else this case's synthetic data set.</summary>
    public Observations Data => Setting.Data is { } given ? CutShort(given) : Synthesize();

    internal Setting Setting { get; }

    internal IReadOnlyDictionary<string, object> Levels => levels;

    /// <summary>Nobody knows the values behind data that were given.</summary>
    internal bool HasTruth => Setting.Data is null;

    internal int Seed => Setting.Seed ?? 1;

    internal int Starts => Setting.Starts ?? UsualStarts;

    internal ProfileOptions ProfileOptions => Setting.Profile ?? new() { Starts = Starts, Seed = Seed };

    internal Chance Chance => Setting.Chance ?? Chance.None;

    /// <summary>How many outbreaks died out early while this case's own was drawn. Null until it is.</summary>
    internal int? DiedOut { get; private set; }

    internal int DataSet => Setting.DataSet ?? 0;

    internal bool NoiseOnIncrements => Setting.NoiseOnIncrements ?? Setting.OnIncrements ?? false;

    /// <summary>For a bootstrap or a sampler, so that it repeats neither the data's noise nor another data set's draws.</summary>
    internal int OwnSeed => Seed + 1 + DataSet;

    /// <summary>This case's level of a factor: a string or a double.</summary>
    public object this[string factor] => levels.Named(factor, "factor");

    /// <summary>This case's level of a factor, as in <c>Get&lt;int&gt;("days")</c>.</summary>
    public T Get<T>(string factor)
    {
        try
        {
            return (T)Convert.ChangeType(this[factor], typeof(T), CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is FormatException or InvalidCastException or OverflowException)
        {
            throw new InputException($"The level '{this[factor]}' of '{factor}' is no {typeof(T).Name}.", error);
        }
    }

    /// <summary>Fits <see cref="Fitted"/> to <see cref="Data"/>, with this case's loss, optimiser and starts.</summary>
    public FitResult Fit() => Fitted.Fit(Data, Starts, Seed, LossOr(Loss.Likelihood), Setting.Optimizer ?? default);

    /// <summary>Each factor and its level.</summary>
    public override string ToString() =>
        string.Join(", ", levels.Select(level => FormattableString.Invariant($"{level.Key} = {level.Value}")));

    /// <summary>The same case, before any method has drawn its outbreak.</summary>
    internal StudyCase Afresh() => Chance.IsOn ? new(levels, Setting) : this;

    /// <summary>The smooth curve, or the outbreak behind this case's data.</summary>
    internal Simulation Simulate(IReadOnlyList<double> times)
    {
        if (!Chance.IsOn)
            return Model.Simulate(times);
        var drawn = StochasticSimulating.Run(Model, times, Chance, (DataSet, 1), Seed, null);
        DiedOut = drawn.DiedOut;
        return drawn.Outbreaks[0];
    }

    internal StudyCase With(Setting setting) => new(levels, setting.Over(Setting));

    internal StudyCase With(string factor, object label, Setting setting) =>
        new(new(levels) { [factor] = label }, setting.Over(Setting));

    internal Loss LossOr(Loss usual)
    {
        var loss = Setting.Loss ?? usual;

        // The log-growth loss compares each value with the one before as it is.
        return Setting.OnIncrements == true && loss.Kind != LossKind.LogGrowth ? loss.OnIncrements() : loss;
    }

    /// <summary>The true value of a name or an expression, or NaN if there is none.</summary>
    internal double Truth(string quantity)
    {
        if (!HasTruth)
            return double.NaN;
        try
        {
            bool isName = Model.Definition.Inputs.Contains(quantity) || Model.Derived.Contains(quantity);
            return isName ? Model[quantity] : ModelEdits.ValueOf(Model, quantity);
        }
        catch (InputException)
        {
            return double.NaN;
        }
    }

    private Model MakeModel() => Observed(WithValues(Setting.Model!, Setting.Values));

    private Model MakeFitted()
    {
        var fitted = Model;
        if (Setting.Fitted is { } other)
        {
            // It shares the constants that it takes as known, and is not told the truth about its unknowns.
            var constants = other.Definition.Inputs.Except(other.Unknowns.Select(unknown => unknown.Name)).ToList();
            fitted = Observed(WithValues(other, Setting.Values.Where(value => constants.Contains(value.Key))));
        }
        else if (Setting.Noise is > 0 and var noise)
        {
            fitted = Model.Edited(ObservableEdits.SetNoise(Model, _ => $"relative({ExpressionText.Number(noise)})"));
        }

        if (Setting.Fix is not { Count: > 0 } names)
            return fitted;
        var known = names.Select(name => KeyValuePair.Create(name, Truth(name)));
        return WithValues(fitted, known.Where(value => !double.IsNaN(value.Value))).Fix([.. names]);
    }

    // One at a time, since With passes over a derived quantity that stands among other values.
    private static Model WithValues(Model model, IEnumerable<KeyValuePair<string, double>> values) =>
        values.Aggregate(model, (changed, value) => changed.With(value.Key, value.Value));

    private Model Observed(Model model) => Setting.Observe is { } observables ? model.Observe([.. observables]) : model;

    private IReadOnlyList<double> MakeTimes()
    {
        if (Setting.Data is not null)
            return Data.Times;
        if (Setting.Times is { } given && Setting.Every is null)
        {
            double[] kept = [.. Epident.Times.Checked(given).Where(time => time <= (Setting.Days ?? time))];
            return ReportTimes.Like(given, kept);
        }

        double every = Setting.Every ?? 1;
        double last = Setting.Days
            ?? (Setting.Times is { } span ? (double?)Epident.Times.Checked(span)[^1] : null)
            ?? throw new InputException(
                "The study has no times. Start it with model.Study(times) or model.Study(data), or vary \"days\"."
            );
        return last < every ? [] : Epident.Times.Range(every, last, every);
    }

    private Observations CutShort(Observations given)
    {
        if (Setting is not { Every: null, Noise: null, DataSet: null })
            throw new InputException(
                "Data that were given have their own spacing and noise, and are one data set. To vary those, let the model make the data: model.Study(times)."
            );
        if (Chance.IsOn)
            throw new InputException(
                "Data that were given have had their outbreak. For chance in a bootstrap of them, set BootstrapChance."
            );
        return Setting.Days is { } last ? given.Until(last) : given;
    }

    private Observations Synthesize()
    {
        var (data, diedOut) = Synthesizing.Make(
            Model,
            Times,
            Chance,
            Setting.Noise,
            Seed,
            DataSet,
            NoiseOnIncrements,
            null
        );
        DiedOut = Chance.IsOn ? diedOut : null;
        return data;
    }
}
