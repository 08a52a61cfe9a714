using System.Text.Json.Nodes;

namespace Epident.Cli.Pages;

/// <summary>How many claims are reproduced, and how many differ for each cause.</summary>
internal sealed class ClaimCounts(IReadOnlyList<JsonObject> claims)
{
    private static readonly Kind Reproduced = new(
        "reproduced",
        "reproduced",
        "#009e73",
        "The notebook agrees with the paper, within the claim's tolerance."
    );

    private static readonly Kind Unexplained = new("", "no cause given", "#8c8c8c", "The notebook does not say why.");

    private static readonly Kind[] Causes =
    [
        new(
            "unpublished-settings",
            "unpublished settings",
            "#56b4e9",
            "It depends on a setting that the paper does not give."
        ),
        new(
            "one-data-set",
            "one data set",
            "#cc79a7",
            "It may hold for the one data set that the paper drew, but not for most."
        ),
        new("misprint", "misprint", "#e6c200", "What is printed is not what the authors computed or meant."),
        new(
            "numerical-error",
            "numerical error",
            "#e69f00",
            "The published figure carries the error of a solver or a search."
        ),
        new("disproved", "disproved", "#d55e00", "It does not hold under the paper's own settings."),
    ];

    private readonly List<(Kind Kind, int Count)> counts =
    [
        .. Causes
            .Prepend(Reproduced)
            .Append(Unexplained)
            .Select(kind => (Kind: kind, Count: claims.Count(claim => KindOf(claim) == kind)))
            .Where(entry => entry.Count > 0),
    ];

    /// <summary>The counts in words, or null if there are no claims.</summary>
    public string? Sentence => claims.Count == 0 ? null : Claims.Tally(claims).TrimEnd('.');

    /// <summary>The shares as a bar, which only repeats the sentence.</summary>
    public string Bar
    {
        get
        {
            var shares = counts.Select(entry =>
                $"<span style=\"flex:{entry.Count};background:{entry.Kind.Colour}\" title=\"{entry.Kind.Label}: {entry.Count}\"></span>"
            );
            return $"<div class=\"shares\" aria-hidden=\"true\">{string.Concat(shares)}</div>";
        }
    }

    /// <summary>The counts, with each one's colour and meaning.</summary>
    public string Table
    {
        get
        {
            var rows = counts.Select(entry =>
                $"<tr><td><span class=\"swatch\" style=\"background:{entry.Kind.Colour}\"></span>{entry.Kind.Label}</td>"
                + $"<td>{entry.Count}</td><td>{entry.Kind.Meaning}</td></tr>"
            );
            return $"<table class=\"causes\"><tr><th>Outcome</th><th>Claims</th><th>Meaning</th></tr>{string.Concat(rows)}</table>";
        }
    }

    private static Kind KindOf(JsonObject claim)
    {
        if ((string?)claim["status"] == Reproduced.Key)
            return Reproduced;
        return Array.Find(Causes, kind => kind.Key == (string?)claim["cause"]) ?? Unexplained;
    }

    private sealed record Kind(string Key, string Label, string Colour, string Meaning);
}
