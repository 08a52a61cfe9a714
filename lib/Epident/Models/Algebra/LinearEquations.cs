namespace Epident.Models;

/// <summary>Gauss–Jordan elimination on expressions. A row is its coefficients and then its right-hand sides.</summary>
internal sealed class LinearEquations(int unknowns, Facts facts)
{
    private readonly Dictionary<int, Expr[]> rows = [];

    public bool IsSolved => rows.Count == unknowns;

    /// <summary>What each equation was divided by, in the order they came.</summary>
    public List<Expr> Pivots { get; } = [];

    public bool Determines(int unknown) => rows.ContainsKey(unknown);

    /// <summary>Adds an equation. If it says nothing new about the unknowns, returns what is left of its right-hand sides.</summary>
    public Expr[]? Add(Expr[] row)
    {
        row = Array.ConvertAll(row, Cleared);
        foreach (var (column, known) in rows)
            row = Eliminate(row, known, column);
        int place = Array.FindIndex(row, 0, unknowns, entry => !entry.IsZero);
        if (place < 0)
            return row[unknowns..];

        var pivot = row[place];
        Pivots.Add(pivot);
        row = Array.ConvertAll(row, entry => entry.IsZero ? entry : Terms.Ratio(entry, entry.Graph.One, pivot));
        foreach (int column in rows.Keys.ToList())
            rows[column] = Eliminate(rows[column], row, place);
        rows[place] = row;
        return null;
    }

    public Expr Solution(int unknown, int side = 0) => rows[unknown][unknowns + side];

    private Expr Cleared(Expr entry) => facts.IsZero(entry) ? entry.Graph.Zero : entry;

    private Expr[] Eliminate(Expr[] row, Expr[] known, int column)
    {
        var multiple = row[column];
        var graph = multiple.Graph;
        Expr Reduced(Expr entry, Expr other) =>
            other.IsZero ? entry : Cleared(Terms.Sum(graph, entry, -Terms.Ratio(multiple, other, graph.One)));
        return multiple.IsZero ? row : [.. row.Zip(known, Reduced)];
    }
}
