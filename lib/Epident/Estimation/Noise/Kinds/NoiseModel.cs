using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>All that one kind of noise means. In each method the mean is the observable, and the argument is that of the noise.</summary>
internal abstract class NoiseModel
{
    /// <summary>A mean that has decayed to nothing may come out this far below zero.</summary>
    protected const double HairBelowZero = -1e-9;

    /// <summary>The usual scatter of epidemic data, as a share of the value.</summary>
    protected const double UsualShare = 0.1;

    /// <summary>Whether the data are whole numbers, none of them negative.</summary>
    public virtual bool IsCount => false;

    /// <summary>What to do about data that vary more than it allows.</summary>
    public virtual string WiderNoise => "Make the noise model's argument an unknown";

    /// <summary>The negative log-likelihood of one value, less <see cref="Constant"/>, with its slopes and information.</summary>
    /// <param name="y">The data point.</param>
    /// <param name="mean">The model's value.</param>
    /// <param name="argument">The noise model's argument.</param>
    /// <param name="exactInformation">False allows a cheap approximation, which slows a search a little but cannot move its end.</param>
    public abstract LossTerm Term(Expr y, Expr mean, Expr argument, bool exactInformation);

    /// <summary>The part of the negative log-likelihood that depends on the value alone, and would swamp the rest.</summary>
    public virtual double Constant(double y) => 0;

    public abstract void Draw<T>(DrawCells<T> cells)
        where T : unmanaged, ILanes<T>;

    public abstract double Deviation(double mean, double argument);

    /// <summary>A value's distance from the mean, in standard deviations.</summary>
    public virtual double Residual(double y, double mean, double argument) =>
        y == 0 && mean <= 0 ? 0 : (y - mean) / Deviation(mean, argument);

    public abstract double Quantile(double mean, double argument, double share);

    /// <summary>Why no model could give this value, as the end of a sentence, or null. The argument is NaN if it is not known.</summary>
    public virtual string? Refusal(double y, double argument) => null;

    /// <summary>Whether there are data with this mean at all.</summary>
    public virtual bool AllowsMean(double mean, double argument) => double.IsFinite(mean) && mean >= HairBelowZero;

    /// <summary>Whether this value can come with this mean.</summary>
    public virtual bool Allows(double y, double mean, double argument) =>
        AllowsMean(mean, argument) && (mean != 0 || y == 0);

    public virtual bool AllowsArgument(double argument) => argument >= 0 && double.IsFinite(argument);

    /// <summary>The size that an unknown argument is likely to have, with data of this size.</summary>
    public virtual double UsualArgument(double size) => UsualShare;
}

internal static class NoiseModels
{
    private static readonly Dictionary<NoiseKind, NoiseModel> All = new()
    {
        [NoiseKind.None] = new NoNoise(),
        [NoiseKind.Normal] = new NormalNoise(),
        [NoiseKind.Relative] = new RelativeNoise(),
        [NoiseKind.LogNormal] = new LogNormalNoise(),
        [NoiseKind.Poisson] = new PoissonNoise(),
        [NoiseKind.NegativeBinomial] = new NegativeBinomialNoise(),
        [NoiseKind.Binomial] = new BinomialNoise(),
        [NoiseKind.Laplace] = new LaplaceNoise(),
        [NoiseKind.LogLaplace] = new LogLaplaceNoise(),
    };

    public static NoiseModel Meaning(this NoiseKind kind) => All[kind];

    public static bool IsCount(this NoiseKind kind) => All[kind].IsCount;
}
