namespace Epident.Algebra;

/// <summary>Recovers a rational function of one variable from its values at 1, 2, …, n.</summary>
internal sealed class LineFit
{
    private readonly ulong[] vanishing;
    private readonly ulong[][] lagrange;

    public LineFit(int points)
    {
        ulong[] nodes = [.. Enumerable.Range(1, points).Select(node => (ulong)node)];
        vanishing = Univariate.WithRoots(nodes);
        var columns = Array.ConvertAll(nodes, node =>
        {
            var others = Univariate.Divide(vanishing, [Zp.Negate(node), 1]).Quotient;
            return Univariate.Scale(others, Zp.Inverse(Univariate.Evaluate(others, node)));
        });
        lagrange = [.. Enumerable.Range(0, points).Select(power => Array.ConvertAll(columns, column => column[power]))];
    }

    /// <summary>
    /// The fit whose numerator has at most this degree. It means something only if there were values to spare.
    /// </summary>
    public (ulong[] Numerator, ulong[] Denominator) Fit(ulong[] values, int degree) =>
        Univariate.Fraction(Univariate.Trim(Array.ConvertAll(lagrange, row => Zp.Dot(row, values))), vanishing, degree);
}
