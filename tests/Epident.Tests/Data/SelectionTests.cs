using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Data;

public class SelectionTests
{
    private const string Long =
        "date,code,New cases¶2020-03-01,NA,1¶2020-03-01,IT,10¶2020-03-02,NA,NA¶2020-03-02,IT,20¶2020-03-03,NA,3¶2020-03-03,IT,30";
    private const string Wide =
        "Province,Country,Lat,3/12/20,3/13/20,3/14/20¶North,Utopia,1.5,1,2,4¶South,Utopia,2.5,10,20,40¶,\"Erewhon, West\",3.5,0,7,9¶Source: a survey";

    [Fact]
    public void RepeatedDatesNameTheColumnThatTellsThemApart() =>
        Refused(() => Read(Long), "row 3", "2020-03-01 is repeated", "--where 'code=NA'", "ReadOptions.Where", "--sum");

    [Fact]
    public void NaIsNamibiaAmongLabelsAndMissingAmongNumbers() =>
        Assert.Equal(
            [1, double.NaN, 3],
            Read(Long, new() { Where = [("Code", "na")], Columns = [("cases", " new  CASES")] })["cases"]
        );

    [Fact]
    public void ASumWithAMissingPartIsMissing()
    {
        var data = Read(Long, new() { Sum = true, Where = [("code", "NA"), ("code", "IT")] });
        Assert.Equal([11, double.NaN, 33], data["New cases"]);
        data.Warnings.Says("row 4");
    }

    [Fact]
    public void MisleadingSumsAreWarnedOf()
    {
        var data = Read("t,place,n¶0,a,1¶0,b,2¶0,Total,3¶1,a,1", new() { Sum = true });
        data.Warnings.Says("counts twice");
        data.Warnings.Says("different numbers of rows");
    }

    [Fact]
    public void AFilterWarnsOfNearlyEqualLabels() =>
        Read("t,place,n¶0,Peru,1¶1,Perú.,2", new() { Where = [("place", "Peru")] }).Warnings.Says("row 3");

    [Fact]
    public void MistypedOptionsGetAHint()
    {
        Refused(() => Read(Wide, new() { Where = [("Country", "Utopai")] }), "Did you mean 'Utopia'?");
        Refused(() => Read(Wide, new() { Where = [("Contry", "Utopia")] }), "Did you mean 'Country'?");
        Refused(() => Read(Long, new() { Columns = [("a", "code"), ("a", "date")] }), "given twice");
        Refused(
            () => Read(Long, new() { Sum = true, CumulativeColumns = ["deaths"] }),
            "--cumulative-column",
            "New cases"
        );
        Refused(() => Read(Long, new() { From = "2021-01-01" }), "2020-03-01 to 2020-03-03");
        Refused(() => Read(Long, new() { From = "02/03/2020" }), "not a clear date");
        Refused(() => Read("t,n¶0,1", new() { Origin = "2020-03-01" }), "plain numbers");
    }

    [Fact]
    public void WideTablesArePickedAndSummed()
    {
        Refused(() => Read(Wide, new() { Where = [("Country", "Utopia")] }), "'Province' ('North', 'South')", "--sum");
        Assert.Equal([11, 22, 44], Read(Wide, new() { Where = [("Country", "Utopia")], Sum = true })["value"]);
        Assert.Equal(
            [0, 7, 2],
            Read(Wide, new() { Where = [("Country", "Erewhon, West")], Cumulative = true }).For(["deaths"], [], true)[
                "deaths"
            ]
        );
        Assert.Equal(
            "t,date,a,b¶0,2020-03-14,4,40",
            Read(Wide, new() { Columns = [("a", "North"), ("b", "South")], From = "2020-03-14" }).Csv()
        );
    }

    [Theory]
    [InlineData("place,43902,43903,43904¶a,1,2,3")]
    [InlineData("place,X3.14.20,X3.13.20,X3.12.20¶a,3,2,1")]
    [InlineData("Title¶2020-03-12,2020-03-13,2020-03-14,Total¶1,2,3,6")]
    public void WideHeadersComeInSeveralForms(string text) =>
        Assert.Equal("t,date,value¶0,2020-03-12,1¶1,2020-03-13,2¶2,2020-03-14,3", Read(text).Csv());

    [Fact]
    public void AWindowsFirstIncrementUsesTheTotalBeforeIt()
    {
        var data = Read(
            "t,total,beds¶0,5,1¶1,8,2¶2,14,3¶3,15,4",
            new()
            {
                CumulativeColumns = ["TOTAL"],
                From = "1",
                To = "2",
            }
        );
        Assert.Equal("t,total,beds¶1,3,2¶2,6,3", data.Csv());
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void AnIncrementNeverSpansTwoIntervals()
    {
        var data = Read("t,n¶0,5¶1,8¶2,¶3,15¶4,16¶6,20¶7,19", new() { Cumulative = true });
        Assert.Equal("t,n¶0,¶1,3¶2,¶3,¶4,1¶6,¶7,-1", data.Csv());
        data.Warnings.Says("t = 0 (row 2), t = 3 (row 5), t = 6 (row 7)");
        data.Warnings.Says("falls at t = 7");
        Assert.Equal([0, 1.1, 1, 4], Read("t,n¶0,0¶2,1.1¶5,2.1¶12,6.1", new() { Cumulative = true })["n"]);
    }

    [Fact]
    public void TroubleOutsideTheWindowDoesNotMatter() =>
        Assert.Equal("t,n¶1,3¶2,4", Read("t,n¶0,?¶0,2¶1,3¶2,4", new() { From = "1" }).Csv());

    [Fact]
    public void RepeatedHeadersAreToldApart()
    {
        var data = Read("t,n,n¶0,1,2");
        Assert.Equal(["n (column 2)", "n (column 3)"], data.Names);
        data.Warnings.Says("Several columns");
    }
}
