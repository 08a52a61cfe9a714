using System.Text.RegularExpressions;
using Epident.Display;
using Epident.Models;

namespace Epident.Cli.Pages;

/// <summary>Turns the TeX of everyday formulas into MathML, which browsers set without scripts or fonts from the network.</summary>
internal sealed partial class TexMath(string tex, bool display)
{
    private const int DeepestNesting = 100;

    private int position;
    private int depth;

    /// <summary>A formula that cannot be read shows as its source, marked, with the reason.</summary>
    public static string Convert(string tex, bool display)
    {
        try
        {
            var parser = new TexMath(tex, display);
            string body = parser.Row();
            parser.Expect("");
            return $"<math{(display ? " display=\"block\"" : "")}>{body}</math>";
        }
        catch (FormatException error)
        {
            Terminal.Say($"Warning: the formula {tex.Trim()} is shown as text: {error.Message}");
            return $"<code class=\"tex-error\" title=\"{Html.Escape(error.Message)}\">{Html.Escape(tex)}</code>";
        }
    }

    [GeneratedRegex(@"\G\s*(\\[a-zA-Z]+|\\[\s\S]|\d+(?:\.\d+)?|[\uD800-\uDBFF].|\S|\z)")]
    private static partial Regex Token();

    [GeneratedRegex("<mi>([a-zA-Z])</mi>")]
    private static partial Regex LatinLetter();

    [GeneratedRegex(@"[^)\]|}!]</mo>\z")]
    private static partial Regex AfterOperator();

    private static string Element(string tag, string text, string attributes = "") =>
        $"<{tag}{attributes}>{Html.Escape(text)}</{tag}>";

    private static string Upright(string text) => Element("mi", text, " mathvariant=\"normal\"");

    private static string Fenced(string open, string inside, string close) =>
        $"<mrow>{(open.Length > 0 ? Element("mo", open) : "")}{inside}{(close.Length > 0 ? Element("mo", close) : "")}</mrow>";

    private static string Space(string ems) => $"<mspace width=\"{ems}em\"></mspace>";

    private string Peek() => Token().Match(tex, position).Groups[1].Value;

    private string Next()
    {
        var match = Token().Match(tex, position);
        position += match.Length;
        return match.Groups[1].Value;
    }

    private bool Take(string token) => Peek() == token && Next() == token;

    private void Expect(string token)
    {
        if (!Take(token))
            throw new FormatException(token.Length == 0 ? $"'{Peek()}' is out of place." : $"'{token}' is missing.");
    }

    private string Row(string end = "}", string row = "")
    {
        while (Peek() is var token && token != end && token is not ("" or "}" or "&" or @"\\" or @"\right" or @"\end"))
            row +=
                token == "-" && AfterOperator().IsMatch(row) && Take("-") ? "<mo form=\"prefix\">−</mo>" : Scripted();
        return $"<mrow>{row}</mrow>";
    }

    private string Scripted()
    {
        string first = Peek(),
            nucleus = first is "^" or "_" ? "<mrow></mrow>" : Atom(),
            below = "",
            above = "";
        bool limits = Take(@"\limits") || (display && TexSymbols.WithLimits.Contains(first));
        while (Peek() is "_" or "^" or "'")
        {
            string mark = Next();
            if (mark == "_")
                below += Argument();
            else
                above += mark == "^" ? Argument() : "<mo>′</mo>";
        }

        string? tag = (below.Length > 0, above.Length > 0) switch
        {
            (true, true) => limits ? "munderover" : "msubsup",
            (true, false) => limits ? "munder" : "msub",
            (false, true) => limits ? "mover" : "msup",
            _ => null,
        };
        string whole = tag is null
            ? nucleus
            : $"<{tag}>{nucleus}{string.Concat(new[] { below, above }.Where(script => script.Length > 0).Select(script => $"<mrow>{script}</mrow>"))}</{tag}>";
        bool function =
            first == @"\operatorname" || (first.StartsWith('\\') && TexSymbols.Functions.Contains(first[1..]));
        return function ? Space("0.1") + whole + (Peek() is "(" ? "" : Space("0.17")) : whole;
    }

    // Without braces an argument is one character: \frac12 is a half.
    private string Argument()
    {
        if (Peek() is not [>= '0' and <= '9', _, ..])
            return Atom();
        string number = Next();
        position -= number.Length - 1;
        return Element("mn", number[..1]);
    }

    private string Atom()
    {
        if (++depth > DeepestNesting)
            throw new FormatException("it is nested too deeply.");
        string token = Next();
        string atom = token switch
        {
            "" or "}" or "&" or "^" or "_" => throw new FormatException("an argument is missing."),
            "{" => Until("}"),
            ['\\', _, ..] => Command(token[1..]),
            "~" => Space("0.3"),
            "-" => "<mo>−</mo>",
            "*" => "<mo>∗</mo>",
            "(" or ")" or "[" or "]" or "|" or "/" => Tight(token),
            _ => Element(
                char.IsAsciiDigit(token[0]) ? "mn"
                    : char.IsLetter(token, 0) ? "mi"
                    : "mo",
                token
            ),
        };
        depth--;
        return atom;
    }

    private static string Tight(string mark) => Element("mo", mark, " stretchy=\"false\" lspace=\"0\" rspace=\"0\"");

    private string Until(string end)
    {
        string row = Row(end);
        Expect(end);
        return row;
    }

    private string Command(string name) =>
        name switch
        {
            "frac" or "dfrac" or "tfrac" =>
                $"<mfrac{name[0] switch { 'd' => " displaystyle=\"true\"", 't' => " displaystyle=\"false\"", _ => "" }}>{Argument()}{Argument()}</mfrac>",
            "binom" => Fenced("(", $"<mfrac linethickness=\"0\">{Argument()}{Argument()}</mfrac>", ")"),
            "sqrt" => Take("[") && Until("]") is var degree
                ? $"<mroot>{Argument()}{degree}</mroot>"
                : $"<msqrt>{Argument()}</msqrt>",
            "text" or "textrm" or "textit" or "textbf" or "texttt" => Element(
                "mtext",
                Verbatim().Replace(' ', '\u00a0')
            ),
            "operatorname" => Upright(Verbatim()),
            "mathrm" => Argument().Replace("<mi>", "<mi mathvariant=\"normal\">"),
            "mathit" => Argument(),
            "mathbf" or "mathbb" or "mathcal" or "mathsf" => LatinLetter()
                .Replace(Argument(), match => Upright(TexSymbols.InAlphabet(name, match.Groups[1].Value[0]))),
            "boldsymbol" => $"<mrow style=\"font-weight:bold\">{Argument()}</mrow>",
            "left" => Fenced(Delimiter(), Until(@"\right"), Delimiter()),
            "big" or "bigl" or "bigr" or "Big" or "Bigl" or "Bigr" => Element(
                "mo",
                Delimiter(),
                name[0] == 'b' ? " minsize=\"1.2em\" maxsize=\"1.2em\"" : " minsize=\"1.8em\" maxsize=\"1.8em\""
            ),
            "displaystyle" => $"<mstyle displaystyle=\"true\">{Row()}</mstyle>",
            "begin" => Environment(Verbatim()),
            _ when Symbols.Greek.TryGetValue(name, out string? letter) => char.IsUpper(name[0])
                ? Upright(letter)
                : Element("mi", letter),
            _ when TexSymbols.Letters.TryGetValue(name, out string? letter) => Upright(letter),
            _ when TexSymbols.Operators.TryGetValue(name, out string? mark) => Element("mo", mark),
            _ when TexSymbols.Fences.TryGetValue(name, out string? mark) => Tight(mark),
            _ when TexSymbols.Accents.TryGetValue(name, out string? mark) =>
                $"<mover accent=\"true\">{Argument()}{Element("mo", mark, name is "overline" ? "" : " stretchy=\"false\"")}</mover>",
            _ when TexSymbols.Spaces.TryGetValue(name, out string? ems) => Space(ems),
            _ when TexSymbols.Functions.Contains(name) => Element("mi", name),
            _ => throw new FormatException($"\\{name} is not supported."),
        };

    private string Delimiter() =>
        Next() switch
        {
            "." => "",
            ['(' or ')' or '[' or ']' or '|'] and var mark => mark,
            ['\\', .. var name] when TexSymbols.Fences.TryGetValue(name, out string? mark) => mark,
            var other => throw new FormatException($"'{other}' is not a bracket."),
        };

    private string Verbatim()
    {
        Expect("{");
        int start = position;
        position = tex.IndexOf('}', start) + 1;
        return position > 0
            ? tex[start..(position - 1)].Replace(@"\%", "%").Replace(@"\_", "_").Replace(@"\&", "&")
            : throw new FormatException("'}' is missing.");
    }

    private string Environment(string name)
    {
        if (!TexSymbols.Environments.TryGetValue(name.TrimEnd('*'), out var kind))
            throw new FormatException($"the environment {name} is not supported.");
        string rows = "";
        do
        {
            // After an alignment mark, an empty operand gives a leading = or + its spacing.
            rows += $"<mtr><mtd>{Row()}</mtd>";
            while (Take("&"))
                rows += $"<mtd>{Row(row: kind.Style == "aligned" ? "<mi></mi>" : "")}</mtd>";
            rows += "</mtr>";
        } while (Take(@"\\") && Peek() != @"\end");

        Expect(@"\end");
        return Verbatim() == name
            ? Fenced(
                kind.Open,
                $"<mtable class=\"{kind.Style}\"{(kind.Style == "aligned" ? " displaystyle=\"true\"" : "")}>{rows}</mtable>",
                kind.Close
            )
            : throw new FormatException($"\\begin{{{name}}} has no matching end.");
    }
}
