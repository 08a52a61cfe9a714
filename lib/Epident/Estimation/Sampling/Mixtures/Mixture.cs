using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
    private readonly double[] heights;
    private readonly double[] totals;

    // In the order in which they are used: for each vector of components and each coordinate, the centre, the factor's row and
    // the reciprocal of its diagonal.
    private readonly double[] rows;

    public Mixture(IReadOnlyList<Component> components)
    {
        (Components, size) = (components, components[0].Centre.Length);
        int lanes = Vector<double>.Count;
        int perComponent = size * (size + 3) / 2;
        width = (components.Count + lanes - 1) / lanes * lanes;
        heights = new double[width];
        totals = new double[components.Count];
        rows = new double[width * perComponent];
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
            int place = (k / lanes * lanes * perComponent) + (k % lanes);
            foreach (double coefficient in Rows(component))
            {
                rows[place] = coefficient;
                place += lanes;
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
        ReadOnlySpan<Vector<double>> coefficients = MemoryMarshal.Cast<double, Vector<double>>(rows.AsSpan());
        for (int k = 0; k < width; k += Vector<double>.Count)
        {
            var distance = Vector<double>.Zero;
            for (int i = 0; i < standard.Length; i++)
            {
                var rest = new Vector<double>(point[i]) - coefficients[0];
                var factors = coefficients.Slice(1, i);
                var earlier = standard[..factors.Length];
                for (int j = 0; j < factors.Length; j++)
                    rest -= factors[j] * earlier[j];
                rest *= coefficients[i + 1];
                standard[i] = rest;
                distance += rest * rest;
                coefficients = coefficients[(i + 2)..];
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

    private IEnumerable<double> Rows(Component component)
    {
        for (int i = 0; i < size; i++)
        {
            yield return component.Centre[i];
            for (int j = 0; j < i; j++)
                yield return component.Factor[(i * size) + j];
            yield return 1 / component.Factor[(i * size) + i];
        }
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
