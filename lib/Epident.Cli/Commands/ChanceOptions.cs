using System.CommandLine;
using System.Text.Json.Nodes;

namespace Epident.Cli.Commands;

/// <summary>The options that put chance into the outbreak itself.</summary>
internal static class ChanceOptions
{
    private static readonly Dictionary<string, Chance> Fates = new()
    {
        ["keep"] = Chance.AllOutbreaks,
        ["drop"] = Chance.MajorOutbreaks,
    };

    private static readonly Option<bool> Stochastic = new("--stochastic")
    {
        Description = "Make outbreaks with chance in every flow, which moves whole individuals.",
    };

    private static readonly Option<string> DiedOut = new("--died-out")
    {
        HelpName = string.Join('|', Fates.Keys),
        Description =
            "With --stochastic: keep the outbreaks that die out early (the default), or drop each for a new one.",
    };

    public static void AddTo(Command command)
    {
        command.Add(Stochastic);
        command.Add(DiedOut);
    }

    public static Chance Read(ParseResult parsed)
    {
        if (parsed.GetValue(Stochastic))
            return SearchOptions.Choose(DiedOut, Fates, parsed.GetValue(DiedOut) ?? "keep");
        RequireStochasticFor(parsed, DiedOut);
        return Chance.None;
    }

    /// <summary>Refuses an option that would be ignored without chance.</summary>
    public static void RequireStochasticFor(ParseResult parsed, Option option)
    {
        if (!parsed.GetValue(Stochastic) && parsed.GetResult(option) is { Implicit: false })
            throw new InputException($"{option.Name} is for outbreaks with chance. Add --stochastic, or leave it out.");
    }

    /// <summary>Says in a result which outbreaks it is for, if it has any.</summary>
    public static JsonObject With(this JsonObject json, Chance chance, long diedOut)
    {
        if (!chance.IsOn)
            return json;
        json["stochastic"] = chance.ToString();
        json["diedOut"] = diedOut;
        return json;
    }
}
