namespace Epident.Models;

/// <summary>The largest eigenvalue of a matrix with no negative entry, as an expression that can be differentiated and compiled.</summary>
internal static class SpectralRadius
{
    public const int LargestSize = 24;

    public static Expr Of(Expr[][] matrix)
    {
        var graph = matrix[0][0].Graph;
        int[] all = [.. Enumerable.Range(0, matrix.Length)];
        if (HasRankOne([.. matrix.Select(row => Array.ConvertAll(row, LinearEquations.Sample))]))
            return graph.Sum(all.Select(i => matrix[i][i]));
        if (matrix is [[var a, var b], [var c, var d]])
        {
            return (b * c).IsZero ? graph.Apply(Op.Max, a, d)
                : (a + d).IsZero ? (b * c).Apply(Op.Sqrt)
                : (a + d + (((a - d) * (a - d)) + (4 * b * c)).Apply(Op.Sqrt)) / graph.Constant(2);
        }

        // There is no useful formula, but squaring n times is 2^n steps of the power method. The shift keeps it from cycling between hosts and vectors.
        Expr Total(Expr[][] entries) => graph.Sum(entries.SelectMany(row => row));
        Expr[][] Product(Expr[][] left, Expr[][] right) =>
            [.. all.Select(i => Array.ConvertAll(all, j => graph.Sum(all.Select(k => left[i][k] * right[k][j]))))];
        var shift =
            graph.Sum(all.SelectMany(i => all.Select(j => matrix[i][j] * matrix[j][i]))).Apply(Op.Sqrt)
            / graph.Constant(matrix.Length);
        shift =
            shift.IsZero || LinearEquations.Sample(shift) == 0 ? Total(matrix) / graph.Constant(matrix.Length) : shift;
        Expr[][] power = [.. all.Select(i => Array.ConvertAll(all, j => i == j ? matrix[i][j] + shift : matrix[i][j]))];
        for (int squarings = matrix.Length <= 8 ? 24 : 10; squarings > 0; squarings--)
        {
            var scale = 1 / Total(power);
            power = [.. power.Select(row => Array.ConvertAll(row, entry => entry * scale))];
            power = Product(power, power);
        }

        return Total(Product(matrix, power)) / Total(power);
    }

    private static bool HasRankOne(double[][] matrix) =>
        matrix.All(first =>
            matrix.All(second =>
                Enumerable
                    .Range(0, first.Length)
                    .All(i =>
                        Enumerable
                            .Range(0, i)
                            .All(j =>
                                Math.Abs((first[i] * second[j]) - (first[j] * second[i]))
                                <= 1e-11 * Math.Abs(first[i] * second[j])
                            )
                    )
            )
        );
}
