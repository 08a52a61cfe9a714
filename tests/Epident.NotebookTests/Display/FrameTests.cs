using System.Text;
using Microsoft.Data.Analysis;

namespace Epident.NotebookTests;

public sealed class FrameTests
{
    private static readonly DataFrame Trials = Frames.Parse(
        """
        method, days, x, E(0), standard error, when
        DO, 10, 1, 5, 0.1, 2020-03-01
        MLE, 10, 2, 6, 0.2, 2020-03-02
        DO, 20, 6, 7, , 2020-03-03
        MLE, 20, , 8, 0.4, 2020-03-04
        """
    );

    // What R gives for the same formulas, with na.rm = TRUE and quantiles of type 6. Only == is more forgiving.
    [Theory]
    [InlineData("-x^2 + 2*3", "5|2|-30|")]
    [InlineData("2^3^2 - 8/4/2", "511")]
    [InlineData("E(0) - 1e1", "-5|-4|-3|-2")]
    [InlineData("standard error", "0.1|0.2||0.4")]
    [InlineData("10*`standard error`", "1|2||4")]
    [InlineData("x > 1 & method == 'DO'", "no|no|yes|no")]
    [InlineData("x > 1 | days == 10", "yes|yes|yes|")]
    [InlineData("!x > 1", "yes|no|no|")]
    [InlineData("days in (5, 20)", "no|no|yes|yes")]
    [InlineData("ifelse(x >= 2, 'many', 'one')", "one|many|many|")]
    [InlineData("x - lag(x)", "|1|4|")]
    [InlineData("lead(days) + row()", "11|22|23|")]
    [InlineData("x / mean(x)", "0.3333|0.6667|2|")]
    [InlineData("sd(x)", "2.646")]
    [InlineData("quantile(E(0), 0.25)", "5.25")]
    [InlineData("slope(x, E(0))", "2.5")]
    [InlineData("cor(x, E(0))", "0.9449")]
    [InlineData("sum(missing(x)) + n()", "5")]
    [InlineData("list(method)", "DO, MLE, DO, MLE")]
    [InlineData("list(ifelse(startsWith(method, 'M'), factorial(ceiling(days / 3)), ''), ' or ')", "24 or 5040")]
    [InlineData("0.1 + 0.2 == 0.3 & 1 + 1e-14 > 1", "yes")]
    [InlineData("max(when) + 1", "2020-03-05")]
    [InlineData("when >= '2020-03-03'", "no|no|yes|yes")]
    [InlineData("'{first(method)} {{a}} {mean(days == 10):0%}'", "DO {a} 50%")]
    [InlineData("interval(min(x), max(x))", "[1, 6]")]
    public void FormulasFollowR(string formula, string values) =>
        Assert.Equal(values, string.Join('|', Trials.Texts(formula)));

    [Theory]
    [InlineData("dayz > 1", "There is no column 'dayz'. Did you mean 'days'? The columns are: method, days,")]
    [InlineData("standard errors", "Did you mean 'standard error'?")]
    [InlineData("standard error > 1", "between backticks")]
    [InlineData("days = 10", "write ==")]
    [InlineData("method == DO", "There is no column 'DO'")]
    [InlineData("days == '10'", "cannot compare text with a number")]
    [InlineData("method + 1 > 0", "needs numbers, but was given text such as 'DO'")]
    [InlineData("meen(x) > 0", "Did you mean 'mean'?")]
    [InlineData("mean(x, 2) > 0", "takes 1")]
    [InlineData("(x > 1", "A ')' is missing")]
    [InlineData("method == 'DO", "The closing ' is missing")]
    [InlineData("x", "is not a condition")]
    [InlineData("", "is empty")]
    public void AWrongFormulaSaysWhy(string condition, string message) =>
        Assert.Contains(message, Error(() => Trials.Filter(condition)));

    [Fact]
    public void GroupsKeepTheOrderOfTheRows()
    {
        Assert.Equal([1, 2, 3, 4], Trials.Mutate("rank = 2*row() - (method == 'DO')", by: "method").Numbers("rank"));
        Assert.Equal([7, 8], Trials.Filter("days == max(days)", by: "method").Numbers("E(0)"));
        var summary = Trials.Summarize("method", "total = sum(x)", "mean = total / n()");
        Assert.Equal(["DO 7 3.5", "MLE 2 1"], summary.Texts("'{method} {total} {mean}'"));
        Assert.Equal(9, Trials.Summarize([], "total = sum(x)").Number("total"));
        Assert.Contains("several values", Error(() => Trials.Summarize("method", "days")));
    }

    [Fact]
    public void EachNewColumnMayUseThoseBeforeIt() =>
        Assert.Equal([6, 6, 11, 11], Trials.Mutate(("half", 0.5)).Mutate("a = half*days", "b = a + 1").Numbers("b"));

    [Fact]
    public void NoRowsGiveNoRowsAndKeepTheColumns()
    {
        var none = Trials.Filter("days > 99").Mutate("y = 2*x").Summarize("method", "total = sum(y)");
        Assert.Equal(["method", "total"], none.Columns.Select(column => column.Name));
        Assert.Empty(none.Rows);
    }

    [Fact]
    public void TablesJoinStackAndReshape()
    {
        var published = Frames.Of(("days", new[] { 20, 30 }), ("paper", new[] { "a", "b" }));
        Assert.Equal(["", "", "a", "a"], Trials.LeftJoin(published).Texts("paper"));
        Assert.Equal(
            ["DO10", "MLE10", "DO20", "MLE20", "20", "30"],
            Trials.BindRows(published).Texts("'{method}{days}'")
        );

        var wide = Trials.Select("days", "method", "start = E(0)").PivotWider("method", "start");
        Assert.Equal(["10 5 6", "20 7 8"], wide.Texts("'{days} {DO} {MLE}'"));
        Assert.Equal(
            ["10DO5", "20DO7", "10MLE6", "20MLE8"],
            wide.PivotLonger(["DO", "MLE"]).Texts("'{days}{name}{value}'")
        );
        Assert.Contains("share no column", Error(() => Trials.LeftJoin(Frames.Parse("other\n1"))));
    }

    [Fact]
    public void APivotShadesAndRefusesTwoRowsInACell()
    {
        var table = Trials.Pivot("method", "days", "E(0)", good: "x < 2");
        Assert.Equal(
            "method  days = 10  days = 20\nDO              5          7\nMLE             6          8",
            table.Text
        );
        Assert.Matches("ep-good\">5<.*ep-bad\">7<.*ep-number\">8<", table.Html);
        Assert.Contains("Several rows have DO", Error(() => Trials.Pivot("method", [], "x")));
    }

    [Fact]
    public void EachTabHasItsOwnRows() =>
        Assert.Equal(
            "[DO]\ndays\n  10\n  20\n\n[MLE]\ndays\n  10",
            Trials.Head(3).Select("method", "days").Show(tabs: "method").Text
        );

    [Fact]
    public void ReadingKeepsEveryDigitAndText()
    {
        var frame = Frames.Parse("value,code\n16362.94951234,007\nNA,\"a, b\"\n");
        Assert.Equal([16362.94951234, double.NaN], frame.Numbers("value"));
        Assert.Equal(["007", "a, b"], frame.Texts("code"));
        Assert.Contains("this row has 3", Error(() => Frames.Parse("a,b\n1,2,3")));
        Assert.Contains("nowhere.csv", Error(() => Frames.Read("nowhere.csv")));
        Assert.Single(DataFrame.LoadCsvFromString("noise\n0.1\n0.2").Filter("noise == 0.1").Rows);
    }

    [Theory]
    [InlineData("place;rate\r\nZürich;-0,25\r\nBern;2\r\n", "windows-1252")]
    [InlineData("place;rate\nZürich;-0.25\nBern;2\n", "utf-8")]
    [InlineData("place,rate,\nZürich,-0.25,\nBern,2,\n", "utf-8")]
    [InlineData("place\trate\r\nZürich\t−0.25\r\nBern\t2\r\n", "utf-16")]
    public void ATableReadsAsASpreadsheetSavesIt(string text, string encodingName)
    {
        using var scratch = new Scratch();
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(encodingName)
            ?? Encoding.GetEncoding(encodingName);
        File.WriteAllText(scratch["rates.csv"], text, encoding);

        var frame = Frames.Read(scratch["rates.csv"]);

        Assert.Equal(["Zürich", "Bern"], frame.Texts("place"));
        Assert.Equal([-0.25, 2], frame.Numbers("rate"));
    }

    [Theory]
    [InlineData("rate\tcount\n0.5\t1,234", "1,234")]
    [InlineData("rate;count\n0,5;1.234", "1.234")]
    public void AMarkThatMayGroupThousandsIsNotReadAsDecimal(string text, string written)
    {
        var frame = Frames.Parse(text);
        Assert.Equal([written], frame.Texts("count"));
        Assert.Throws<InputException>(() => frame.Numbers("count"));
    }

    private static string Error(Func<object> make) => Assert.Throws<InputException>(make).Message;
}
