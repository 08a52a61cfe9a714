using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Epident.Cli;

namespace Epident.NotebookTests;

/// <summary>
/// What a notebook's claims must come to. Each has the status and cause of the full run, and the value computed at
/// "full" and at "quick" size. A claim that a quick run does not judge has no "quick".
/// </summary>
internal sealed partial class PinnedClaims(JsonObject pins)
{
    // Seeds fix every draw, so this is room for another processor's rounding. A pin's "within" replaces it,
    // and its "floor" is the size below which a number, such as a residual, counts as zero.
    private const double UsualTolerance = 0.01;

    public JsonObject Pins => pins;

    public static string FileOf(string notebook) => Path.Combine(Checkout.Tests, "ExpectedClaims", $"{notebook}.json");

    public static PinnedClaims Of(string notebook) =>
        new(File.Exists(FileOf(notebook)) ? JsonNode.Parse(File.ReadAllText(FileOf(notebook)))!.AsObject() : []);

    public void AssertHold(IEnumerable<JsonObject> claims, bool quick)
    {
        var changes = Changes(claims, quick);
        Assert.True(changes.Count == 0, $"{string.Join('\n', changes)}\nIf that is right, pin it: see docs/papers.md.");
    }

    public List<string> Changes(IEnumerable<JsonObject> claims, bool quick)
    {
        var found = claims.ToDictionary(claim => (string)claim["claim"]!);
        var expected = pins.Where(pin => !quick || pin.Value!.AsObject().ContainsKey("quick")).ToDictionary();
        List<string> changes =
        [
            .. expected.Keys.Except(found.Keys).Select(name => $"{name}: is gone"),
            .. found.Keys.Except(expected.Keys).Select(name => $"{name}: is not pinned"),
        ];
        foreach (string name in found.Keys.Intersect(expected.Keys))
        {
            if (Change(found[name], expected[name]!.AsObject(), SizeOf(quick)) is { } change)
                changes.Add($"{name}: {change}");
        }

        return changes;
    }

    /// <summary>These pins with a run's values. Only a full run may change a status, so a quick one cannot hide a contradiction.</summary>
    public PinnedClaims With(IEnumerable<JsonObject> claims, bool quick)
    {
        var updated = quick ? pins.DeepClone().AsObject() : [];
        foreach (var pin in updated.Select(pin => pin.Value).OfType<JsonObject>())
            pin.Remove("quick");
        foreach (var claim in claims)
        {
            string name = (string)claim["claim"]!;
            var pin = pins[name]?.DeepClone() as JsonObject ?? [];
            if (!quick || !pin.ContainsKey("full"))
            {
                pin["status"] = claim["status"]!.DeepClone();
                pin["cause"] = claim["cause"]?.DeepClone();
            }

            if (pin["cause"] is null)
                pin.Remove("cause");
            pin[SizeOf(quick)] = claim["computed"]?.DeepClone();
            updated[name] = pin;
        }

        return new(updated);
    }

    public void Save(string notebook) => File.WriteAllText(FileOf(notebook), Terminal.Json(pins) + "\n");

    private static string SizeOf(bool quick) => quick ? "quick" : "full";

    private static string? Change(JsonObject claim, JsonObject pin, string size)
    {
        string was = $"{pin["status"]} {pin["cause"]}".Trim();
        string now = $"{claim["status"]} {claim["cause"]}".Trim();
        if (was != now)
            return $"was {was}, now {now}";
        if (now != "reproduced" && string.IsNullOrWhiteSpace((string?)claim["reason"]))
            return "differs, and gives no reason";
        return Agree($"{pin[size]}", $"{claim["computed"]}", pin) ? null : $"was {pin[size]}, now {claim["computed"]}";
    }

    // The words must be the same, and the numbers among them close.
    private static bool Agree(string pinned, string computed, JsonObject pin)
    {
        double tolerance = (double?)pin["within"] ?? UsualTolerance;
        double floor = (double?)pin["floor"] ?? 0;
        bool Close(double before, double after) =>
            Math.Abs(after - before) <= tolerance * Math.Abs(before)
            || Math.Max(Math.Abs(before), Math.Abs(after)) < floor;
        return Number().Replace(pinned, "#") == Number().Replace(computed, "#")
            && Numbers(pinned).Zip(Numbers(computed), Close).All(close => close);
    }

    private static IEnumerable<double> Numbers(string text) =>
        Number()
            .Matches(text)
            .Select(match => double.Parse(match.Value, NumberStyles.Any, CultureInfo.InvariantCulture));

    [GeneratedRegex(@"-?\d+(,\d{3})*(\.\d+)?([eE][+-]?\d+)?")]
    private static partial Regex Number();
}
