namespace Epident.Models;

/// <summary>A prior as a model or a flag writes it. What it means is in <c>Estimation/Priors</c>.</summary>
internal sealed record WrittenPrior(string Word, IReadOnlyList<double> Arguments)
{
    /// <summary>The names of each prior's arguments.</summary>
    public static IReadOnlyDictionary<string, string[]> Forms { get; } =
        new OrderedDictionary<string, string[]>
        {
            ["uniform"] = ["low", "high"],
            ["loguniform"] = ["low", "high"],
            ["normal"] = ["mean", "sd"],
            ["lognormal"] = ["median", "sd"],
            ["laplace"] = ["centre", "scale"],
            ["loglaplace"] = ["median", "scale"],
            ["cauchy"] = ["centre", "scale"],
            ["gamma"] = ["shape", "rate"],
            ["beta"] = ["a", "b"],
            ["rayleigh"] = ["scale"],
            ["centred"] = ["SDs to each bound"],
        };

    public static string Form(string word) => $"{word}({string.Join(", ", Forms[word])})";
}
