using System.Text.RegularExpressions;
using Markdig.Extensions.Mathematics;
using Markdig.Helpers;
using Markdig.Parsers;

namespace Epident.Cli.Pages;

/// <summary>Reads a formula that touches a word, as in "the $i$th day". Jupyter takes these, and Markdig alone does not.</summary>
internal sealed partial class DollarMathParser : InlineParser
{
    public DollarMathParser() => OpeningCharacters = ['$'];

    public override bool Match(InlineProcessor processor, ref StringSlice slice)
    {
        var formula = Formula().Match(slice.Text, slice.Start, slice.Length);
        if (!formula.Success || slice.PeekCharExtra(-1) == '$')
            return false;
        processor.Inline = new MathInline
        {
            Delimiter = '$',
            DelimiterCount = 1,
            Content = new StringSlice(formula.Groups[1].Value),
        };
        slice.Start += formula.Length;
        return true;
    }

    // No space just inside either dollar and no digit after the last, so that prices stay prices.
    [GeneratedRegex(@"\A\$(?!\s)((?:\\.|[^$\\])+)(?<!\s)\$(?!\d)")]
    private static partial Regex Formula();
}
