namespace Epident.NotebookTests;

/// <summary>Tests that take too long for every run, or that write to the checkout. An environment variable asks for them.</summary>
internal static class OnRequest
{
    public static string? SkipReason(string variable) =>
        string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable))
            ? $"Set {variable} to run this: see docs/papers.md."
            : null;
}

internal sealed class FactOnRequestAttribute : FactAttribute
{
    public FactOnRequestAttribute(string variable) => Skip = OnRequest.SkipReason(variable);
}

internal sealed class TheoryOnRequestAttribute : TheoryAttribute
{
    public TheoryOnRequestAttribute(string variable) => Skip = OnRequest.SkipReason(variable);
}
