namespace Epident.Models;

/// <summary>The largest eigenvalue of a matrix with no negative entry, as an expression that can be differentiated and compiled.</summary>
internal static class SpectralRadius
{
    public const int LargestSize = 24;

    // Each squaring costs the cube of the size in nodes, so larger matrices get fewer.
    private const int LargestSmallSize = 8,
        SmallSquarings = 24,
        LargeSquarings = 10;

    /// <summary>Groups that do not infect each other both ways, such as strains, each have a radius. The largest counts.</summary>
    public static Expr Of(Expr[][] matrix, Facts facts)
    {
        var graph = matrix[0][0].Graph;
        int[] all = [.. Enumerable.Range(0, matrix.Length)];
        var reached = Array.ConvertAll(all, start =>
            Reach.From([start], from => all.Where(to => !facts.IsZero(matrix[to][from])))
        );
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
            return ByPowers(matrix, facts);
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

    // There is no useful formula, but squaring n times is 2^n steps of the power method.
    private static Expr ByPowers(Expr[][] matrix, Facts facts)
    {
        var shift = Shift(matrix, facts);
        Expr[][] power =
        [
            .. matrix.Select((row, i) => row.Select((entry, j) => i == j ? entry + shift : entry).ToArray()),
        ];
        for (
            int squarings = matrix.Length <= LargestSmallSize ? SmallSquarings : LargeSquarings;
            squarings > 0;
            squarings--
        )
        {
            var scale = 1 / Total(power);
            power = [.. power.Select(row => Array.ConvertAll(row, entry => entry * scale))];
            power = Product(power, power);
        }

        return Total(Product(matrix, power)) / Total(power);
    }

    // The shift keeps the method from cycling between hosts and vectors. A trace does not depend on the groups' units.
    private static Expr Shift(Expr[][] matrix, Facts facts)
    {
        var graph = matrix[0][0].Graph;
        var power = Product(matrix, matrix);
        int cycle = 2;
        for (; cycle < matrix.Length && facts.IsZero(Trace(power)); cycle++)
            power = Product(power, matrix);
        var root =
            cycle == 2 ? Trace(power).Apply(Op.Sqrt) : graph.Apply(Op.Power, Trace(power), graph.Constant(1.0 / cycle));
        return root / graph.Constant(matrix.Length);
    }

    private static Expr Trace(Expr[][] matrix) => matrix[0][0].Graph.Sum(matrix.Select((row, i) => row[i]));

    private static Expr Total(Expr[][] matrix) => matrix[0][0].Graph.Sum(matrix.SelectMany(row => row));

    private static Expr[][] Product(Expr[][] left, Expr[][] right)
    {
        var graph = left[0][0].Graph;
        Expr Entry(Expr[] row, int column) => graph.Sum(row.Select((entry, k) => entry * right[k][column]));
        return [.. left.Select(row => row.Select((_, column) => Entry(row, column)).ToArray())];
    }
}
