using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Epident.Display;

namespace Epident;

/// <summary>
/// A paper's claims beside what the notebook computed. Show it as a cell's last expression, and <c>epident run</c> collects
/// it into <c>claims.json</c>. Checking a claim again replaces it, so that a cell can be run twice.
/// </summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in the types of required parameters.")]
public sealed partial class Claims
{
    private readonly OrderedDictionary<string, Claim> claims = [];
    private string? latest;

    private Claim Latest =>
        claims[latest ?? throw new InputException("Check a claim first: this applies to the one just checked.")];

    /// <summary>A number, reproduced if |computed − published| ≤ tolerance + relative × |published|.</summary>
    /// <param name="claim">What the paper says, and where.</param>
    /// <param name="published">The paper's number.</param>
    /// <param name="computed">The notebook's number.</param>
    /// <param name="tolerance">The absolute tolerance.</param>
    /// <param name="reason">Why the two agree or differ.</param>
    /// <param name="relative">The relative tolerance: 0.1 for 10%.</param>
    public Claims Check(
        string claim,
        double published,
        double computed,
        double tolerance = 0,
        string reason = "",
        double relative = 0
    )
    {
        if (!double.IsFinite(published))
            throw new InputException($"The published value of '{claim}' must be a finite number.");
        if (!(tolerance >= 0 && relative >= 0 && double.IsFinite(tolerance + relative)))
            throw new InputException($"The tolerances of '{claim}' must be finite, and zero or more.");
        string percent = $"{ValueText.Number(100 * relative)}%",
            absolute = ValueText.Number(tolerance);
        string criterion = (relative > 0, tolerance > 0) switch
        {
            (true, true) => $"± ({percent} + {absolute})",
            (true, false) => $"± {percent}",
            (false, true) => $"± {absolute}",
            _ => "exact",
        };
        double allowed = tolerance + relative * Math.Abs(published);
        return Add(
            new Claim(claim, published, computed, Math.Abs(computed - published) <= allowed, criterion, reason, allowed)
        );
    }

    /// <summary>A statement, reproduced if <paramref name="holds"/>. The <paramref name="criterion"/> says in words what was tested.</summary>
    public Claims Check(
        string claim,
        string published,
        string computed,
        bool holds,
        string criterion,
        string reason = ""
    ) => Add(new Claim(claim, published, computed, holds, criterion, reason));

    /// <summary>Says why the claim just checked differs, if it does. The <paramref name="reason"/> joins any that it has.</summary>
    public Claims Otherwise(Cause cause, string reason = "") => Latest.Holds ? this : Differs(cause, reason);

    /// <summary>
    /// Makes the claim just checked differ, whatever its numbers say. A setting that was chosen because it gives the published
    /// number is no reproduction.
    /// </summary>
    public Claims Differs(Cause cause, string reason = "") =>
        Add(Latest with { Holds = false, Cause = cause, Reason = $"{Latest.Reason} {reason}".Trim() });

    /// <summary>Marks the claim just checked as too close a call for a quick run, which shows it as not judged and leaves it out of <c>claims.json</c>.</summary>
    public Claims NeedsFullRun() => Add(Latest with { NeedsFullRun = true });

    /// <summary>The table as plain text.</summary>
    public override string ToString() => ToView().Text;

    /// <summary>The claims embedded in an output.</summary>
    internal static IEnumerable<JsonObject> Find(string html) =>
        Embedded()
            .Matches(html)
            .SelectMany(match =>
                JsonNode
                    .Parse(WebUtility.HtmlDecode(match.Groups[1].Value))!
                    .AsArray()
                    .Select(claim => claim!.AsObject())
            );

    /// <summary>"9 of 17 claims reproduced. The others: 6 from unpublished settings and 2 misprints."</summary>
    internal static string Tally(IEnumerable<JsonObject> claims)
    {
        var all = claims.ToList();
        var differing = all.FindAll(claim => (string?)claim["status"] != "reproduced");
        string reproduced = $"{all.Count - differing.Count} of {all.Count} claims reproduced";
        if (differing.TrueForAll(claim => claim["cause"] is null))
            return reproduced;
        var causes = differing
            .CountBy(claim => (string?)claim["cause"] ?? "")
            .OrderByDescending(cause => cause.Value)
            .Select(cause => Counted(cause.Key, cause.Value));
        return $"{reproduced}. The others: {Words.List(causes)}.";
    }

    internal View ToView() => ToView(Notebook.Quick);

    internal View ToView(bool quick)
    {
        bool IsJudged(Claim claim) => !(quick && claim.NeedsFullRun);
        TableCell[] Row(Claim claim) =>
            [
                new(claim.Name),
                new(Shown(claim.Published, claim.Allowed / 100)),
                new(Shown(claim.Computed, claim.Allowed)),
                new(claim.Criterion),
                IsJudged(claim) ? new(claim.StatusAndCause, claim.Holds) : new("not judged"),
                new(IsJudged(claim) ? claim.Reason : "A quick run has too few replicates to tell."),
            ];

        var judged = claims.Values.Where(IsJudged).Select(claim => claim.ToJson()).ToList();
        string[] headers = ["Claim", "Published", "Computed", "Tolerance", "Status", "Why"];
        var table = TableView.Of(Tally(judged), headers, [.. claims.Values.Select(Row)]);
        var json = new JsonArray([.. judged]);
        return new View(
            $"<div class=\"ep-claims\" data-claims='{Html.InSingleQuotes(json.ToJsonString())}'>{table.Html}</div>",
            table.Text
        ).Holding(table.Frame!);
    }

    private static string Counted(string cause, int count) =>
        cause switch
        {
            "misprint" => count == 1 ? "1 misprint" : $"{count} misprints",
            "numerical-error" => $"{count} from numerical error",
            "disproved" => $"{count} disproved",
            "one-data-set" => $"{count} from a single data set",
            "unpublished-settings" => $"{count} from unpublished settings",
            _ => $"{count} with no cause given",
        };

    // As many digits as the tolerance can tell apart: a log-likelihood may be held to 0.001 in 16,000.
    private static string Shown(object value, double allowed)
    {
        if (value is not double number || !double.IsNormal(number) || allowed == 0)
            return ValueText.Of(value);
        double digits = Math.Floor(Math.Log10(Math.Abs(number))) - Math.Floor(Math.Log10(allowed)) + 2;
        return Words.Number(number, (int)Math.Clamp(digits, 4, 15));
    }

    [GeneratedRegex("<div class=\"ep-claims\" data-claims='([^']*)'")]
    private static partial Regex Embedded();

    private Claims Add(Claim claim)
    {
        if (string.IsNullOrWhiteSpace(claim.Name))
            throw new InputException("A claim needs a name that says what the paper states.");
        claims[claim.Name] = claim;
        latest = claim.Name;
        return this;
    }

    private sealed record Claim(
        string Name,
        object Published,
        object Computed,
        bool Holds,
        string Criterion,
        string Reason,
        double Allowed = 0
    )
    {
        public Cause? Cause { get; init; }

        public bool NeedsFullRun { get; init; }

        public string StatusAndCause => Cause is { } cause ? $"{Status}: {Words.Of(cause)}" : Status;

        private string Status => Holds ? "reproduced" : "differs";

        public JsonObject ToJson()
        {
            var json = new JsonObject
            {
                ["claim"] = Name,
                ["published"] = Value(Published),
                ["computed"] = Value(Computed),
                ["tolerance"] = Criterion,
                ["status"] = Status,
                ["reason"] = Reason,
            };
            if (Cause is { } cause)
                json["cause"] = Words.Of(cause).Replace(' ', '-');
            return json;
        }

        private static JsonValue? Value(object value) =>
            value is double number
                ? (double.IsFinite(number) ? JsonValue.Create(number) : null)
                : JsonValue.Create((string)value);
    }
}
