using Epident.Estimation;
using Epident.Models;
using MathNet.Numerics;

namespace Epident;

/// <summary>What is believed about an unknown before the data. It is cut off at the unknown's bounds. See <see cref="Loss.WithPrior(string, Prior)"/>.</summary>
public sealed class Prior
{
    private readonly string text;
    private readonly Func<Unknown, PriorDensity> density;

    private Prior(string name, double[] arguments, bool valid, string needs, Func<Unknown, PriorDensity> density)
    {
        (text, this.density) = ($"{name}({string.Join(", ", arguments.Select(ExpressionText.Number))})", density);
        if (!valid || !Array.TrueForAll(arguments, double.IsFinite))
            throw new InputException($"The prior {text} needs finite numbers, with {needs}.");
    }

    /// <summary>Flat between two values.</summary>
    public static Prior Uniform(double low, double high) =>
        new("uniform", [low, high], low < high, "the lower one first", _ =>
            new(low, high, _ => new(Math.Log(high - low), 0, 0))
        );

    /// <summary>Normal, with this mean and standard deviation.</summary>
    public static Prior Normal(double mean, double sd) =>
        new("normal", [mean, sd], sd > 0, "an SD above zero", _ => NormalDensity(mean, sd));

    /// <summary>Normal about the middle of the unknown's bounds, which lie this many standard deviations away.</summary>
    public static Prior BoundCentred(double deviations) =>
        new("centred", [deviations], deviations > 0, "a number of SDs above zero", unknown =>
            double.IsFinite(unknown.Upper - unknown.Lower)
                ? NormalDensity((unknown.Lower + unknown.Upper) / 2, (unknown.Upper - unknown.Lower) / (2 * deviations))
                : throw new InputException(
                    $"A prior centred in the bounds needs two bounds. Give '{unknown.Name}' some, as in: param {unknown.Name} in [0, 1]."
                )
        );

    /// <summary>Log-normal, with this median and this standard deviation of the natural logarithm.</summary>
    public static Prior LogNormal(double median, double sdOfLog) =>
        new("lognormal", [median, sdOfLog], median > 0 && sdOfLog > 0, "a median and an SD above zero", _ =>
            FromLogs(NormalDensity(Math.Log(median), sdOfLog))
        );

    /// <summary>Flat in the logarithm, between two values.</summary>
    public static Prior LogUniform(double low, double high) =>
        new("loguniform", [low, high], low > 0 && low < high, "both above zero and the lower one first", _ =>
            new(low, high, x => new(Math.Log(x * Math.Log(high / low)), 1 / x, 0))
        );

    /// <summary>Laplace, whose mean distance from the centre is the scale.</summary>
    public static Prior Laplace(double centre, double scale) =>
        new("laplace", [centre, scale], scale > 0, "a scale above zero", _ => LaplaceDensity(centre, scale));

    /// <summary>Log-Laplace, with this median and this scale of the natural logarithm.</summary>
    public static Prior LogLaplace(double median, double scaleOfLog) =>
        new("loglaplace", [median, scaleOfLog], median > 0 && scaleOfLog > 0, "a median and a scale above zero", _ =>
            FromLogs(LaplaceDensity(Math.Log(median), scaleOfLog))
        );

    /// <summary>Cauchy, with half of its weight within the scale of the centre.</summary>
    public static Prior Cauchy(double centre, double scale) =>
        new("cauchy", [centre, scale], scale > 0, "a scale above zero", _ =>
            new(double.NegativeInfinity, double.PositiveInfinity, x =>
            {
                double spread = (scale * scale) + ((x - centre) * (x - centre));
                return new(Math.Log(Math.PI * spread / scale), 2 * (x - centre) / spread, 2 / spread);
            })
        );

    /// <summary>Rayleigh, whose mode is the scale.</summary>
    public static Prior Rayleigh(double scale) =>
        new("rayleigh", [scale], scale > 0, "a scale above zero", _ => new(0, double.PositiveInfinity, x =>
            {
                double precision = 1 / (scale * scale);
                double value = (0.5 * precision * x * x) - Math.Log(precision * x);
                return new(value, (precision * x) - (1 / x), precision + (1 / (x * x)));
            }));

    /// <summary>Gamma, whose mean is shape / rate.</summary>
    public static Prior Gamma(double shape, double rate) =>
        new("gamma", [shape, rate], shape > 0 && rate > 0, "a shape and a rate above zero", _ =>
        {
            double constant = SpecialFunctions.GammaLn(shape) - (shape * Math.Log(rate));
            return new(0, double.PositiveInfinity, x =>
            {
                var power = Power(x, shape - 1);
                return power with { Value = power.Value + (rate * x) + constant, Slope = power.Slope + rate };
            });
        });

    /// <summary>Beta, between 0 and 1, whose mean is a / (a + b).</summary>
    public static Prior Beta(double a, double b) => new("beta", [a, b], a > 0 && b > 0, "both above zero", _ =>
        {
            double constant = SpecialFunctions.BetaLn(a, b);
            return new(0, 1, x =>
            {
                var (left, right) = (Power(x, a - 1), Power(1 - x, b - 1));
                return new(
                    left.Value + right.Value + constant,
                    left.Slope - right.Slope,
                    left.Information + right.Information
                );
            });
        });

    /// <summary>The prior as the command line takes it, such as <c>gamma(2, 4)</c>.</summary>
    public override string ToString() => text;

    /// <summary>Null if no prior is written so.</summary>
    internal static Prior? From(WrittenPrior written) =>
        (written.Word, written.Arguments) switch
        {
            ("uniform", [var low, var high]) => Uniform(low, high),
            ("loguniform", [var low, var high]) => LogUniform(low, high),
            ("normal", [var mean, var sd]) => Normal(mean, sd),
            ("lognormal", [var median, var sd]) => LogNormal(median, sd),
            ("laplace", [var centre, var scale]) => Laplace(centre, scale),
            ("loglaplace", [var median, var scale]) => LogLaplace(median, scale),
            ("cauchy", [var centre, var scale]) => Cauchy(centre, scale),
            ("gamma", [var shape, var rate]) => Gamma(shape, rate),
            ("beta", [var a, var b]) => Beta(a, b),
            ("rayleigh", [var scale]) => Rayleigh(scale),
            ("centred", [var deviations]) => BoundCentred(deviations),
            _ => null,
        };

    internal PriorDensity For(Unknown unknown) => density(unknown);

    private static PriorDensity FromLogs(PriorDensity onLogs) => new(0, double.PositiveInfinity, x =>
        {
            var (value, slope, information) = onLogs.At(Math.Log(x));
            return new(value + Math.Log(x), (slope + 1) / x, information / (x * x));
        });

    // Its corner is rounded off, and its information is that of the parabola which touches it from above.
    private static PriorDensity LaplaceDensity(double centre, double scale) =>
        new(double.NegativeInfinity, double.PositiveInfinity, x =>
        {
            const double Corner = 1e-6;
            double z = (x - centre) / scale;
            double size = double.Hypot(z, Corner);
            return new(size + Math.Log(2 * scale), z / (size * scale), 1 / (size * scale * scale));
        });

    private static PriorDensity NormalDensity(double mean, double sd)
    {
        double constant = Math.Log(sd * Math.Sqrt(Math.Tau)),
            precision = 1 / (sd * sd);
        return new(double.NegativeInfinity, double.PositiveInfinity, x =>
            new((0.5 * precision * (x - mean) * (x - mean)) + constant, precision * (x - mean), precision)
        );
    }

    private static Penalty Power(double x, double exponent) =>
        exponent == 0 ? default : new(-exponent * Math.Log(x), -exponent / x, Math.Abs(exponent) / (x * x));
}
