using System.CommandLine;
using System.Globalization;

namespace Epident.Cli.Commands;

/// <summary>The model file of a command, and the options that say where to evaluate it.</summary>
internal static class ModelOptions
{
    public static Argument<string> File { get; } =
        new("model")
        {
            Description =
                "A text file in the model language, an SBML model (.xml), or a PEtab problem (.yaml) with its data.",
        };

    public static Option<string[]> Set { get; } =
        new("--set") { HelpName = "name=value", Description = "Replace a value of the model. Repeatable." };

    public static Option<string> Inputs { get; } =
        new("--inputs") { HelpName = "FILE", Description = "A data file with the values of the model's inputs." };

    public static Option<double?> Noise { get; } =
        CommonOptions.Number(
            "--noise",
            "fraction",
            "Normal errors whose SD is this fraction of the mean, such as 0.1, in place of the model's own noise."
        );

    public static Option<string> NewTimes(bool required) =>
        new("--times")
        {
            HelpName = "FROM:TO:STEP",
            Description = "When to observe the model. A list such as 1,2,5 works too.",
            Required = required,
        };

    /// <summary>For a command without a data file. The flags for reading data apply to its inputs.</summary>
    public static void AddInputs(Command command)
    {
        command.Add(Inputs);
        DataOptions.AddForInputs(command);
    }

    public static Model Read(ParseResult parsed)
    {
        var (model, ownData) = ReadWithValues(parsed);
        Report.Warn(ownData?.Warnings ?? []);
        return parsed.GetValue(Inputs) is { } file
            ? WithInputs(model, model.ReadData(file, DataOptions.Read(parsed)))
            : model;
    }

    /// <summary>The model and its data. A separate file of inputs is put on the data's clock.</summary>
    public static (Model Model, Observations Data) ReadWithData(ParseResult parsed, string? dataFile)
    {
        var (model, ownData) = ReadWithValues(parsed);
        if (ownData is not null)
        {
            string? extra = dataFile
                ?? (parsed.GetValue(Inputs) is null ? DataOptions.FirstGiven(parsed) : Inputs.Name);
            return extra is null ? (model, ownData) : throw ModelFiles.HasOwnData(extra);
        }

        if (dataFile is null)
            throw new InputException("Give a data file after the model, or a PEtab problem (.yaml) in place of both.");
        var options = DataOptions.Read(parsed);
        var data = model.ReadData(dataFile, options);
        if (parsed.GetValue(Inputs) is not { } file)
            return (model, data);

        var inputs = model.ReadData(file, new ReadOptions { DateOrder = options.DateOrder });
        if (inputs.Dates is null)
            return (
                WithInputs(
                    model,
                    data.Dates is null && options.Origin is { } start
                        ? inputs.WithOrigin(ParseNumber(start)!.Value)
                        : inputs
                ),
                data
            );
        if (data.Dates is null)
            throw new InputException(
                $"The inputs in {file} are dated, but the times of {dataFile} are plain numbers. Write both in the same way."
            );
        var origin = data.Dates[0].AddDays(-data.For(model.Observables, [], model.HasIncrease).Times[0]);
        return (WithInputs(model, inputs.WithOrigin(origin)), data.WithOrigin(origin));
    }

    private static Model WithInputs(Model model, Observations inputs)
    {
        var bound = model.WithInputs(inputs);
        Report.Warn(
            bound.Warnings.Where(warning => warning.StartsWith("R0", StringComparison.Ordinal)).Except(model.Warnings)
        );
        return bound;
    }

    private static (Model Model, Observations? OwnData) ReadWithValues(ParseResult parsed)
    {
        var (model, data) = ModelFiles.Read(parsed.GetRequiredValue(File));
        var values = (parsed.GetValue(Set) ?? [])
            .Select(text =>
                text.Split('=', 2) is [var name, var value] && ParseNumber(value) is { } number
                    ? KeyValuePair.Create(name.Trim(), number)
                    : throw new InputException($"--set takes a name and a number, as in --set beta=0.5, not '{text}'.")
            )
            .ToList();
        foreach (var (name, _) in values.Where(pair => model.Derived.Contains(pair.Key)))
            throw new InputException(
                $"'{name}' is derived from other values, so --set cannot replace it. Set those instead."
            );
        if (values.Count == 0)
        {
            Report.Warn(model.Warnings);
            return (model, data);
        }

        // Setting a mistyped name declares it, and new values can raise doubts of their own.
        var changed = model.With(values);
        Report.Warn(model.Warnings.Union(changed.Warnings));
        return (changed, data);
    }

    public static IReadOnlyList<double> ParseTimes(string text)
    {
        double[] Numbers(char separator) =>
            Array.ConvertAll(text.Split(separator), part => ParseNumber(part) ?? throw Malformed());
        InputException Malformed() =>
            new($"--times takes FROM:TO:STEP, as in 0:100:1, or a list such as 1,2,5, not '{text}'.");

        return !text.Contains(':')
            ? Numbers(',')
            : Numbers(':') switch
            {
                [var from, var to] => Times.Range(from, to),
                [var from, var to, var step] => Times.Range(from, to, step),
                _ => throw Malformed(),
            };
    }

    public static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;
}
