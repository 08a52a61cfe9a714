namespace Epident.Models;

/// <summary>Gauss–Jordan elimination on expressions. An entry counts as zero if it vanishes at one arbitrary point.</summary>
internal sealed class LinearEquations(int unknowns)
{
    private readonly Dictionary<int, Expr[]> rows = [];

    public bool IsSolved => rows.Count == unknowns;

    /// <summary>An expression's value with each name at an unremarkable number between 0.1 and 0.9.</summary>
    public static double Sample(Expr expr) =>
        expr.Evaluate(name =>
            0.1 + (0.8 * (name.Aggregate(0.5, (mix, letter) => ((mix * 97.13) + (letter * 0.618034)) % 1)))
        );

    /// <summary>Adds an equation, as coefficients and then right-hand sides, unless it says nothing new about the unknowns.</summary>
    public void Add(Expr[] row)
    {
        foreach (var (column, known) in rows)
            row = Eliminate(row, known, column);
        int pivot = Array.FindIndex(row, 0, unknowns, entry => !entry.IsZero);
        if (pivot < 0)
            return;
        row = [.. row.Select(entry => Terms.Ratio(entry, entry.Graph.One, row[pivot]))];
        foreach (int column in rows.Keys.ToList())
            rows[column] = Eliminate(rows[column], row, pivot);
        rows[pivot] = row;
    }

    public Expr Solution(int unknown, int side = 0) => rows[unknown][unknowns + side];

    private static Expr[] Eliminate(Expr[] row, Expr[] known, int column) =>
        row[column].IsZero ? row : [.. row.Zip(known, (entry, other) =>
                {
                    if (other.IsZero)
                        return entry;
                    var taken = Terms.Ratio(row[column], other, entry.Graph.One);
                    double size = Sample(taken);
                    return Math.Abs(Sample(entry) - size) <= 1e-11 * Math.Abs(size)
                        ? entry.Graph.Zero
                        : Terms.Sum(entry.Graph, entry, -taken);
                })];
}
