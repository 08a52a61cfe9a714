using System.Runtime.InteropServices;

namespace Epident.Algebra;

/// <summary>Polynomials modulo the equations imposed so far. A reciprocal is a new variable w with w*a = 1.</summary>
internal sealed class QuotientRing : IModularRing<Polynomial>
{
    private readonly Monomials monomials;
    private readonly GroebnerBasis basis;
    private readonly Budget budget;
    private readonly List<(Polynomial Of, Polynomial Variable)> reciprocals = [];
    private readonly List<Polynomial> waiting = [];
    private int used;

    public QuotientRing(int capacity, Budget budget)
        : this(new Monomials(capacity, budget), budget) { }

    public QuotientRing(Monomials monomials, Budget budget)
    {
        (this.monomials, this.budget) = (monomials, budget);
        basis = new GroebnerBasis(monomials, budget);
    }

    public int SpareVariables => monomials.Width - used;

    /// <summary>Whether every consequence of the equations has been drawn.</summary>
    public bool IsComplete => basis.IsComplete;

    /// <summary>A variable that is larger in the monomial order than those made before it.</summary>
    public Polynomial NewVariable() => new([monomials.Variable(used++)], [1]);

    public int Degree(Polynomial a) => a.Length == 0 ? 0 : monomials.Degree(a.Lead);

    public Polynomial Reduce(Polynomial a) => basis.Reduce(a);

    /// <summary>Reduced equations with the same span, among which any of a lower degree stand by themselves.</summary>
    public List<Polynomial> Echelon(IEnumerable<Polynomial> equations)
    {
        var matrix = new MacaulayMatrix(monomials, basis.Elements, budget);
        foreach (var equation in equations)
            matrix.AddTarget(equation);
        return matrix.Echelon();
    }

    /// <summary>Adds equations. With a highest degree, consequences beyond it wait for a later call.</summary>
    public void Impose(IEnumerable<Polynomial> equations, int highestDegree = int.MaxValue)
    {
        waiting.AddRange([.. equations]);
        basis.Add(waiting, highestDegree);
        waiting.Clear();
    }

    /// <summary>How many solutions there are, with multiplicity; null for infinitely many.</summary>
    public int? Dimension() => basis.Staircase([.. Enumerable.Range(0, used)])?.Count;

    /// <summary>
    /// The solutions in these coordinates, if they are finitely many and one random linear form tells them apart.
    /// </summary>
    public PointSet? Solve(Polynomial[] coordinates, Random random)
    {
        Impose([]);
        var form = Zp.Draw(random, used)
            .Select((weight, v) => new Polynomial([monomials.Variable(v)], [weight]))
            .Aggregate(Polynomial.Zero, Add);
        if (PowersOf(form) is not { } powers || powers.Span.Rank < powers.Place.Count)
            return null;
        ulong[] InPowers(Polynomial a) => Univariate.Trim(powers.Span.Solve(Dense(a, powers.Place))!);
        return new PointSet(powers.Minimal, [.. basis.Reduce(coordinates).Select(InPowers)]);
    }

    /// <summary>The lowest monic polynomial that is zero at an element, if the solutions are finitely many.</summary>
    public ulong[]? MinimalPolynomial(Polynomial a) => PowersOf(a)?.Minimal;

    public Polynomial Scalar(ulong value) => value == 0 ? Polynomial.Zero : new([Monomials.One], [value]);

    public Polynomial Add(Polynomial a, Polynomial b)
    {
        budget.Spend(4 * (a.Length + b.Length));
        List<int> terms = [];
        List<ulong> coefficients = [];
        for (int i = 0, j = 0; i < a.Length || j < b.Length; )
        {
            int side =
                i == a.Length ? 1
                : j == b.Length ? -1
                : monomials.Compare(a.Monomials[i], b.Monomials[j]);
            int monomial = side <= 0 ? a.Monomials[i] : b.Monomials[j];
            ulong sum = Zp.Add(side <= 0 ? a.Coefficients[i++] : 0, side >= 0 ? b.Coefficients[j++] : 0);
            if (sum == 0)
                continue;
            terms.Add(monomial);
            coefficients.Add(sum);
        }

        return new([.. terms], [.. coefficients]);
    }

    public Polynomial Subtract(Polynomial a, Polynomial b) => Add(a, b.Times(Zp.Prime - 1));

    public Polynomial Multiply(Polynomial a, Polynomial b) =>
        a.Length == 0 || b.Length == 0 ? Polynomial.Zero
        : a.Lead == Monomials.One ? b.Times(a.Coefficients[0])
        : b.Lead == Monomials.One ? a.Times(b.Coefficients[0])
        : Reduce(Products([(a, b)]));

    public Polynomial Convolve(Polynomial[] a, Polynomial[] b, int first, int k) =>
        Reduce(Products(Enumerable.Range(first, k - first + 1).Select(i => (a[i], b[k - i]))));

    public Polynomial Inverse(Polynomial a)
    {
        a = Reduce(a);
        if (Degree(a) == 0)
            return Scalar(Zp.Inverse(a.Length == 0 ? 0 : a.Coefficients[0]));
        var monic = a.Monic();
        int index = reciprocals.FindIndex(known =>
            Reduce(known.Of) is { Length: > 0 } of && Subtract(of.Monic(), monic).Length == 0
        );
        if (index >= 0)
            return Reduce(reciprocals[index].Variable)
                .Times(Zp.Divide(Reduce(reciprocals[index].Of).Coefficients[0], a.Coefficients[0]));
        var variable = NewVariable();
        reciprocals.Add((a, variable));
        waiting.Add(Subtract(Multiply(a, variable), Scalar(1)));
        return variable;
    }

    private static ulong[] Dense(Polynomial a, Dictionary<int, int> place)
    {
        var dense = new ulong[place.Count];
        for (int i = 0; i < a.Length; i++)
            dense[place[a.Monomials[i]]] = a.Coefficients[i];
        return dense;
    }

    /// <summary>
    /// An element's powers as vectors over the staircase, up to the first that depends on those before it.
    /// </summary>
    private Powers? PowersOf(Polynomial a)
    {
        if (basis.Staircase([.. Enumerable.Range(0, used)]) is not { } staircase)
            return null;
        int size = staircase.Count;
        budget.Hold(24L * size * size);
        var place = staircase.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        a = Reduce(a);
        var images = basis
            .Reduce(staircase.Select(monomial => Products([(a, new([monomial], [1]))])))
            .ConvertAll(image => Dense(image, place));
        ulong[][] timesElement =
        [
            .. Enumerable.Range(0, size).Select(row => images.Select(image => image[row]).ToArray()),
        ];
        var span = new ColumnSpan(size, budget);
        var power = Dense(Reduce(Scalar(1)), place);
        while (span.Extend(power))
            power = Array.ConvertAll(timesElement, row => Zp.Dot(row, power));
        return new(place, span, [.. span.Solve(power)!.Select(Zp.Negate), 1]);
    }

    private Polynomial Products(IEnumerable<(Polynomial, Polynomial)> factors)
    {
        Dictionary<int, ulong> sums = [];
        foreach (var (a, b) in factors)
        {
            for (int i = 0; i < a.Length; i++)
            {
                budget.Spend(16 * b.Length);
                for (int j = 0; j < b.Length; j++)
                {
                    ref ulong sum = ref CollectionsMarshal.GetValueRefOrAddDefault(
                        sums,
                        monomials.Multiply(a.Monomials[i], b.Monomials[j]),
                        out _
                    );
                    sum = Zp.Add(sum, Zp.Multiply(a.Coefficients[i], b.Coefficients[j]));
                }
            }
        }

        int[] terms = [.. sums.Where(term => term.Value != 0).Select(term => term.Key)];
        Array.Sort(terms, monomials);
        return new(terms, Array.ConvertAll(terms, monomial => sums[monomial]));
    }

    private sealed record Powers(Dictionary<int, int> Place, ColumnSpan Span, ulong[] Minimal);
}
