using System.Globalization;
using Epident.Models;
using Microsoft.Data.Analysis;

namespace Epident.Identifiability;

/// <summary>The labels of levels, and what a factor changes if its levels are plain numbers or words.</summary>
internal static class FactorLevels
{
    public const string DataSet = "data set";

    private static readonly Dictionary<string, Func<double, Setting>> OfNumbers = new()
    {
        ["days"] = days => new() { Days = days },
        ["every"] = every => new() { Every = every },
        ["noise"] = noise => new() { Noise = noise },
        [DataSet] = number => new() { DataSet = DataSetNumber(number) },
        ["bootstrap noise"] = noise => new() { BootstrapNoise = $"relative({ExpressionText.Number(noise)})" },
    };

    private static readonly Dictionary<string, Func<string, Setting>> OfWords = new()
    {
        ["observe"] = observable => new() { Observe = [observable] },
        ["bootstrap noise"] = noise => new() { BootstrapNoise = noise },
        ["chance"] = chance => new() { Chance = Chance.Parse(chance) },
        ["bootstrap chance"] = chance => new() { BootstrapChance = Chance.Parse(chance) },
    };

    public static Func<double, Setting> ForNumbers(string factor, IEnumerable<Model> models)
    {
        var names = ValueNames(models);
        bool isValue = names.Contains(factor);
        if (OfNumbers.TryGetValue(factor, out var meaning))
        {
            return isValue
                ? throw new InputException(
                    $"'{factor}' is both a setting of a study and a name in the model. Say which you mean, as in Vary(\"{factor}\", [1, 2], x => new() {{ [\"{factor}\"] = x }})."
                )
                : meaning;
        }

        if (isValue)
            return value => new() { [factor] = value };
        throw new InputException(
            $"Cannot vary '{factor}': it is no setting of a study, and no unknown or constant of the model. {Spelling.Hint(factor, OfNumbers.Keys.Concat(names))}"
        );
    }

    public static Func<string, Setting> ForWords(string factor) =>
        OfWords.GetValueOrDefault(factor)
        ?? throw new InputException(
            $"Words alone do not say what '{factor}' changes; they do for {Words.List(OfWords.Keys.Select(word => $"'{word}'"))}. Give settings, as in new Setting(\"weekly\") {{ Every = 7 }}."
        );

    /// <summary>Null for a column that only labels its rows.</summary>
    public static Func<object, Setting>? ForColumn(string column, List<Model> models)
    {
        bool isValue = ValueNames(models).Contains(column);
        if (!isValue && !OfNumbers.ContainsKey(column) && !OfWords.ContainsKey(column))
            return null;
        var ofNumber = isValue ? value => new() { [column] = value } : OfNumbers.GetValueOrDefault(column);
        return label =>
            label is double number && ofNumber is not null ? ofNumber(number) : ForWords(column)(Text(label));
    }

    /// <summary>A label is a double for any kind of number, so that 30 and 30.0 are one level, and otherwise a string.</summary>
    public static object Label(object? level) =>
        level is int or long or float or double or decimal
            ? Convert.ToDouble(level, CultureInfo.InvariantCulture)
            : Convert.ToString(level, CultureInfo.InvariantCulture) ?? "";

    /// <summary>The test for a case at any of these levels. A level that no case has is a slip, and is refused.</summary>
    public static Func<StudyCase, bool> Among(IEnumerable<StudyCase> cases, string factor, IEnumerable<object> levels)
    {
        var present = cases.Select(one => one[factor]).Distinct().ToList();
        var wanted = levels.Select(Label).ToList();
        if (wanted.Except(present).FirstOrDefault() is { } absent)
            throw new InputException(
                $"No case has {factor} = {Text(absent)}. {Spelling.Hint(Text(absent), present.Select(Text))}"
            );
        return one => wanted.Contains(one[factor]);
    }

    /// <summary>The test for a case that a row of the table describes. A row that describes none is refused.</summary>
    public static Func<StudyCase, bool> Listed(IEnumerable<StudyCase> cases, DataFrame table)
    {
        var factors = table.Columns.Select(column => column.Name).ToList();
        var wanted = table.Rows.Select(row => Key(row.Select(Label))).ToHashSet();
        if (wanted.Count == 0)
            throw new InputException("The table of cases has no rows.");
        if (wanted.Except(cases.Select(one => Key(one, factors))).FirstOrDefault() is { } absent)
            throw new InputException(
                $"No case has ({string.Join(", ", factors)}) = ({absent.Replace("\0", ", ", StringComparison.Ordinal)})."
            );
        return one => wanted.Contains(Key(one, factors));
    }

    /// <summary>The same for two cases exactly if they share their levels of these factors.</summary>
    public static string Key(StudyCase one, IEnumerable<string> factors) => Key(factors.Select(factor => one[factor]));

    public static string Text(object label) => Convert.ToString(label, CultureInfo.InvariantCulture)!;

    private static string Key(IEnumerable<object> labels) => string.Join('\0', labels.Select(Text));

    private static List<string> ValueNames(IEnumerable<Model> models)
    {
        static IEnumerable<string> Of(Model model) =>
            model.Definition.Inputs.Concat(model.States.Select(Names.InitialValue));
        return [.. models.SelectMany(Of).Distinct()];
    }

    private static int DataSetNumber(double number) =>
        double.IsInteger(number) && number is >= 0 and <= int.MaxValue
            ? (int)number
            : throw new InputException(
                $"Data sets are numbered 0, 1, 2 and so on, not {ExpressionText.Number(number)}."
            );
}
