using System.IO.Compression;
using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Data;

public class WorkbookTests
{
    private const string Cases = "Weekly report¶¶date,n¶@43897,870¶@43904,1.336¶@43911,#N/A¶Provisional";

    [Fact]
    public void TypedCellsAreNeverAmbiguous()
    {
        var data = Read(Xlsx(("About", "Read me"), ("Cases", Cases)));
        Assert.Equal("t,date,n¶0,2020-03-07,870¶7,2020-03-14,1.336¶14,2020-03-21,", data.Csv());
        data.Notes.Says("sheet 'Cases'");
        data.Notes.Says("row 7");
    }

    [Fact]
    public void SeveralTablesNeedAChoice()
    {
        byte[] book = Xlsx(("Cases", Cases), ("Deaths", "t,n¶0,2"));
        Refused(() => Read(book), "'Cases', 'Deaths'", "--sheet");
        Refused(() => Read(book, new() { Sheet = "Death" }), "Did you mean 'Deaths'?");
        Assert.Equal([2], Read(book, new() { Sheet = "deaths" })["n"]);
    }

    [Fact]
    public void AFormulasErrorIsNotTakenForAMissingValue() =>
        Refused(() => Read(Xlsx(("A", "t,n¶0,1¶1,#DIV/0!"))), "row 3", "#DIV/0!");

    [Fact]
    public void DatesThatWereNeverCalculatedAreNamed() =>
        Refused(() => Read(Xlsx(("A", "date,n¶@43897,1¶=A2+1,=B2¶=A3+1,=B3"))), "formula", "A3, A4");

    [Fact]
    public void ALineListIsFoundAmongSheets() =>
        Assert.Equal(
            [2, 1],
            Read(Xlsx(("About", "Read me"), ("List", "name,onset¶a,@43897¶b,@43897¶c,@43898")), new() { Count = "n" })[
                "n"
            ]
        );

    [Fact]
    public void AMergedLabelHoldsForAllItsRows() =>
        Assert.Equal(
            [1, 2],
            Read(Xlsx(("A", "place,t,n¶North,0,1¶^,1,2¶South,0,3")), new() { Where = [("place", "North")] })["n"]
        );

    [Fact]
    public void HalfConvertedDatesAreWarnedOf() =>
        Read(Xlsx(("A", "date,n¶@44168,1¶ 13/03/2020,2"))).Warnings.Says("swapped their day and month");

    [Fact]
    public void ADamagedWorkbookIsRefused() => Refused(() => Read(Xlsx(("A", Cases))[..200]), "damaged");

    /// <summary>A minimal workbook. In a cell, @ marks a date's serial, # an error, = a formula with no value, and ^ a merge with the cell above.</summary>
    internal static byte[] Xlsx(params (string Name, string Text)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var entry = new StreamWriter(zip.CreateEntry(path).Open());
                entry.Write(xml);
            }

            string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));

            Add(
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Relations}'><sheets>{Each(i => $"<sheet name='{sheets[i - 1].Name}' sheetId='{i}' r:id='s{i}'/>")}</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + $"{Each(i => $"<Relationship Id='s{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>")}</Relationships>"
            );
            Add(
                "xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>"
            );
            foreach (var (index, sheet) in sheets.Index())
                Add($"xl/worksheets/sheet{index + 1}.xml", $"<worksheet {Main}>{Sheet(sheet.Text)}</worksheet>");
        }

        return bytes.ToArray();
    }

    private static string Sheet(string text)
    {
        string merges = "";
        string Cell(string cell, char column, int row)
        {
            merges += cell == "^" ? $"<mergeCell ref='{column}{row - 1}:{column}{row}'/>" : "";
            return cell switch
            {
                "" or "^" => "",
                ['@', ..] => $"<c r='{column}{row}' s='1'><v>{cell[1..]}</v></c>",
                ['=', ..] => $"<c r='{column}{row}'><f>{cell[1..]}</f></c>",
                ['#', ..] => $"<c r='{column}{row}' t='e'><v>{cell}</v></c>",
                [>= '0' and <= '9', ..] => $"<c r='{column}{row}'><v>{cell}</v></c>",
                _ => $"<c r='{column}{row}' t='inlineStr'><is><t>{cell}</t></is></c>",
            };
        }

        string rows = string.Concat(
            text.Split('¶')
                .Select(
                    (line, i) =>
                        $"<row r='{i + 1}'>{string.Concat(line.Split(',').Select((cell, j) => Cell(cell, (char)('A' + j), i + 1)))}</row>"
                )
        );
        return $"<sheetData>{rows}</sheetData><mergeCells>{merges}</mergeCells>";
    }
}
