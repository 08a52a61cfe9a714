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
