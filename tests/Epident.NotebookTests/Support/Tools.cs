namespace Epident.NotebookTests;

/// <summary>The outside programs that some tests need.</summary>
internal static class Tools
{
    public const string Browser = "chromium",
        Converter = "jupyter-nbconvert",
        Server = "jupyter-notebook",
        Kernel = "dotnet-interactive";

    /// <summary>The PATH, after the folder where <c>.ci/run</c> puts the kernel.</summary>
    public static string SearchPath { get; } =
        Path.Combine(Checkout.Root, "artifacts", "tools")
        + Path.PathSeparator
        + Environment.GetEnvironmentVariable("PATH");

    public static string Require(string tool) =>
        Find(tool) ?? throw new InvalidOperationException($"{tool} is not installed, and CI allows no skip.");

    /// <summary>Why a test that needs these is skipped. In CI it never is, and so it fails.</summary>
    public static string? SkipReason(string[] tools) =>
        Environment.GetEnvironmentVariable("CI") != "true"
        && tools.FirstOrDefault(tool => Find(tool) is null) is { } missing
            ? $"{missing} is not on the PATH. .ci/run installs it."
            : null;

    private static string? Find(string tool) =>
        SearchPath
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? tool + ".exe" : tool))
            .FirstOrDefault(File.Exists);
}

internal sealed class FactNeedingAttribute : FactAttribute
{
    public FactNeedingAttribute(params string[] tools) => Skip = Tools.SkipReason(tools);
}

internal sealed class TheoryNeedingAttribute : TheoryAttribute
{
    public TheoryNeedingAttribute(params string[] tools) => Skip = Tools.SkipReason(tools);
}
