namespace Epident.Models;

/// <summary>The names that a model does not choose: time, the reproduction number, and <c>X(0)</c> for the initial value of X.</summary>
internal static class Names
{
    public const string Time = "t",
        R0 = "R0";

    public static string InitialValue(string state) => state + "(0)";

    /// <summary>The state whose initial value this name stands for, if any.</summary>
    public static string? StateOf(string name) => name.EndsWith("(0)", StringComparison.Ordinal) ? name[..^3] : null;
}
