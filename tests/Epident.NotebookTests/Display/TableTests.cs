using Epident.Display;
using Microsoft.Data.Analysis;

namespace Epident.NotebookTests;

public sealed class TableTests
{
    [Fact]
    public void HeadingsAreWords() =>
        Assert.Equal(
            "Standard error  In a small study  ARE  R0",
            Table
                .Of([
                    new
                    {
                        StandardError = "",
                        InASmallStudy = "",
                        ARE = "",
                        R0 = "",
                    },
                ])
                .Text.Trim()
        );

    [Theory]
    [InlineData(0.123456, "0.1235")]
    [InlineData(-355.9577, "-356")]
    [InlineData(8_900_000.4, "8900000")]
    [InlineData(999.99, "1000")]
    [InlineData(9999.7, "10000")]
    [InlineData(0.00012345678, "0.0001235")]
    [InlineData(0.000099999, "0.0001")]
    [InlineData(3.21e-7, "3.21e-7")]
    [InlineData(-0.0, "0")]
    [InlineData(double.NaN, "–")]
    [InlineData(double.NegativeInfinity, "-∞")]
    public void NumbersHaveFourDigits(double value, string text) => Assert.Equal(text, ValueText.Number(value));

    [Fact]
    public void RowsAlignAndStayText()
    {
        var table = Table.Of([new { Name = "<b>", Value = 1.5 }, new { Name = "gamma", Value = 20.0 }], "<i>");
        Assert.Equal("<i>\n\nName   Value\n<b>      1.5\ngamma     20", table.Text);
        Assert.DoesNotMatch("<[bi]>", table.Html);
    }

    [Fact]
    public void ALongFrameShowsItsEndsAndSaysSo()
    {
        string[] lines = Table
            .Of(new DataFrame(new Int32DataFrameColumn("n", Enumerable.Range(1, 100))), rows: 3)
            .Text.Split('\n', StringSplitOptions.TrimEntries);
        Assert.Equal(["n", "1", "2", "⋮", "100"], lines[..5]);
        Assert.StartsWith("3 of 100 rows", lines[^1]);
    }

    [Fact]
    public void APivotKeepsOrderLeavesGapsAndShades()
    {
        (string Row, string Column, int Value)[] items = [("z", "b", 1), ("z", "a", 2), ("y", "a", 3)];
        var table = Table.Pivot(
            items,
            item => item.Row,
            item => item.Column,
            item => item.Value,
            good: item => item.Value < 3
        );
        Assert.Equal("   b  a\nz  1  2\ny     3", table.Text);
        Assert.Contains("ep-good\">2<", table.Html);
        Assert.Contains("ep-bad\">3<", table.Html);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        static string Error(Func<View> make) => Assert.Throws<InputException>(make).Message;

        Assert.Contains("row 'r' and column 'c'", Error(() => Table.Pivot([1, 2], _ => "r", _ => "c", item => item)));
        Assert.Contains("Double has none", Error(() => Table.Of([1.0])));
        Assert.Contains("empty", Error(() => Tabs.Of(Array.Empty<int>(), _ => "", _ => null)));
        Assert.Contains("not 0", Error(() => Grid.Of(["a"], 0)));
    }
}
