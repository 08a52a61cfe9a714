namespace Epident.Data;

/// <summary>What a model hopes to find in a table under one name.</summary>
/// <param name="Name">Without labels.</param>
/// <param name="Groups">Those that it has a member for, in the order of its indices.</param>
/// <param name="IsLevel">An input such as mobility, which unlike a count is never added up or differenced.</param>
internal sealed record ExpectedSeries(string Name, IReadOnlyList<ExpectedGroup> Groups, bool IsLevel);

internal sealed record ExpectedGroup(string Name, IReadOnlyList<string> Labels);
