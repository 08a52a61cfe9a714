using System.Runtime.InteropServices;

namespace Epident.Algebra;

/// <summary>Polynomials modulo the equations imposed so far. A reciprocal is a new variable w with w*a = 1.</summary>
internal sealed class QuotientRing : IModularRing<Polynomial>
{
    private readonly Monomials monomials;
    private readonly GroebnerBasis basis;
    private readonly Budget budget;
    private readonly int capacity;
    private readonly List<(Polynomial Of, Polynomial Variable)> reciprocals = [];
    private readonly List<Polynomial> waiting = [];
    private int used;

    public QuotientRing(int capacity, Budget budget)
    {
        (this.capacity, this.budget) = (capacity, budget);
        monomials = new Monomials(capacity, budget);
        basis = new GroebnerBasis(monomials, budget);
    }

    public int SpareVariables => capacity - used;

    /// <summary>A variable that is larger in the monomial order than those made before it.</summary>
    public Polynomial NewVariable() => new([monomials.Variable(used++)], [1]);

    public int Degree(Polynomial a) => a.Length == 0 ? 0 : monomials.Degree(a.Lead);

    public Polynomial Reduce(Polynomial a) => basis.Reduce(a);

    public void Impose(IEnumerable<Polynomial> equations)
    {
        waiting.AddRange([.. equations]);
        basis.Add(waiting);
        waiting.Clear();
    }

    /// <summary>How many solutions there are, with multiplicity; null for infinitely many.</summary>
    public int? Dimension() => basis.Staircase([.. Enumerable.Range(0, used)])?.Count;

    /// <summary>The solutions in these coordinates, if they are finitely many and one random linear form tells them apart.</summary>
    public PointSet? Solve(Polynomial[] coordinates, Random random)
    {
        Impose([]);
        if (basis.Staircase([.. Enumerable.Range(0, used)]) is not { } staircase)
            return null;
        int size = staircase.Count;
        budget.Hold(24L * size * size);
        var place = staircase.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        ulong[] Dense(Polynomial a)
        {
            var dense = new ulong[size];
            for (int i = 0; i < a.Length; i++)
                dense[place[a.Monomials[i]]] = a.Coefficients[i];
            return dense;
        }

        var form = Reduce(
            Zp.Draw(random, used)
                .Select((weight, v) => new Polynomial([monomials.Variable(v)], [weight]))
                .Aggregate(Polynomial.Zero, Add)
        );
        var images = basis
            .Reduce(staircase.Select(monomial => Products([(form, new([monomial], [1]))])))
            .ConvertAll(Dense);
        ulong[][] timesForm =
        [
            .. Enumerable.Range(0, size).Select(row => images.Select(image => image[row]).ToArray()),
        ];
        var powers = new ColumnSpan(size, budget);
        var power = Dense(Reduce(Scalar(1)));
        while (powers.Extend(power))
            power = Array.ConvertAll(timesForm, row => Zp.Dot(row, power));
        return powers.Rank < size
            ? null
            : new PointSet(
                [.. powers.Solve(power)!.Select(Zp.Negate), 1],
                [.. basis.Reduce(coordinates).Select(coordinate => Univariate.Trim(powers.Solve(Dense(coordinate))!))]
            );
    }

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
}
