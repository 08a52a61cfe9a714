using System.Text.RegularExpressions;
using System.Xml.Linq;
using Epident.Cli.Pages;

namespace Epident.NotebookTests;

public sealed class TexMathTests
{
    [Theory]
    [InlineData(@"\frac{\beta}{\gamma + 1}", "mfrac(β, γ+1)")]
    [InlineData(@"\frac12 x", "mfrac(1, 2)x")]
    [InlineData(@"x_i^2 R_{0}", "msubsup(x, i, 2)msub(R, 0)")]
    [InlineData(@"x^23", "msup(x, 2)3")]
    [InlineData(@"S' = -1.5", "msup(S, ′)=−1.5")]
    [InlineData(@"\sum_{j=1}^M a", "munderover(∑, j=1, M)a")]
    [InlineData(@"\hat\theta \sqrt[3]{x}", "mover(θ, ˆ)mroot(x, 3)")]
    [InlineData(@"\left( a \right. \text{<b>} \mathbb{R} \mathcal{N}", "(a<b>ℝ𝒩")]
    [InlineData(@"\begin{aligned} a &= b \\ c &\le d \\ \end{aligned}", "mtable(mtr(a, =b), mtr(c, ≤d))")]
    [InlineData(@"\begin{bmatrix} 1 & 0 \\ 0 & 1 \end{bmatrix}", "[mtable(mtr(1, 0), mtr(0, 1))]")]
    public void SetsFormulas(string tex, string outline) =>
        Assert.Equal(outline, Outline(XElement.Parse(TexMath.Convert(tex, display: true))));

    [Theory]
    [InlineData(@"\frobnicate x", "not supported")]
    [InlineData(@"\frac{a}", "argument is missing")]
    [InlineData(@"{a", "is missing")]
    [InlineData(@"a}", "out of place")]
    [InlineData(@"\begin{matrix} a \end{cases}", "no matching end")]
    public void ShowsABadFormulaAsTextWithTheReason(string tex, string reason)
    {
        var shown = XElement.Parse(TexMath.Convert(tex, display: false));
        Assert.Equal(tex, shown.Value);
        Assert.Contains(reason, shown.Attribute("title")!.Value);
    }

    [Fact]
    public void RefusesDeepNesting() =>
        Assert.Contains(
            "too deeply",
            Regex.Match(TexMath.Convert(new string('{', 200), display: false), "title=\"[^\"]*").Value
        );

    internal static string Outline(XElement element) =>
        !element.HasElements ? element.Value
        : element.Name.LocalName is "math" or "mrow" or "mtd" ? string.Concat(element.Elements().Select(Outline))
        : $"{element.Name}({string.Join(", ", element.Elements().Select(Outline))})";
}
