using System.Diagnostics.CodeAnalysis;
using System.Globalization;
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

    internal View ToView()
    {
        var table = TableView.Of(
            $"{claims.Values.Count(claim => claim.Holds)} of {claims.Count} claims reproduced",
            ["Claim", "Published", "Computed", "Tolerance", "Status", "Why"],
            [
                .. claims.Values.Select(claim =>
                    new TableCell[]
                    {
                        new(claim.Name),
                        new(Shown(claim.Published, claim.Allowed / 100)),
                        new(Shown(claim.Computed, claim.Allowed)),
                        new(claim.Criterion),
                        new(claim.Status, claim.Holds),
                        new(claim.Reason),
                    }
                ),
            ]
        );
        var json = new JsonArray([.. claims.Values.Select(claim => claim.ToJson())]);
        return new View(
            $"<div class=\"ep-claims\" data-claims='{Html.InSingleQuotes(json.ToJsonString())}'>{table.Html}</div>",
            table.Text
        );
    }

    // As many digits as the tolerance can tell apart: a log-likelihood may be held to 0.001 in 16,000.
    private static string Shown(object value, double allowed) =>
        value is double number && Math.Abs(number) is >= 1 and < 1e9 && allowed > 0
            ? Math.Round(number, Math.Clamp(1 - (int)Math.Floor(Math.Log10(allowed)), 0, 10))
                .ToString(CultureInfo.InvariantCulture)
            : ValueText.Of(value);

    [GeneratedRegex("<div class=\"ep-claims\" data-claims='([^']*)'")]
    private static partial Regex Embedded();

    private Claims Add(Claim claim)
    {
        if (string.IsNullOrWhiteSpace(claim.Name))
            throw new InputException("A claim needs a name that says what the paper states.");
        claims[claim.Name] = claim;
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
        public string Status => Holds ? "reproduced" : "differs";

        public JsonObject ToJson() =>
            new()
            {
                ["claim"] = Name,
                ["published"] = Value(Published),
                ["computed"] = Value(Computed),
                ["tolerance"] = Criterion,
                ["status"] = Status,
                ["reason"] = Reason,
            };

        private static JsonValue? Value(object value) =>
            value is double number
                ? (double.IsFinite(number) ? JsonValue.Create(number) : null)
                : JsonValue.Create((string)value);
    }
}
