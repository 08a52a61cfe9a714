using System.Numerics;
using System.Runtime.CompilerServices;

namespace Epident.Estimation;

/// <summary>One multivariate t distribution of a mixture.</summary>
/// <param name="Weight">Its share, in any unit.</param>
/// <param name="Centre">Its location.</param>
/// <param name="Factor">The lower Cholesky factor of its scale matrix, row-major.</param>
internal sealed record Component(double Weight, double[] Centre, double[] Factor)
{
    /// <summary>Null if the matrix is not positive definite.</summary>
    public static Component? Of(double weight, double[] centre, double[] covariance)
    {
        double[] factor = [.. covariance];
        for (int i = 0; i < centre.Length; i++)
            factor[i * (centre.Length + 1)] *= 1 + 1e-12;
        return SmallMatrix.Cholesky(factor, centre.Length) && Array.TrueForAll(factor, double.IsFinite)
            ? new(weight, centre, factor)
            : null;
    }

    public Component Widened(double factor, double weight) =>
        new(weight, Centre, Array.ConvertAll(Factor, entry => factor * entry));

    public double LogVolume => Enumerable.Range(0, Centre.Length).Sum(i => Math.Log(Factor[i * (Centre.Length + 1)]));
}

/// <summary>A mixture of t distributions, laid out so that one vector operation serves several components.</summary>
internal sealed class Mixture
{
    private readonly int size,
        width;
    private readonly double logHeight;
    private readonly double[] heights,
        centres,
        factors,
        totals;

    public Mixture(IReadOnlyList<Component> components)
    {
        (Components, size) = (components, components[0].Centre.Length);
        width = (components.Count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        (heights, centres, factors, totals) = (
            new double[width],
            new double[width * size],
            new double[width * size * (size + 1) / 2],
            new double[components.Count]
        );
        double total = components.Sum(component => component.Weight);
        double[] logHeights =
        [
            .. components.Select(component => Math.Log(component.Weight / total) - component.LogVolume),
        ];
        logHeight = logHeights.Max();
        foreach (var (k, component) in components.Index())
        {
            (heights[k], totals[k]) = (
                Math.Exp(logHeights[k] - logHeight),
                (k > 0 ? totals[k - 1] : 0) + (component.Weight / total)
            );
            for (int i = 0, next = 0; i < size; i++)
            {
                centres[(i * width) + k] = component.Centre[i];
                for (int j = 0; j <= i; j++)
                    factors[(next++ * width) + k] =
                        j < i ? component.Factor[(i * size) + j] : 1 / component.Factor[(i * size) + i];
            }
        }
    }

    public IReadOnlyList<Component> Components { get; }

    /// <summary>The degrees of freedom. They make the density's exponent a whole number, so that it needs no logarithm.</summary>
    public int Freedom => size + 4;

    public Membership NewMembership() => new(new double[width], new double[width]);

    /// <summary>The component at this quantile of the weights.</summary>
    public int Pick(double uniform) =>
        Math.Min(Array.BinarySearch(totals, uniform) is var found && found < 0 ? ~found : found, totals.Length - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Locate(ReadOnlySpan<double> point, Membership result)
    {
        Span<Vector<double>> standard = stackalloc Vector<double>[size];
        for (int k = 0; k < width; k += Vector<double>.Count)
        {
            var distance = Vector<double>.Zero;
            for (int i = 0, next = k; i < size; i++, next += width)
            {
                var rest = new Vector<double>(point[i]) - new Vector<double>(centres, (i * width) + k);
                for (int j = 0; j < i; j++, next += width)
                    rest -= new Vector<double>(factors, next) * standard[j];
                standard[i] = rest * new Vector<double>(factors, next);
                distance += standard[i] * standard[i];
            }

            Vector<double> freedom = new(Freedom),
                power = freedom / (freedom + distance),
                density = new(heights, k);
            for (int exponent = (Freedom + size) / 2; exponent > 0; exponent >>= 1, power *= power)
                density = (exponent & 1) == 1 ? density * power : density;
            distance.CopyTo(result.Distances, k);
            density.CopyTo(result.Densities, k);
        }

        double sum = 0;
        for (int k = 0; k < totals.Length; k++)
            sum += result.Densities[k];
        (result.Total, result.LogDensity) = (sum, Math.Log(sum) + logHeight);
    }
}

/// <summary>Where a point stands in a mixture: each component's density there, and the squared standardised distance from it.</summary>
internal sealed record Membership(double[] Densities, double[] Distances)
{
    public double Total { get; set; }

    /// <summary>The mixture's log density, less a constant that depends on the dimension alone.</summary>
    public double LogDensity { get; set; }

    /// <summary>The component at this quantile of the densities.</summary>
    public int Pick(double uniform)
    {
        double left = uniform * Total;
        for (int k = 0; k < Densities.Length; k++)
        {
            if ((left -= Densities[k]) < 0)
                return k;
        }

        return 0;
    }
}
