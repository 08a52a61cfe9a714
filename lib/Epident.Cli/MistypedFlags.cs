using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace Epident.Cli;

/// <summary>Finds a flag that the command lacks. The parser would take it for a file's name, and blame the real file as one too many.</summary>
internal static partial class MistypedFlags
{
    /// <summary>What to say of the first such flag, or null if there is none.</summary>
    public static string? Find(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var root = parsed.RootCommandResult.Command;
        Token? before = null;
        foreach (var token in parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash))
        {
            bool isValue = before?.Type == TokenType.Option && TakesValue(command, before.Value);
            if (token.Type == TokenType.Argument && !isValue && Flag().Match(token.Value) is { Success: true } flag)
                return Explain(flag.Value, command, root) + SbatchAdvice(parsed);
            before = token;
        }

        return null;
    }

    private static string SbatchAdvice(ParseResult parsed) =>
        parsed.Tokens.Any(token => token is { Type: TokenType.Option, Value: "--slurm" })
            ? " An option for Slurm goes after --sbatch, as in --sbatch --time=2:00:00."
            : "";

    private static bool TakesValue(Command command, string flag) =>
        command.Options.Any(option => Spellings(option).Contains(flag) && option.Arity.MinimumNumberOfValues > 0);

    private static string Explain(string typed, Command command, Command root)
    {
        var inherited = root.Options.Where(option => option.Recursive);
        var flags = Flags(command.Options.Union(inherited));
        string who = command == root ? root.Name : $"{root.Name} {command.Name}";
        if (flags.Contains(typed))
            return $"{typed} belongs after the command, as in {who} … {typed}.";

        string advice = Nearest(typed, flags) is { } nearest
            ? $"Did you mean {nearest}?"
            : $"Its flags are {string.Join(", ", flags)}.";
        var owners = root.Subcommands.Where(other => !other.Hidden && Flags(other.Options).Contains(typed)).ToList();
        string elsewhere = owners.Count > 0 ? $" That is a flag of {Words.List(owners.Select(one => one.Name))}." : "";
        return $"{who} has no flag {typed}.{elsewhere} {advice}";
    }

    /// <summary>A near spelling, or else a flag that was cut short or drawn out, such as --reps or --output.</summary>
    private static string? Nearest(string typed, List<string> flags)
    {
        const int LeastShared = 5; // Two dashes and three letters.
        string plain = "--" + typed.TrimStart('-', '–', '—').Replace('_', '-').ToLowerInvariant();
        if (flags.Contains(plain))
            return plain;
        int Shared(string flag) => flag.AsSpan().CommonPrefixLength(plain);
        return Spelling.Nearest(plain, flags) ?? flags.Where(flag => Shared(flag) >= LeastShared).MaxBy(Shared);
    }

    private static List<string> Flags(IEnumerable<Option> options) =>
        [.. options.Where(option => !option.Hidden).Select(option => option.Name)];

    private static IEnumerable<string> Spellings(Option option) => option.Aliases.Append(option.Name);

    // A word processor turns two hyphens into a dash. A negative number is no flag.
    [GeneratedRegex(@"^[-–—]+\p{L}[^=:]*")]
    private static partial Regex Flag();
}
