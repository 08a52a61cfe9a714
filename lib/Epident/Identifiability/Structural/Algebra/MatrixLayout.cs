namespace Epident.Algebra;

/// <summary>A multiple of a polynomial that is to be a row of a matrix.</summary>
/// <param name="Polynomial">The polynomial.</param>
/// <param name="Multiplier">The monomial that it is multiplied by.</param>
/// <param name="CanReduce">Whether it is one side of a critical pair, of which the first with a given lead reduces the others.</param>
internal readonly record struct RowRequest(Polynomial Polynomial, int Multiplier, bool CanReduce);

/// <summary>
/// Where the entries of a <see cref="MacaulayMatrix"/> stand. That depends on the monomials alone, so equations that
/// differ only in their coefficients can share it.
/// </summary>
internal sealed class MatrixLayout
{
    private readonly Monomials monomials;
    private readonly Budget budget;
    private readonly Dictionary<int, int> columnOf = [];
    private readonly List<int> columns = [];
    private readonly HashSet<int> reduced = [];
    private long entries;

    public MatrixLayout(Monomials monomials, IReadOnlyList<Polynomial> basis, List<RowRequest> requests, Budget budget)
    {
        (this.monomials, this.budget) = (monomials, budget);
        foreach (var (i, (polynomial, multiplier, canReduce)) in requests.Index())
        {
            var row = NewRow(basis.Count + i, polynomial, multiplier);
            (canReduce && reduced.Add(row.Columns[0]) ? Reducers : Targets).Add(row);
        }

        AddReducers(basis);
        Sorted = SortColumns();
    }

    /// <summary>Rows with leads of their own, which reduce the others.</summary>
    public List<Row> Reducers { get; } = [];

    /// <summary>The rows to be reduced.</summary>
    public List<Row> Targets { get; } = [];

    /// <summary>The monomial of each column, the largest first.</summary>
    public int[] Sorted { get; }

    /// <summary>Forgets these targets, and the reducers that only they need.</summary>
    public void Drop(HashSet<Row> needless)
    {
        Targets.RemoveAll(needless.Contains);
        var needed = new bool[Sorted.Length];
        void Need(Row row) => Array.ForEach(row.Columns, column => needed[column] = true);
        Targets.ForEach(Need);
        foreach (var row in Reducers.OrderBy(row => row.Columns[0]).Where(row => needed[row.Columns[0]]))
            Need(row);
        Reducers.RemoveAll(row => !needed[row.Columns[0]]);
    }

    private Row NewRow(int source, Polynomial polynomial, int multiplier)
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

        return new(source, row);
    }

    /// <summary>For each column that the basis can reduce, a multiple of its shortest element that does.</summary>
    private void AddReducers(IReadOnlyList<Polynomial> basis)
    {
        for (int column = 0; column < columns.Count; column++)
        {
            if (reduced.Contains(column))
                continue;
            int shortest = -1;
            budget.Spend(basis.Count);
            for (int i = 0; i < basis.Count; i++)
            {
                bool isShorter = shortest < 0 || basis[i].Length < basis[shortest].Length;
                if (isShorter && monomials.Divides(basis[i].Lead, columns[column]))
                    shortest = i;
            }

            if (shortest >= 0)
                Reducers.Add(
                    NewRow(shortest, basis[shortest], monomials.Divide(columns[column], basis[shortest].Lead))
                );
        }
    }

    private int[] SortColumns()
    {
        int[] sorted = [.. columns];
        int[] place = new int[columns.Count];
        Array.Sort(sorted, monomials);
        for (int i = 0; i < sorted.Length; i++)
            place[columnOf[sorted[i]]] = i;
        foreach (var row in Reducers.Concat(Targets))
        {
            for (int i = 0; i < row.Columns.Length; i++)
                row.Columns[i] = place[row.Columns[i]];
        }

        return sorted;
    }

    /// <summary>
    /// The columns of a polynomial's coefficients. Its source is its place in the basis, followed by the requests.
    /// </summary>
    internal sealed record Row(int Source, int[] Columns);
}
