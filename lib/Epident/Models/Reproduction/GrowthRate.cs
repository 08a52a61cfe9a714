using MathNet.Numerics.LinearAlgebra;

namespace Epident.Models;

/// <summary>The sign of the largest real part among a Jacobian's eigenvalues.</summary>
internal static class GrowthRate
{
    // Growth this slow, beside the states' own rates of change, counts as none.
    private const double Standstill = 1e-7;

    /// <summary>1 if a few infected grow in number, −1 if they dwindle, and 0 if it is too close to call.</summary>
    public static int SignOf(double[][] jacobian)
    {
        if (!jacobian.All(row => row.All(double.IsFinite)))
            return 0;
        double margin = Standstill * jacobian.Select((row, state) => Math.Abs(row[state])).Max();
        if (margin == 0)
            return 0;
        if (IsBelow(jacobian, -margin))
            return -1;
        return IsBelow(jacobian, margin) ? 0 : 1;
    }

    // If no state holds another back, the rate is below a level exactly when level − J has positive pivots. Unlike
    // eigenvalues, those are right however much the states' units differ.
    private static bool IsBelow(double[][] jacobian, double level)
    {
        bool holdsBack = jacobian
            .Index()
            .Any(row => row.Item.Where((_, column) => column != row.Index).Any(slope => slope < 0));
        if (holdsBack)
            return Matrix<double>.Build.DenseOfRowArrays(jacobian).Evd().EigenValues.All(value => value.Real < level);

        double[][] rows = [.. jacobian.Select(row => Array.ConvertAll(row, slope => -slope))];
        for (int pivot = 0; pivot < rows.Length; pivot++)
        {
            double size = rows[pivot][pivot] + level;
            if (size <= 0)
                return false;
            foreach (double[] row in rows.Skip(pivot + 1).Where(row => row[pivot] != 0))
            {
                for (int column = pivot + 1; column < row.Length; column++)
                    row[column] -= row[pivot] / size * rows[pivot][column];
            }
        }

        return true;
    }
}
