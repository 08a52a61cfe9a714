using System.Xml;
using System.Xml.Linq;

namespace Epident.Import;

/// <summary>An XML file, read without DTDs. Elements are found by their local names, which SBML's levels share.</summary>
internal sealed class XmlFile
{
    /// <summary>Some programs write a long sum as one pair inside another, so this is deeper than a model's text may be.</summary>
    public const int Nesting = 256;

    private const long MostBytes = 50_000_000;

    private readonly string path;

    public XmlFile(string path)
    {
        this.path = path;
        string text = TextFile.Read(path, MostBytes).TrimStart();
        if (text.Contains("<!DOCTYPE", StringComparison.Ordinal))
            throw new InputException($"{path}: a DTD (<!DOCTYPE …>) is not supported, and SBML needs none. Remove it.");
        try
        {
            RequireShallow(text);
            using var reader = Open(text);
            Root = XElement.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw new InputException($"{path} is not valid XML: {error.Message}", error);
        }
    }

    public XElement Root { get; }

    public static IEnumerable<XElement> Children(XElement? parent, string name) =>
        parent?.Elements().Where(element => element.Name.LocalName == name) ?? [];

    public static XElement? Child(XElement? parent, string name) => Children(parent, name).FirstOrDefault();

    /// <summary>The entries of a list such as <c>listOfSpecies</c>.</summary>
    public static IEnumerable<XElement> List(XElement? parent, string list) =>
        Children(parent, list).Elements().Where(entry => entry.Name.LocalName is not ("notes" or "annotation"));

    public static bool? Flag(XElement element, string name) =>
        ((string?)element.Attribute(name))?.Trim() is { } text ? text is "true" or "1" : null;

    public string Text(XElement element, string name) =>
        ((string?)element.Attribute(name))?.Trim()
        ?? throw Error(element, $"this {element.Name.LocalName} has no '{name}'.");

    public double Number(XElement element, string text) =>
        Numbers.Parse(text) ?? throw Error(element, $"{Data.Wording.Quote(text)} is not a number.");

    public string Where(XElement element) => $"{path}, line {((IXmlLineInfo)element).LineNumber}";

    public InputException Error(XElement element, string problem) => new($"{Where(element)}: {problem}");

    private static XmlReader Open(string text) =>
        XmlReader.Create(
            new StringReader(text),
            new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Prohibit,
                XmlResolver = null,
                IgnoreComments = true,
            }
        );

    private void RequireShallow(string text)
    {
        using var reader = Open(text);
        while (reader.Read())
        {
            if (reader.Depth > Nesting)
                throw new InputException(
                    $"{path}, line {((IXmlLineInfo)reader).LineNumber}: this is nested more than {Nesting} deep."
                );
        }
    }
}
