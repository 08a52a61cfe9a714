namespace Epident.NotebookTests;

public sealed class ClaimsTests
{
    [Theory]
    [InlineData(-10, 0, 0, "reproduced", "exact")]
    [InlineData(-10.5, 0.5, 0, "reproduced", "± 0.5")]
    [InlineData(-10.51, 0.5, 0, "differs", "± 0.5")]
    [InlineData(-9.1, 0, 0.1, "reproduced", "± 10%")]
    [InlineData(-11.4, 0.5, 0.1, "reproduced", "± (10% + 0.5)")]
    [InlineData(-11.6, 0.5, 0.1, "differs", "± (10% + 0.5)")]
    [InlineData(double.NaN, 100, 0, "differs", "± 100")]
    public void TheStatusFollowsFromTheTolerance(
        double computed,
        double tolerance,
        double relative,
        string status,
        string criterion
    )
    {
        var claim = Assert.Single(
            Claims.Find(new Claims().Check("c", -10, computed, tolerance, relative: relative).ToView().Html)
        );
        Assert.Equal((status, criterion), ((string?)claim["status"], (string?)claim["tolerance"]));
    }

    [Fact]
    public void CheckingAgainReplacesAndAnyTextSurvives()
    {
        const string Name = "'</div><b>\" &amp; β";
        string html = new Claims()
            .Check(Name, 1, 1)
            .Check(Name, "yes", "no", holds: false, "same verdict", Name)
            .ToView()
            .Html;

        var claim = Assert.Single(Claims.Find(html));
        Assert.Equal([Name, "yes", "no", "same verdict", "differs", Name], claim.Select(field => (string?)field.Value));
        Assert.DoesNotContain("<b>", html);
    }

    [Fact]
    public void OnlyAClaimThatDiffersHasACause()
    {
        var claims = new Claims();
        claims.Check("agrees", 1, 1).Otherwise(Cause.Misprint, "Unused.");
        claims.Check("differs", 1, 2, reason: "First.").Otherwise(Cause.OneDataSet, "Second.");
        claims.Check("tuned", 1, 1).Differs(Cause.UnpublishedSettings, "Chosen to fit.");
        var found = Claims.Find(claims.ToView().Html).ToList();

        Assert.Equal(
            ["reproduced||", "differs|one-data-set|First. Second.", "differs|unpublished-settings|Chosen to fit."],
            found.Select(claim => $"{claim["status"]}|{claim["cause"]}|{claim["reason"]}")
        );
        Assert.Equal(
            "1 of 3 claims reproduced. The others: 1 from a single data set and 1 from unpublished settings.",
            Claims.Tally(found)
        );
        Assert.Throws<InputException>(() => new Claims().Otherwise(Cause.Misprint));
    }

    [Fact]
    public void AQuickRunDoesNotJudgeACloseCall()
    {
        var claims = new Claims().Check("close", 1, 2).NeedsFullRun().Check("clear", 1, 1);

        Assert.Equal("clear", (string?)Assert.Single(Claims.Find(claims.ToView(quick: true).Html))["claim"]);
        Assert.Contains("not judged", claims.ToView(quick: true).Text);
        Assert.Equal(2, Claims.Find(claims.ToView(quick: false).Html).Count());
    }

    [Theory]
    [InlineData("c", 1, -1, "tolerances")]
    [InlineData("c", 1, double.PositiveInfinity, "tolerances")]
    [InlineData("c", double.NaN, 1, "published")]
    [InlineData(" ", 1, 1, "name")]
    public void ASenselessClaimIsRefused(string name, double published, double tolerance, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => new Claims().Check(name, published, 1, tolerance)).Message
        );
}
