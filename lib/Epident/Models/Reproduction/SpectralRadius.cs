namespace Epident.Models;

/// <summary>The largest eigenvalue of a matrix with no negative entry, as an expression that can be differentiated and compiled.</summary>
internal static class SpectralRadius
{
    /// <summary>Groups that do not infect each other both ways, such as strains, each have a radius. The largest counts.</summary>
    public static Expr Of(Expr[][] matrix, Facts facts)
    {
        var graph = matrix[0][0].Graph;
        int[] all = [.. Enumerable.Range(0, matrix.Length)];
        int[][] infects = Array.ConvertAll(all, from => Array.FindAll(all, to => !facts.IsZero(matrix[to][from])));
        var reached = Array.ConvertAll(all, start => Reach.From([start], from => infects[from]).ToHashSet());
        var radii = all.Select(i => Array.FindAll(all, j => reached[i].Contains(j) && reached[j].Contains(i)))
            .DistinctBy(group => group[0])
            .Select(group => OfConnected([.. group.Select(i => Array.ConvertAll(group, j => matrix[i][j]))], facts))
            .Where(radius => !facts.IsZero(radius))
            .Distinct();
        return radii.DefaultIfEmpty(graph.Zero).Aggregate((largest, radius) => graph.Apply(Op.Max, largest, radius));
    }

    private static Expr OfConnected(Expr[][] matrix, Facts facts)
    {
        if (HasRankOne(matrix, facts))
            return Trace(matrix);
        if (matrix is not [[var a, var b], [var c, var d]])
            return matrix[0][0].Graph.Apply(Op.Radius, [.. matrix.SelectMany(row => row)]);
        if (facts.IsZero(a + d))
            return (b * c).Apply(Op.Sqrt);
        return (a + d + (((a - d) * (a - d)) + (4 * b * c)).Apply(Op.Sqrt)) / a.Graph.Constant(2);
    }

    // A connected matrix of rank one has no zero, so its first row and column decide.
    private static bool HasRankOne(Expr[][] matrix, Facts facts)
    {
        bool IsMultipleOfFirst(Expr[] row) =>
            row.Zip(matrix[0]).All(pair => facts.AreEqual(pair.First * matrix[0][0], row[0] * pair.Second));
        return matrix.Length == 1 || (!facts.IsZero(matrix[0][0]) && Array.TrueForAll(matrix, IsMultipleOfFirst));
    }

    private static Expr Trace(Expr[][] matrix) => matrix[0][0].Graph.Sum(matrix.Select((row, i) => row[i]));
}
