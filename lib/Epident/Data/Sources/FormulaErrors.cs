using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Epident.Data;

/// <summary>Finds cells such as #DIV/0! in an .xlsx sheet. ExcelDataReader gives them as blanks, which would pass for missing values.</summary>
internal static class FormulaErrors
{
    /// <summary>The errors by row and column, both counted from 0.</summary>
    public static Dictionary<(int Row, int Column), string> In(ZipArchive archive, string sheetName)
    {
        var errors = new Dictionary<(int, int), string>();
        string? id = Attribute(Find(archive, "xl/workbook.xml", "name", sheetName, "sheet"), "id");
        string? target = Attribute(Find(archive, "xl/_rels/workbook.xml.rels", "Id", id, "Relationship"), "Target");
        if (target is null || archive.GetEntry(target.StartsWith('/') ? target[1..] : $"xl/{target}") is not { } sheet)
            return errors;

        using var stream = sheet.Open();
        using var xml = XmlReader.Create(stream);
        while (xml.Read())
        {
            if (
                xml is not { NodeType: XmlNodeType.Element, LocalName: "c" }
                || xml.GetAttribute("t") != "e"
                || xml.GetAttribute("r") is not { } address
            )
                continue;
            int digits = address.AsSpan().IndexOfAnyInRange('0', '9');
            int column = address[..digits].Aggregate(0, (number, letter) => 26 * number + letter - 'A' + 1);
            if (xml.ReadToDescendant("v", xml.NamespaceURI))
                errors[(int.Parse(address[digits..], CultureInfo.InvariantCulture) - 1, column - 1)] =
                    xml.ReadElementContentAsString();
        }

        return errors;
    }

    private static XElement? Find(ZipArchive archive, string path, string attribute, string? value, string element)
    {
        using var stream = archive.GetEntry(path)?.Open();
        using var xml = stream is null ? null : XmlReader.Create(stream);
        return xml is null
            ? null
            : XDocument
                .Load(xml)
                .Descendants()
                .FirstOrDefault(node => node.Name.LocalName == element && Attribute(node, attribute) == value);
    }

    private static string? Attribute(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;
}
