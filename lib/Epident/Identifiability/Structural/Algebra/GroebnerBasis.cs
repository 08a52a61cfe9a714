namespace Epident.Algebra;

/// <summary>
/// A reduced Gröbner basis that grows as equations are added: Faugère's F4 with Gebauer and Möller's criteria.
/// </summary>
internal sealed class GroebnerBasis(Monomials monomials, Budget budget)
{
    private readonly List<Pair> pairs = [];
    private List<Polynomial> basis = [];

    public IReadOnlyList<Polynomial> Elements => basis;

    /// <summary>
    /// False after a highest degree has left pairs waiting. Reducing is then still sound, but may stop short.
    /// </summary>
    public bool IsComplete => pairs.Count == 0;

    public Polynomial Reduce(Polynomial polynomial) =>
        basis.Count == 0 || polynomial.Length == 0 ? polynomial : Reduce([polynomial])[0];

    public List<Polynomial> Reduce(IEnumerable<Polynomial> polynomials)
    {
        var matrix = new MacaulayMatrix(monomials, basis, budget);
        foreach (var polynomial in polynomials)
            matrix.AddTarget(polynomial);
        return matrix.Remainders();
    }

    public void Add(IEnumerable<Polynomial> equations, int highestDegree = int.MaxValue)
    {
        pairs.AddRange(
            equations.Where(equation => equation.Length > 0).Select(equation => new Pair(equation, null, equation.Lead))
        );
        while (pairs.Count > 0)
        {
            int degree = pairs.Min(pair => monomials.Degree(pair.Lcm));
            if (degree > highestDegree)
                break;
            var matrix = new MacaulayMatrix(monomials, basis, budget);
            var seen = new HashSet<(Polynomial, int)>();
            foreach (var (first, second, lcm) in pairs.Where(pair => monomials.Degree(pair.Lcm) == degree))
            {
                if (second is null)
                    matrix.AddTarget(first);
                foreach (var side in second is null ? [] : new[] { first, second }.Where(side => seen.Add((side, lcm))))
                    matrix.AddMultiple(side, lcm);
            }

            pairs.RemoveAll(pair => monomials.Degree(pair.Lcm) == degree);
            var found = matrix.Echelon();
            // Largest first, so that a lead which divides another new lead displaces it.
            foreach (var polynomial in Enumerable.Reverse(found))
                Insert(polynomial);
            if (found.Count > 0 && monomials.Degree(found[0].Lead) <= 1)
                Restart();
        }

        var tails = Reduce(basis.Select(element => new Polynomial(element.Monomials[1..], element.Coefficients[1..])));
        basis =
        [
            .. basis.Zip(tails, (element, tail) =>
                new Polynomial([element.Lead, .. tail.Monomials], [1, .. tail.Coefficients])
            ),
        ];
    }

    /// <summary>
    /// The monomials that no lead divides, or null if the ideal's zeros in these variables are not finitely many.
    /// </summary>
    public List<int>? Staircase(IReadOnlyList<int> variables)
    {
        if (!variables.All(v => basis.Exists(element => monomials[element.Lead][v] == monomials.Degree(element.Lead))))
            return null;
        List<int> staircase = basis.Exists(element => element.Lead == Monomials.One) ? [] : [Monomials.One];
        HashSet<int> seen = [];
        for (int i = 0; i < staircase.Count; i++)
        {
            budget.Spend(variables.Count * basis.Count);
            int from = staircase[i];
            staircase.AddRange(
                variables
                    .Select(v => monomials.Multiply(from, monomials.Variable(v)))
                    .Where(next => seen.Add(next) && !basis.Exists(element => monomials.Divides(element.Lead, next)))
            );
        }

        return staircase;
    }

    // A linear element removes a variable. The pairs that wait are then better made afresh from what is left.
    private void Restart()
    {
        var linear = basis.FindAll(element => monomials.Degree(element.Lead) <= 1);
        var others = basis
            .Concat(pairs.SelectMany(pair => new[] { pair.First, pair.Second }))
            .OfType<Polynomial>()
            .Distinct()
            .Except(linear)
            .ToList();
        basis = linear;
        pairs.Clear();
        pairs.AddRange(Reduce(others).Where(rest => rest.Length > 0).Select(rest => new Pair(rest, null, rest.Lead)));
    }

    private void Insert(Polynomial added)
    {
        int lead = added.Lead;
        budget.Spend(8 * pairs.Count + 32 * basis.Count);
        pairs.RemoveAll(pair =>
            pair.Second is not null
            && monomials.Divides(lead, pair.Lcm)
            && monomials.Lcm(pair.First.Lead, lead) != pair.Lcm
            && monomials.Lcm(pair.Second.Lead, lead) != pair.Lcm
        );

        bool Coprime(Pair pair) =>
            monomials.Degree(pair.Lcm) == monomials.Degree(pair.First.Lead) + monomials.Degree(lead);
        List<Pair> minimal = [];
        var candidates = basis.Select(element => new Pair(element, added, monomials.Lcm(element.Lead, lead)));
        foreach (var pair in candidates.OrderBy(pair => monomials.Degree(pair.Lcm)).ThenByDescending(Coprime))
        {
            if (!minimal.Exists(other => monomials.Divides(other.Lcm, pair.Lcm)))
                minimal.Add(pair);
        }

        pairs.AddRange(minimal.Where(pair => !Coprime(pair)));
        basis.RemoveAll(element => monomials.Divides(lead, element.Lead));
        basis.Add(added);
    }

    /// <summary>A critical pair, or with no second an equation that waits its turn.</summary>
    private readonly record struct Pair(Polynomial First, Polynomial? Second, int Lcm);
}
