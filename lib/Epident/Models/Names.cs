namespace Epident.Models;

/// <summary>The names that a model does not choose: time, the reproduction numbers, initial values and members of groups.</summary>
internal static class Names
{
    public const string Time = "t",
        R0 = "R0",
        Rt = "Rt";

    public static string InitialValue(string state) => state + "(0)";

    /// <summary>The state whose initial value this name stands for, if any.</summary>
    public static string? StateOf(string name) => name.EndsWith("(0)", StringComparison.Ordinal) ? name[..^3] : null;

    /// <summary>The name of a member, such as <c>contact[child,adult]</c>.</summary>
    public static string Member(string stem, params IEnumerable<string> labels) =>
        $"{stem}[{string.Join(',', labels)}]";

    /// <summary>A member's name without its labels: <c>I</c> for <c>I[child]</c>, and <c>I(0)</c> for <c>I[child](0)</c>.</summary>
    public static string Stem(string name) =>
        Brackets(name) is var (open, close) ? name[..open] + name[(close + 1)..] : name;

    public static string[] Labels(string name) =>
        Brackets(name) is var (open, close) ? name[(open + 1)..close].Split(',') : [];

    public static bool IsMember(string name) => Brackets(name) is not null;

    /// <summary>A name as a user may type it, without the spaces round its labels.</summary>
    public static string Tidy(string name) =>
        Brackets(name) is var (open, close)
            ? Member(name[..open], Labels(name).Select(label => label.Trim())) + name[(close + 1)..]
            : name;

    private static (int Open, int Close)? Brackets(string name)
    {
        int open = name.IndexOf('[');
        int close = name.IndexOf(']');
        return open > 0 && close > open ? (open, close) : null;
    }
}
