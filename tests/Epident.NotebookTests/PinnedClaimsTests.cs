using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

public sealed class PinnedClaimsTests
{
    private static readonly PinnedClaims Pinned = new PinnedClaims([])
        .With([Claim("DO 46%, residual 1e-9")], quick: false)
        .With([Claim("DO 40%, residual 1e-9")], quick: true);

    public static TheoryData<string> Papers =>
        [.. QuickRuns.Sources.Keys.Where(name => char.IsDigit(name[0]) && File.Exists(PinnedClaims.FileOf(name)))];

    [TheoryOnRequest("EPIDENT_FULL"), MemberData(nameof(Papers))]
    public async Task HoldAtFullSize(string name)
    {
        // The pages stay, to be read or pinned.
        string folder = Path.Combine(Checkout.Root, "artifacts", "full");
        var (exitCode, _, error) = await Checkout
            .Cli(Checkout.Root, "run", QuickRuns.Sources[name], "--out", folder)
            .Finish(TimeSpan.FromHours(1));

        Assert.True(exitCode == 0, error);
        PinnedClaims.Of(name).AssertHold(ByNotebook(Path.Combine(folder, "claims.json"))[name], quick: false);
    }

    // Without a full value, a claim's status would be that of a quick run.
    [Theory, MemberData(nameof(Papers))]
    public void EveryClaimIsPinnedAtFullSizeAndHasACauseIfItDiffers(string name) =>
        Assert.All(PinnedClaims.Of(name).Pins.Select(pin => pin.Value!.AsObject()), pin =>
        {
            Assert.True(pin.ContainsKey("full"));
            Assert.Equal((string?)pin["status"] == "differs", pin.ContainsKey("cause"));
        });

    [FactOnRequest("EPIDENT_PIN")]
    public void PinARun()
    {
        var notebooks = ByNotebook(Path.GetFullPath(Environment.GetEnvironmentVariable("EPIDENT_PIN")!, Checkout.Root));
        Assert.NotEmpty(notebooks);
        foreach (var claims in notebooks)
            PinnedClaims.Of(claims.Key).With(claims, (bool)claims.First()["quick"]!).Save(claims.Key);
        foreach (var claims in notebooks)
            PinnedClaims.Of(claims.Key).AssertHold(claims, (bool)claims.First()["quick"]!);
    }

    [Theory]
    [InlineData("DO 40.1%, residual 1e-9", true)]
    [InlineData("DO 46%, residual 1e-9", false)]
    [InlineData("DO 40%, residual 1e-8", false)]
    [InlineData("MLE 40%, residual 1e-9", false)]
    public void AClaimThatDiffersStillHasItsValueChecked(string computed, bool holds) =>
        Assert.Equal(holds, Pinned.Changes([Claim(computed)], quick: true).Count == 0);

    [Fact]
    public void AQuickRunCannotPinAnotherStatus()
    {
        var agreeing = Claim("DO 60%", holds: true);
        Assert.Equal(
            ["c: was differs misprint, now reproduced"],
            Pinned.With([agreeing], quick: true).Changes([agreeing], quick: true)
        );
    }

    [Fact]
    public void AClaimThatIsGoneOrGivesNoReasonIsNoticed()
    {
        Assert.Equal(["c: is gone"], Pinned.Changes([], quick: false));
        Assert.Equal(
            ["c: differs, and gives no reason"],
            Pinned.Changes([Claim("DO 46%, residual 1e-9", reason: "")], quick: false)
        );
    }

    private static ILookup<string, JsonObject> ByNotebook(string file) =>
        JsonNode
            .Parse(File.ReadAllText(file))!
            .AsArray()
            .OfType<JsonObject>()
            .ToLookup(claim => (string)claim["notebook"]!);

    private static JsonObject Claim(string computed, bool holds = false, string reason = "Why.") =>
        Claims
            .Find(new Claims().Check("c", "holds", computed, holds, "").Otherwise(Cause.Misprint, reason).ToView().Html)
            .Single();
}
