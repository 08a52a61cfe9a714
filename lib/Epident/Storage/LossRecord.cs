using System.Globalization;
using Epident.Estimation;

namespace Epident.Storage;

/// <summary>A loss, in the words of the command line.</summary>
internal sealed record LossRecord(string Name, bool OnIncrements)
{
    private static readonly Dictionary<string, Loss> Plain = new()
    {
        ["likelihood"] = Loss.Likelihood,
        ["least-squares"] = Loss.LeastSquares,
        ["relative"] = Loss.Relative,
        ["log"] = Loss.Logarithmic,
        ["mape"] = Loss.Mape,
        ["log-growth"] = Loss.LogGrowth,
    };

    public IReadOnlyDictionary<string, string>? Priors { get; init; }

    public string? PriorOfTheRest { get; init; }

    /// <summary>Its shape and its scale.</summary>
    public double[]? VariancePrior { get; init; }

    public bool? IgnoresModelPriors { get; init; }

    public static LossRecord Of(Loss loss)
    {
        var priors = loss.Priors.OrderBy(prior => prior.Key, StringComparer.Ordinal);
        return new(Plain.First(plain => plain.Value.Kind == loss.Kind).Key, loss.IsOnIncrements)
        {
            Priors = loss.Priors.IsEmpty
                ? null
                : priors.ToDictionary(prior => prior.Key, prior => prior.Value.ToString()),
            PriorOfTheRest = loss.DefaultPrior?.ToString(),
            VariancePrior = loss.Variance is { } variance ? [variance.Shape, variance.Scale] : null,
            IgnoresModelPriors = loss.SkipsModelPriors ? true : null,
        };
    }

    public Loss Restore()
    {
        var loss = Plain[Name];
        if (IgnoresModelPriors == true)
            loss = loss.Kind == LossKind.Likelihood ? Loss.BareLikelihood : Loss.BareLikelihood.WithoutNoise();
        if (OnIncrements)
            loss = loss.OnIncrements();
        if (VariancePrior is [var shape, var scale])
            loss = loss.WithVariancePrior(shape, scale);
        foreach (var (unknown, prior) in Priors ?? new Dictionary<string, string>())
            loss = loss.WithPrior(unknown, Parse(prior));
        return PriorOfTheRest is null ? loss : loss.WithPrior(Parse(PriorOfTheRest));
    }

    private static Prior Parse(string text)
    {
        string[] words = text.Split(['(', ',', ')'], StringSplitOptions.RemoveEmptyEntries);
        double[] arguments = [.. words.Skip(1).Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        return Prior.From(new(words[0], arguments)) ?? throw new InputException($"there is no prior {text}");
    }
}
