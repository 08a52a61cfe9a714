using System.Collections.Immutable;
using Epident.Estimation;
using Epident.Models;

namespace Epident;

/// <summary>What a fit makes as small as it can, for data y and model values g. Each method returns a new loss.</summary>
public sealed class Loss
{
    private Loss(LossKind kind) => Kind = kind;

    private Loss(Loss other, LossKind kind)
        : this(kind)
    {
        IsOnIncrements = other.IsOnIncrements;
        Priors = other.Priors;
        DefaultPrior = other.DefaultPrior;
        Variance = other.Variance;
        SkipsModelPriors = other.SkipsModelPriors;
    }

    /// <summary>The negative log-likelihood under the model's noise, or least squares if it has none.</summary>
    public static Loss Likelihood { get; } = new(LossKind.Likelihood);

    /// <summary>Σ (y − g)².</summary>
    public static Loss LeastSquares { get; } = new(LossKind.Squares);

    /// <summary>Σ ((y − g)/g)².</summary>
    public static Loss Relative { get; } = new(LossKind.Relative);

    /// <summary>Σ (ln y − ln g)².</summary>
    public static Loss Logarithmic { get; } = new(LossKind.Logarithmic);

    /// <summary>The mean of 100 |y − g|/|y| over each series, averaged over the series. Zeros in the data are skipped.</summary>
    public static Loss Mape { get; } = new(LossKind.Mape);

    /// <summary>Σ (Δ ln y − Δ ln g)², from each value above zero to the next. <see cref="WithVariancePrior"/> makes it a likelihood.</summary>
    public static Loss LogGrowth { get; } = new(LossKind.LogGrowth);

    /// <summary>The likelihood alone, even for a model with priors.</summary>
    internal static Loss BareLikelihood { get; } = new(LossKind.Likelihood) { SkipsModelPriors = true };

    internal LossKind Kind { get; }

    internal bool SkipsModelPriors { get; private init; }

    internal bool IsOnIncrements { get; private init; }

    internal ImmutableDictionary<string, Prior> Priors { get; private init; } =
        ImmutableDictionary<string, Prior>.Empty;

    internal Prior? DefaultPrior { get; private init; }

    /// <summary>Set where a sum of squares stands for normal errors, whose variance is then integrated out.</summary>
    internal VariancePrior? Variance { get; private init; }

    internal bool HasPriors => !Priors.IsEmpty || DefaultPrior is not null;

    /// <summary>Whether the loss is the negative logarithm of a likelihood or a posterior, so that its differences have a meaning of their own.</summary>
    internal bool IsLogDensity => Kind == LossKind.Likelihood || Variance is not null;

    /// <summary>The same loss on each value's rise since the one before, for running totals. The first value counts as a rise from zero.</summary>
    public Loss OnIncrements() =>
        Kind == LossKind.LogGrowth
            ? throw new InputException(
                "The log-growth loss already compares each value with the one before, so it cannot be put on increments."
            )
            : new(this, Kind) { IsOnIncrements = true };

    /// <summary>The negative log posterior with this prior on one unknown, within its bounds. A fit then gives the MAP estimate.</summary>
    public Loss WithPrior(string unknown, Prior prior)
    {
        ArgumentNullException.ThrowIfNull(unknown);
        ArgumentNullException.ThrowIfNull(prior);
        return new(AsLogDensity(), Kind) { Priors = Priors.SetItem(unknown, prior) };
    }

    /// <summary>The negative log posterior with this prior on every unknown that has none of its own.</summary>
    public Loss WithPrior(Prior prior)
    {
        ArgumentNullException.ThrowIfNull(prior);
        return new(AsLogDensity(), Kind) { DefaultPrior = prior };
    }

    /// <summary>
    /// Reads a sum of squares as normal errors whose variance has an inverse-gamma prior, and integrates the variance out.
    /// Priors and sampling otherwise take shape and scale to be zero, which is flat in the variance's logarithm.
    /// </summary>
    public Loss WithVariancePrior(double shape, double scale)
    {
        if (!(shape >= 0 && scale >= 0 && double.IsFinite(shape + scale)))
            throw new InputException(
                $"The variance's prior needs a shape and a scale of zero or more, not {ExpressionText.Number(shape)} and {ExpressionText.Number(scale)}."
            );
        return Kind == LossKind.Likelihood
            ? throw new InputException(
                "A likelihood takes its noise from the model. Put a prior on the noise's argument, or start from a sum of squares."
            )
            : new(AsLogDensity(), Kind) { Variance = new(shape, scale) };
    }

    /// <summary>The loss in words.</summary>
    public override string ToString()
    {
        string name = Kind switch
        {
            LossKind.Likelihood => HasPriors ? "negative log posterior" : "negative log-likelihood",
            LossKind.Squares => "sum of squares",
            LossKind.Relative => "sum of squared relative errors",
            LossKind.Logarithmic => "sum of squared log errors",
            LossKind.Mape => "mean absolute percentage error",
            _ => "sum of squared errors in log growth",
        };
        return $"{(Variance is null ? "" : "negative log posterior from the ")}{name}{(IsOnIncrements ? " of the increments" : "")}";
    }

    /// <summary>The loss that samplers and priors need.</summary>
    internal Loss AsLogDensity() =>
        IsLogDensity ? this
        : Kind is LossKind.Relative or LossKind.Mape
            ? throw new InputException(
                $"The {this} is not a likelihood, so it has no posterior. Give the model noise, such as ~ relative(sd), and fit by likelihood."
            )
        : new(this, Kind) { Variance = new(0, 0) };

    /// <summary>With a model's priors on the unknowns that have none by name, if this loss is one that can have priors.</summary>
    internal Loss WithPriorsOf(ModelDefinition model)
    {
        var loss = this;
        foreach (var unknown in IsLogDensity && !SkipsModelPriors ? model.Unknowns : [])
        {
            if (model.Priors.TryGetValue(unknown.Name, out var written) && !Priors.ContainsKey(unknown.Name))
                loss = loss.WithPrior(unknown.Name, Prior.From(written)!);
        }

        return loss;
    }

    /// <summary>What a likelihood becomes for a model with no noise.</summary>
    internal Loss WithoutNoise() =>
        Kind != LossKind.Likelihood ? this
        : this == Likelihood ? LeastSquares
        : new(this, LossKind.Squares) { Variance = HasPriors ? new(0, 0) : null };
}
