namespace Epident.Algebra;

/// <summary>The span of some polynomials, all of whose monomials are among those of <paramref name="terms"/>.</summary>
internal sealed class PolynomialSpan(Term[] terms, Budget budget)
{
    private readonly int[][] monomials = [.. terms.Select(term => term.Factors).DistinctBy(Key)];
    private readonly List<ulong[]> members = [];

    private ColumnSpan Span => field ??= new(monomials.Length, budget);

    /// <summary>Whether it holds each monomial by itself.</summary>
    public bool IsFull => members.Count == monomials.Length;

    /// <summary>Keeps the polynomial if it is outside the span.</summary>
    public bool Extend(Term[] polynomial)
    {
        var coefficients = polynomial.ToDictionary(term => Key(term.Factors), term => term.Coefficient);
        ulong[] member = Array.ConvertAll(monomials, monomial => coefficients.GetValueOrDefault(Key(monomial)));
        if (!Span.Extend(member))
            return false;
        members.Add(member);
        return true;
    }

    /// <summary>The reduced echelon basis: each has a monomial that no other has.</summary>
    public List<Term[]> ShortBasis()
    {
        var columns = new ColumnSpan(members.Count, budget).Add(ColumnSpan.Transpose(members));
        List<List<Term>> basis = [];
        foreach (var (monomial, weights) in monomials.Zip(columns))
        {
            if (weights is null)
                basis.Add([new(1, monomial)]);
            foreach (var (polynomial, weight) in basis.Zip(weights ?? []).Where(pair => pair.Second != 0))
                polynomial.Add(new(weight, monomial));
        }

        return basis.ConvertAll(polynomial => polynomial.ToArray());
    }

    private static string Key(int[] factors) => string.Join(',', factors);
}
