using System.CommandLine;

namespace Epident.Cli.Commands;

/// <summary>Options that mean the same in every command that has them.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json { get; } = new("--json") { Description = "Print one JSON object instead of text." };

    /// <summary>A command only has to list this: every job of the library then obeys it.</summary>
    public static Option<int?> Threads { get; } =
        new("--threads")
        {
            Description = "How many threads to use. By default, one for each core.",
            CustomParser = result =>
            {
                if (int.TryParse(result.Tokens[0].Value, out int count) && count is >= 1 and <= 1024)
                    return count;
                result.AddError($"--threads must be a whole number from 1 to 1024, not '{result.Tokens[0].Value}'.");
                return null;
            },
        };

    public static Option<int> Seed { get; } = Count("--seed", 1, "Chooses the random numbers.");

    public static Option<double?> Level { get; } = Number("--level", "0.95", "The level of the intervals.");

    /// <summary>A number that may be left out. The library checks its range.</summary>
    public static Option<double?> Number(string name, string helpName, string description) =>
        new(name)
        {
            HelpName = helpName,
            Description = description,
            CustomParser = result =>
            {
                double? number = ModelOptions.ParseNumber(result.Tokens[0].Value);
                if (number is null)
                    result.AddError(
                        $"{name} takes a number with a decimal point and no unit, not '{result.Tokens[0].Value}'."
                    );
                return number;
            },
        };

    /// <summary>A whole number. The library checks its range.</summary>
    public static Option<int> Count(string name, int byDefault, string description) =>
        new(name)
        {
            HelpName = "N",
            Description = description,
            DefaultValueFactory = _ => byDefault,
            CustomParser = result =>
            {
                if (
                    ModelOptions.ParseNumber(result.Tokens[0].Value) is { } number
                    && double.IsInteger(number)
                    && Math.Abs(number) <= int.MaxValue
                )
                    return (int)number;
                result.AddError($"{name} must be a whole number up to {int.MaxValue}, not '{result.Tokens[0].Value}'.");
                return byDefault;
            },
        };
}
