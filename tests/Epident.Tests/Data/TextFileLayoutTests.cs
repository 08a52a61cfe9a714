using System.Globalization;
using System.Text;
using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Data;

public class TextFileLayoutTests
{
    private const string Clean = "t,date,cases¶0,2020-03-13,5¶1,2020-03-14,1336¶2,2020-03-15,";

    [Theory]
    [InlineData("date,cases¶2020-03-13,5¶2020-03-14,1336¶2020-03-15,")]
    [InlineData(Clean)]
    [InlineData("sep=;¶date;cases¶2020-03-13;5¶2020-03-14;1336¶2020-03-15;NA")]
    [InlineData("Datum;cases\r¶13.03.2020;5,0\r¶14.03.2020;1.336\r¶15.03.2020;.\r¶")]
    [InlineData("date\tcases\r2020-03-13\t5\r2020-03-14\t1 336\r2020-03-15\tX")]
    [InlineData("¶¶ DATE , cases ,¶¶2020-03-15, n/a,¶,,¶2020-03-14,\"1,336\",¶2020-03-13,５,")]
    [InlineData(
        "Cases, by day, London¶Exported,2021-01-01¶Rows,3¶¶date,cases¶2020-03-13,5¶2020-03-14,1336¶2020-03-15,¶Total,1341¶* Provisional, may change"
    )]
    [InlineData("When,What¶date,cases¶(day),(people)¶2020-03-13,5¶2020-03-14,1.336e3¶2020-03-15,")]
    [InlineData("cases,note,date¶5,\"two¶lines\",2020-03-13¶1336,5\" of rain,2020-03-14¶,,2020-03-15¶1341,Total,")]
    [InlineData("# A comment¶\"date\",\"cases\"¶\"2020-03-13\",\"5\"¶\"2020-03-14\",\"1336\"¶\"2020-03-15\",\"\"")]
    public void UntidyFilesGiveTheCleanObservations(string text) => Assert.Equal(Clean, Read(text).Csv());

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void EncodingsAreRecognised(string name, bool mark)
    {
        var encoding = Encoding.GetEncoding(name);
        var data = Read([.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes("t,décès\n0,1\n1,2")]);
        Assert.Equal("t,décès¶0,1¶1,2", data.Csv());
        Assert.Equal(name == "latin1", data.Warnings.Any(warning => warning.Contains("--encoding")));
    }

    [Fact]
    public void ACodePageCanBeNamed()
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes("t,случаи\n0,1");
        Assert.Equal(["случаи"], Read(bytes, new() { Encoding = "cp1251" }).Names);
        Refused(() => Read(bytes, new() { Encoding = "klingon" }), "'klingon'", "--encoding");
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void TheMachinesLocaleDoesNotMatter(string culture)
    {
        CultureInfo.CurrentCulture = new(culture);
        var data = Read("DATE,INCIDENCE¶13 April 2020,-1.5").For(["incidence"], [], false);
        Assert.Equal("t,date,incidence¶0,2020-04-13,-1.5", data.Csv());
    }

    [Theory]
    [InlineData("", "nothing in it")]
    [InlineData("date,cases", "no rows of data")]
    [InlineData("a,4¶b,5", "--header-row")]
    [InlineData("cases,deaths¶4,1¶9,2¶30,2", "--time-column")]
    [InlineData("start,end,cases¶2020-01-01,2020-01-07,1¶2020-01-08,2020-01-14,2", "'start', 'end'")]
    [InlineData("¶t,cases¶¶0,5¶1,1,336", "row 5: there are 3 cells")]
    [InlineData("t,cases,note¶0,5,\"a¶b\"¶,6,¶2,7,", "row 4: there is no time")]
    [InlineData("t,cases,note¶0,5,\"open¶1,6,¶2,7,", "row 2: a quotation mark")]
    [InlineData("t,cases,note¶0,5,\"open¶1,6,¶2,7,shut\"¶3,8,", "row 2: a quotation mark")]
    [InlineData("date,cases¶2020-02-28,1¶2020-02-30,2", "row 3: '2020-02-30'")]
    [InlineData("date,cases¶14 Mar,1¶15 Mar,2", "row 2: '14 Mar'")]
    [InlineData("t,cases¶0,1¶1,<5", "row 3: '<5' under 'cases' is not a number")]
    [InlineData("t,cases¶0,1¶1,1e999", "row 3")]
    [InlineData("%PDF-1.4", "neither text")]
    public void BadFilesAreRefusedWithTheCause(string text, string words) => Refused(() => Read(text), words);

    [Fact]
    public void WhateverIsSkippedIsReported()
    {
        var data = Read("Title¶t,cases,deaths,place¶0,5,1,a¶1,6¶Total,11,1,¶Source: a survey,2021");
        data.Notes.Says("'Title'");
        data.Notes.Says("row 5 'Total 11 1'");
        data.Notes.Says("text in 'place'");
        data.Warnings.Says("Row 4 has only 2 of 4 cells");
        data.Warnings.Says("row 6 'Source");
    }

    [Fact]
    public void OptionsOverrideTheLayout()
    {
        var options = new ReadOptions
        {
            Delimiter = ':',
            HeaderRow = 2,
            SkipRows = [4],
            TimeColumn = "AGE",
            Missing = ["-999"],
        };
        Assert.Equal("t,n¶3,¶7,2", Read("a:b¶n:age¶-999:3¶9:oops¶2:7", options).Csv());
    }

    [Theory]
    [InlineData("t;x¶0;1,5¶1;1.336", 1336)]
    [InlineData("t;x¶0;1.5¶1;1.336", 1.336)]
    [InlineData("t;x;rate¶0;7;0,25¶1;1.336;0,5", 1336)]
    [InlineData("t;x¶0;1.000.000¶1;1.336", 1336)]
    [InlineData("t,x¶0,2.125¶1,1.336", 1.336)]
    [InlineData("t,x¶0,7¶1,\"1,23,456.5\"", 123456.5)]
    [InlineData("t;x¶0;7¶1;−1'336", -1336)]
    public void CluesSettleTheDecimalMark(string text, double expected) => Assert.Equal(expected, Read(text)["x"][1]);

    [Theory]
    [InlineData("t;x¶0;870¶1;1.336")]
    [InlineData("t,x¶0,870¶1,1.336")]
    public void WithoutAClueTheDecimalMarkIsAskedFor(string text)
    {
        Refused(() => Read(text), "row 3", "'1.336'", "--decimal-mark", "ReadOptions.DecimalMark");
        Assert.Equal(1336, Read(text, new() { DecimalMark = DecimalMark.Comma })["x"][1]);
        Assert.Equal(1.336, Read(text, new() { DecimalMark = DecimalMark.Point })["x"][1]);
    }

    [Fact]
    public void MixedDecimalMarksAreRefused() => Refused(() => Read("t;x¶0;1.5¶1;2.5¶2;3,5"), "row 4", "decimal mark");

    [Fact]
    public void FilesAreFoundAndLimitedInSize()
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, Bytes(Clean));
            Assert.Equal(Clean, Observations.Read(path).Csv());
            using (var file = File.OpenWrite(path))
                file.SetLength(500_000_001);
            Refused(() => Observations.Read(path), "500 MB");
        }
        finally
        {
            File.Delete(path);
        }

        Refused(() => Observations.Read(path), "There is no file");
    }
}
