using System.Globalization;
using System.Text.RegularExpressions;

namespace Epident.Calibration;

/// <summary>One of the ways to write the same outbreak.</summary>
internal sealed record Style
{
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

    public string Declare(string name, double truth)
    {
        bool isShare = name == "cut";
        if (Guess(name, truth) is not { } guess)
            return isShare ? $"param {name} in [0, 1]" : $"param {name}";
        return isShare ? $"param {name} = {Text(Math.Min(guess, 0.9))} in [0, 1]" : $"param {name} = {Text(guess)}";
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
