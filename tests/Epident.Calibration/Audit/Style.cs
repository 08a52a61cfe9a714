using System.Globalization;
using System.Text.RegularExpressions;

namespace Epident.Calibration;

/// <summary>One of the ways to write the same outbreak.</summary>
internal sealed record Style
{
    private const double FastestRate = 10;

    /// <summary>A noise model, or nothing for least squares.</summary>
    public string Noise { get; init; } = "poisson";

    public bool SeesTotals { get; init; }

    /// <summary>Writes beta*S*I, so that beta is tiny.</summary>
    public bool IsMassAction { get; init; }

    /// <summary>Units of time in a day.</summary>
    public double PerDay { get; init; } = 1;

    /// <summary>Units of population in a person.</summary>
    public double PerPerson { get; init; } = 1;

    public bool WritesConstantsOut { get; init; }

    /// <summary>The value that the text gives an unknown, from its name and true value. Null for none.</summary>
    public Func<string, double, double?> Guess { get; init; } = (_, truth) => truth;

    public IReadOnlyDictionary<string, string> Names { get; init; } = new Dictionary<string, string>();

    /// <summary>Whether rates are held below ten a day, as a careful modeller would hold them.</summary>
    public bool BoundsRates { get; init; }

    public string Declare(string name, double truth)
    {
        double upper = name switch
        {
            "cut" => 1,
            "beta" or "gamma" or "sigma" or "omega" when BoundsRates => FastestRate / PerDay,
            _ => double.PositiveInfinity,
        };
        string value = Guess(name, truth) is { } guess ? $" = {Text(Math.Min(guess, 0.9 * upper))}" : "";
        string bounds = double.IsFinite(upper) ? $" in [0, {Text(upper)}]" : "";
        return $"param {name}{value}{bounds}";
    }

    /// <summary>What stands for a constant in the flows. If that is its name, its line is added.</summary>
    public string Constant(string name, double value, List<string> lines)
    {
        if (WritesConstantsOut)
            return Text(value);
        lines.Add($"known {name} = {Text(value)}");
        return name;
    }

    public string Rename(string text) =>
        Regex.Replace(text, @"\b[A-Za-z]\w*", word => Names.GetValueOrDefault(word.Value, word.Value));

    public static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
