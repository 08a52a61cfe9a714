namespace Epident.Algebra;

/// <summary>Polynomials to reduce, with every multiple of a basis that can reduce them, as the rows of a sparse matrix.</summary>
internal sealed class MacaulayMatrix(Monomials monomials, IReadOnlyList<Polynomial> basis, Budget budget)
{
    private readonly Dictionary<int, int> columnOf = [];
    private readonly List<int> columns = [];
    private readonly Dictionary<int, Polynomial> reducers = [];
    private readonly List<Polynomial> targets = [];
    private long entries;

    public void AddTarget(Polynomial polynomial, int multiplier = Monomials.One) =>
        targets.Add(Row(polynomial, multiplier));

    /// <summary>One side of a critical pair. The first with a given lead reduces the others.</summary>
    public void AddMultiple(Polynomial polynomial, int lead)
    {
        var row = Row(polynomial, monomials.Divide(lead, polynomial.Lead));
        if (!reducers.TryAdd(row.Lead, row))
            targets.Add(row);
    }

    /// <summary>Each target's remainder.</summary>
    public List<Polynomial> Remainders()
    {
        var (pivots, sorted) = Complete();
        var dense = new ulong[sorted.Length];
        return [.. targets.Select(target => Named(Reduce(target, pivots, dense), sorted))];
    }

    /// <summary>A reduced echelon basis of the remainders.</summary>
    public List<Polynomial> Echelon()
    {
        var (pivots, sorted) = Complete();
        var dense = new ulong[sorted.Length];
        List<int> leads = [];
        foreach (var target in targets.OrderBy(target => target.Length))
        {
            if (Reduce(target, pivots, dense) is not { Length: > 0 } row)
                continue;
            pivots[row.Lead] = row.Monic();
            leads.Add(row.Lead);
        }

        leads.Sort((a, b) => b - a);
        foreach (int lead in leads)
        {
            var row = pivots[lead]!;
            pivots[lead] = null;
            pivots[lead] = Reduce(row, pivots, dense);
        }

        return [.. leads.Select(lead => Named(pivots[lead]!, sorted))];
    }

    private static Polynomial Named(Polynomial row, int[] sorted) =>
        row with
        {
            Monomials = Array.ConvertAll(row.Monomials, column => sorted[column]),
        };

    private Polynomial Row(Polynomial polynomial, int multiplier)
    {
        budget.Spend(16 * polynomial.Length);
        budget.Hold(8 * (entries += polynomial.Length));
        var row = new int[polynomial.Length];
        for (int i = 0; i < row.Length; i++)
        {
            int monomial =
                multiplier == Monomials.One
                    ? polynomial.Monomials[i]
                    : monomials.Multiply(polynomial.Monomials[i], multiplier);
            if (columnOf.TryGetValue(monomial, out row[i]))
                continue;
            row[i] = columnOf[monomial] = columns.Count;
            columns.Add(monomial);
        }

        return polynomial with
        {
            Monomials = row,
        };
    }

    private (Polynomial?[] Pivots, int[] Sorted) Complete()
    {
        for (int column = 0; column < columns.Count; column++)
        {
            if (reducers.ContainsKey(column))
                continue;
            Polynomial? shortest = null;
            budget.Spend(basis.Count);
            for (int i = 0; i < basis.Count; i++)
            {
                if (
                    (shortest is null || basis[i].Length < shortest.Length)
                    && monomials.Divides(basis[i].Lead, columns[column])
                )
                    shortest = basis[i];
            }

            if (shortest is not null)
                AddMultiple(shortest, columns[column]);
        }

        int[] sorted = [.. columns],
            place = new int[columns.Count];
        Array.Sort(sorted, monomials);
        for (int i = 0; i < sorted.Length; i++)
            place[columnOf[sorted[i]]] = i;
        foreach (var row in reducers.Values.Concat(targets))
        {
            for (int i = 0; i < row.Length; i++)
                row.Monomials[i] = place[row.Monomials[i]];
        }

        var pivots = new Polynomial?[sorted.Length];
        foreach (var row in reducers.Values)
            pivots[row.Lead] = row;
        return (pivots, sorted);
    }

    private Polynomial Reduce(Polynomial row, Polynomial?[] pivots, ulong[] dense)
    {
        List<int> places = [];
        List<ulong> values = [];
        long steps = dense.Length / 4;
        for (int i = 0; i < row.Length; i++)
            dense[row.Monomials[i]] = row.Coefficients[i];
        for (int column = row.Length == 0 ? dense.Length : row.Lead; column < dense.Length; column++)
        {
            ulong factor = dense[column];
            if (factor == 0)
                continue;
            dense[column] = 0;
            if (pivots[column] is not var (indices, coefficients))
            {
                places.Add(column);
                values.Add(factor);
                continue;
            }

            steps += indices.Length;
            for (int i = 1; i < indices.Length; i++)
                dense[indices[i]] = Zp.Subtract(dense[indices[i]], Zp.Multiply(factor, coefficients[i]));
        }

        budget.Spend(steps);
        return new([.. places], [.. values]);
    }
}
