namespace Epident.Algebra;

/// <summary>
/// Polynomials to reduce, with every multiple of a basis that can reduce them, as the rows of a sparse matrix.
/// </summary>
internal sealed class MacaulayMatrix(Monomials monomials, IReadOnlyList<Polynomial> basis, Budget budget)
{
    private readonly List<RowRequest> requests = [];

    public void AddTarget(Polynomial polynomial) => requests.Add(new(polynomial, Monomials.One, CanReduce: false));

    /// <summary>One side of a critical pair. The first with a given lead reduces the others.</summary>
    public void AddMultiple(Polynomial polynomial, int lead) =>
        requests.Add(new(polynomial, monomials.Divide(lead, polynomial.Lead), CanReduce: true));

    /// <summary>Each target's remainder.</summary>
    public List<Polynomial> Remainders()
    {
        var layout = Layout();
        var pivots = Pivots(layout);
        var dense = new ulong[pivots.Length];
        return layout.Targets.ConvertAll(target => Named(Reduce(Filled(target), pivots, dense), layout.Sorted));
    }

    /// <summary>A reduced echelon basis of the remainders.</summary>
    public List<Polynomial> Echelon()
    {
        var layout = Layout();
        var pivots = Pivots(layout);
        var dense = new ulong[pivots.Length];
        List<int> leads = [];
        HashSet<MatrixLayout.Row> vanishing = [];
        foreach (var target in layout.Targets.OrderBy(target => target.Columns.Length))
        {
            if (Reduce(Filled(target), pivots, dense) is not { Length: > 0 } row)
            {
                vanishing.Add(target);
                continue;
            }

            pivots[row.Lead] = row.Monic();
            leads.Add(row.Lead);
        }

        // What vanishes at one random point vanishes at the next.
        if (monomials.Layouts is not null && vanishing.Count > 0)
            layout.Drop(vanishing);

        leads.Sort((a, b) => b - a);
        foreach (int lead in leads)
        {
            var row = pivots[lead]!;
            pivots[lead] = null;
            pivots[lead] = Reduce(row, pivots, dense);
        }

        return [.. leads.Select(lead => Named(pivots[lead]!, layout.Sorted))];
    }

    private static Polynomial Named(Polynomial row, int[] sorted) =>
        row with
        {
            Monomials = Array.ConvertAll(row.Monomials, column => sorted[column]),
        };

    private MatrixLayout Layout()
    {
        MatrixLayout Make() => new(monomials, basis, requests, budget);
        return monomials.Layouts?.Recall(basis, requests, Make) ?? Make();
    }

    /// <summary>A row with its coefficients, over columns in place of monomials.</summary>
    private Polynomial Filled(MatrixLayout.Row row)
    {
        var source = row.Source < basis.Count ? basis[row.Source] : requests[row.Source - basis.Count].Polynomial;
        return new(row.Columns, source.Coefficients);
    }

    private Polynomial?[] Pivots(MatrixLayout layout)
    {
        var pivots = new Polynomial?[layout.Sorted.Length];
        foreach (var row in layout.Reducers)
            pivots[row.Columns[0]] = Filled(row);
        return pivots;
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
