using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Epident.Data;

/// <summary>What ExcelDataReader does not tell of an .xlsx workbook, and would pass for missing values or other dates.</summary>
internal sealed class XlsxDetails(ZipArchive archive)
{
    private readonly List<XElement> workbook = Elements(archive, "xl/workbook.xml");

    /// <summary>Excel for the Mac long counted its dates from 1904, and such workbooks still do.</summary>
    public bool CountsFrom1904 => IsSet("workbookPr", "date1904");

    /// <summary>
    /// The errors, such as #DIV/0!, and the formulas that were never calculated, such as =B2+1. Rows and columns count from 0.
    /// </summary>
    public Dictionary<(int Row, int Column), string> CellsWithoutValues(string sheetName)
    {
        var found = new Dictionary<(int, int), string>();
        var zeros = new Dictionary<(int, int), string>();
        bool anyCalculated = false;
        foreach (var cell in Cells(sheetName))
        {
            bool isBlank = string.IsNullOrEmpty(cell.Value) && cell.Type is not ("str" or "inlineStr");
            if (cell.Type == "e" && !isBlank)
                found[cell.Place] = cell.Value!;
            else if (cell.Formula is not null && isBlank)
                found[cell.Place] = $"={cell.Formula}";
            else if (cell.Formula is not null && cell.Value == "0")
                zeros[cell.Place] = $"={cell.Formula}";
            else
                anyCalculated |= cell.Formula is not null;
        }

        // Some libraries store 0 for every formula, and ask the spreadsheet to calculate them when it opens the file.
        bool zerosAreStandIns = !anyCalculated && IsSet("calcPr", "fullCalcOnLoad");
        return zerosAreStandIns ? found.Concat(zeros).DistinctBy(cell => cell.Key).ToDictionary() : found;
    }

    private static List<XElement> Elements(ZipArchive archive, string path)
    {
        using var stream = archive.GetEntry(path)?.Open();
        using var xml = stream is null ? null : XmlReader.Create(stream);
        return xml is null ? [] : [.. XDocument.Load(xml).Descendants()];
    }

    private static XElement? Find(List<XElement> elements, string name, string attribute, string? value) =>
        elements.Find(element => element.Name.LocalName == name && Attribute(element, attribute) == value);

    private static string? Attribute(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    private static (int Row, int Column) Place(string address)
    {
        int digits = address.AsSpan().IndexOfAnyInRange('0', '9');
        int column = address[..digits].Aggregate(0, (number, letter) => 26 * number + letter - 'A' + 1);
        return (int.Parse(address[digits..], CultureInfo.InvariantCulture) - 1, column - 1);
    }

    private bool IsSet(string element, string attribute) =>
        (Find(workbook, element, attribute, "1") ?? Find(workbook, element, attribute, "true")) is not null;

    private IEnumerable<Cell> Cells(string sheetName)
    {
        string? id = Attribute(Find(workbook, "sheet", "name", sheetName), "id");
        var relations = Elements(archive, "xl/_rels/workbook.xml.rels");
        string? target = Attribute(Find(relations, "Relationship", "Id", id), "Target");
        if (target is null || archive.GetEntry(target.StartsWith('/') ? target[1..] : $"xl/{target}") is not { } sheet)
            yield break;

        using var stream = sheet.Open();
        using var xml = XmlReader.Create(stream);
        while (xml.Read())
        {
            if (xml is not { NodeType: XmlNodeType.Element, LocalName: "c", IsEmptyElement: false })
                continue;
            string? address = xml.GetAttribute("r");
            string? type = xml.GetAttribute("t");
            var (formula, value) = Contents(xml);
            if (address is not null)
                yield return new(Place(address), type, formula, value);
        }
    }

    private static (string? Formula, string? Value) Contents(XmlReader xml)
    {
        string? formula = null;
        string? value = null;
        int depth = xml.Depth;
        xml.Read();
        while (xml.Depth > depth)
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "f" })
                formula = xml.ReadElementContentAsString();
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "v" })
                value = xml.ReadElementContentAsString();
            else
                xml.Skip();
        }

        return (formula, value);
    }

    private readonly record struct Cell((int Row, int Column) Place, string? Type, string? Formula, string? Value);
}
