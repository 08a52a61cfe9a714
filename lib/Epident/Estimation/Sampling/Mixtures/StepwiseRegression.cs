using System.Runtime.CompilerServices;

namespace Epident.Estimation;

/// <summary>Least squares among the first columns of a Gram matrix, taking in one predictor at a time as a pivoted Cholesky factorisation does.</summary>
internal sealed class StepwiseRegression(double[][] lowerTriangle, int size)
{
    private readonly double[] left = [.. Enumerable.Range(0, size).Select(i => lowerTriangle[i][i])];
    private readonly double[] sharedWithLast = lowerTriangle[size - 1][..size];
    private readonly List<(int Predictor, double[] Loadings)> steps = [];

    /// <summary>A column's sum of squares that the predictors so far do not explain.</summary>
    public double Left(int column) => left[column];

    /// <summary>How much of the last column a further predictor would explain.</summary>
    public double Gain(int predictor) => sharedWithLast[predictor] * sharedWithLast[predictor] / left[predictor];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int predictor)
    {
        double[] loadings = new double[size];
        double length = Math.Sqrt(left[predictor]);
        for (int i = 0; i < size; i++)
        {
            double shared = lowerTriangle[Math.Max(i, predictor)][Math.Min(i, predictor)];
            foreach (var (_, earlier) in steps)
                shared -= earlier[i] * earlier[predictor];
            loadings[i] = shared / length;
        }

        for (int i = 0; i < size; i++)
            (left[i], sharedWithLast[i]) = (
                i == predictor ? 0 : left[i] - (loadings[i] * loadings[i]),
                sharedWithLast[i] - (loadings[i] * loadings[^1])
            );
        steps.Add((predictor, loadings));
    }

    /// <summary>The best prediction of the last column.</summary>
    public Term[] Terms()
    {
        var terms = new Term[steps.Count];
        for (int step = steps.Count - 1; step >= 0; step--)
        {
            var (predictor, loadings) = steps[step];
            terms[step] = new(
                predictor,
                (loadings[^1] - terms.Skip(step + 1).Sum(later => later.Coefficient * loadings[later.Monomial]))
                    / loadings[predictor]
            );
        }

        return terms;
    }
}
