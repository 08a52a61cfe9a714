using System.Xml.Linq;
using Epident.Models;

namespace Epident.Import;

/// <summary>Reads SBML's MathML. Calls of the model's own functions are written out.</summary>
internal sealed class MathMl(XmlFile file, ExpressionGraph graph, IReadOnlyDictionary<string, XElement> definitions)
{
    // The value that SBML level 3 fixes.
    private const double Avogadro = 6.02214179e23;

    private readonly Dictionary<string, (List<string> Parameters, Expr Body)> functions = [];
    private int depth;

    /// <summary>The formula in an element's <c>math</c>.</summary>
    public Expr Of(XElement owner) =>
        Read(
            XmlFile.Child(owner, "math")?.Elements().FirstOrDefault()
                ?? throw file.Error(owner, $"this {owner.Name.LocalName} has no formula.")
        );

    // Every recursion passes through here, so one count bounds the stack.
    private Expr Read(XElement node)
    {
        if (depth++ > XmlFile.Nesting)
            throw file.Error(
                node,
                $"this formula is nested more than {XmlFile.Nesting} deep, or a function calls itself."
            );
        var value = node.Name.LocalName switch
        {
            "ci" => graph.Symbol(node.Value.Trim()),
            "cn" => Functions.Number(graph, Number(node)),
            "csymbol" when SymbolName(node) == "time" => graph.Symbol(Functions.Time),
            "csymbol" when SymbolName(node) == "avogadro" => graph.Constant(Avogadro),
            "true" => graph.One,
            "false" => graph.Zero,
            "pi" => graph.Constant(Math.PI),
            "exponentiale" => graph.Constant(Math.E),
            "infinity" => Functions.Number(graph, double.PositiveInfinity),
            "notanumber" => Functions.Number(graph, double.NaN),
            "semantics" or "degree" or "logbase" => Read(First(node)),
            "piecewise" => Piecewise(node),
            "apply" => Application(node),
            var other => throw file.Error(node, $"the MathML element '{other}' is not supported."),
        };
        depth--;
        return value;
    }

    private static string SymbolName(XElement symbol) =>
        ((string?)symbol.Attribute("definitionURL") ?? "").Trim().Split('/')[^1];

    private XElement First(XElement node) =>
        node.Elements().FirstOrDefault() ?? throw file.Error(node, $"this {node.Name.LocalName} is empty.");

    private double Number(XElement node)
    {
        string[] parts = [.. node.Nodes().OfType<XText>().Select(text => text.Value.Trim()).Where(text => text != "")];
        if ((string?)node.Attribute("base") is not (null or "10"))
            throw file.Error(node, "numbers in a base other than 10 are not supported.");
        return ((string?)node.Attribute("type"), parts) switch
        {
            ("e-notation", [var digits, var exponent]) => file.Number(node, $"{digits}e{exponent}"),
            ("rational", [var above, var below]) => file.Number(node, above) / file.Number(node, below),
            (_, [var only]) => file.Number(node, only),
            _ => throw file.Error(node, "this is not a number."),
        };
    }

    private Expr Piecewise(XElement node)
    {
        var pieces = XmlFile.Children(node, "piece").ToList();
        var rest = XmlFile.Children(node, "otherwise").ToList();
        bool isWhole = pieces.TrueForAll(piece => piece.Elements().Count() == 2) && rest.Elements().Count() <= 1;
        List<Expr> arguments = [.. pieces.Concat(rest).Elements().Select(Read)];
        return (isWhole ? Functions.Apply(graph, "piecewise", arguments) : null)
            ?? throw file.Error(node, "each piece needs a value and a condition.");
    }

    private Expr Application(XElement node)
    {
        var head = First(node);
        string name = head.Name.LocalName == "csymbol" ? SymbolName(head) : head.Name.LocalName;
        if (name == "delay")
            throw file.Error(node, "delays are not supported. A chain of compartments can stand in for one.");

        var operands = head.ElementsAfterSelf().ToLookup(element => element.Name.LocalName is "degree" or "logbase");
        List<Expr> arguments = [.. operands[false].Concat(operands[true]).Select(Read)];
        if (name == "ci")
            return Call(head, arguments);
        if (name is "root" or "log" && arguments.Count == 1)
            arguments.Add(graph.Constant(name == "root" ? 2 : 10));
        return Functions.Apply(graph, name, arguments)
            ?? throw file.Error(
                node,
                $"the function '{name}' with {Data.Wording.Count(arguments.Count, "argument")} is not supported."
            );
    }

    private Expr Call(XElement name, List<Expr> arguments)
    {
        string id = name.Value.Trim();
        if (!functions.TryGetValue(id, out var function))
            functions[id] = function = Define(name, id);
        if (function.Parameters.Count != arguments.Count)
            throw file.Error(
                name,
                $"the function '{id}' takes {Data.Wording.Count(function.Parameters.Count, "argument")}, not {arguments.Count}."
            );
        var value = graph.Replace(function.Body, symbol =>
            function.Parameters.IndexOf(symbol) is >= 0 and int place ? arguments[place] : null
        );
        return Functions.RequireShort(value, file.Where(name));
    }

    private (List<string> Parameters, Expr Body) Define(XElement call, string id)
    {
        var lambda = definitions
            .GetValueOrDefault(id)
            ?.Descendants()
            .FirstOrDefault(element => element.Name.LocalName == "lambda");
        if (lambda?.Elements().LastOrDefault() is not { } body)
            throw file.Error(call, $"the function '{id}' is not defined.");
        if (definitions[id].Descendants().Any(element => element.Name.LocalName is "distribution" or "symbols"))
            throw file.Error(
                call,
                $"the function '{id}' has its meaning in an annotation, as random draws and rateOf do. That is not supported."
            );
        return ([.. XmlFile.Children(lambda, "bvar").Select(variable => variable.Value.Trim())], Read(body));
    }
}
