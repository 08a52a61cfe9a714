using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using Doubles = System.Numerics.Vector<double>;

namespace Epident.Estimation;

/// <summary>
/// Fits a mixture to draws by halving every component along its longest axis and refining by expectation–maximisation,
/// for as long as that predicts the draws of other chains better.
/// </summary>
internal static class MixtureFit
{
    private const int MostComponents = 64,
        Rounds = 4;
    private const double NegligibleShare = 0.01,
        WorthASplit = 0.02;

    /// <summary>The single component that covers all the draws, or null if they do not span the space.</summary>
    public static Component? Whole(IReadOnlyList<double[]> draws)
    {
        var moments = new Moments(draws[0]);
        foreach (double[] draw in draws)
            moments.Add(draw, 1);
        return moments.ToComponent(null);
    }

    /// <param name="whole">The result of <see cref="Whole"/>.</param>
    /// <param name="draws">Chain after chain. The last quarter judges the fits to the rest.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public static IReadOnlyList<Component> Of(Component whole, double[][] draws, CancellationToken cancellation)
    {
        double[][] training = draws[..(3 * draws.Length / 4)],
            judging = draws[training.Length..];
        var best = new Mixture([whole]);
        double bestScore = Score(best, judging);

        // A ring or an S gains nothing from its first cut, so one failure is forgiven.
        var current = best;
        for (int parts = 2, failures = 0; parts <= MostComponents && failures < 2; parts *= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            current = new Mixture([.. current.Components.SelectMany(component => Halves(component, whole))]);
            for (int round = 0; round < Rounds; round++)
                current = Refined(current, training);
            double score = Score(current, judging);
            (best, bestScore, failures) =
                score > bestScore + WorthASplit ? (current, score, 0) : (best, bestScore, failures + 1);
        }

        return Refined(best, draws).Components;
    }

    private static double Score(Mixture mixture, double[][] draws)
    {
        var membership = mixture.NewMembership();
        return draws.Average(draw =>
        {
            mixture.Locate(draw, membership);
            return membership.LogDensity;
        });
    }

    // Length is measured in each coordinate's overall spread, so that units do not matter.
    private static Component[] Halves(Component component, Component whole)
    {
        int size = component.Centre.Length;
        static Matrix<double> Lower(Component one, int size) =>
            Matrix<double>.Build.Dense(size, size, (i, j) => j <= i ? one.Factor[(i * size) + j] : 0);
        var factor = Lower(component, size);
        var scaled = Matrix<double>.Build.DiagonalOfDiagonalVector(1 / Lower(whole, size).RowNorms(2)) * factor;
        var axis =
            factor * scaled.TransposeThisAndMultiply(scaled).Evd(Symmetricity.Symmetric).EigenVectors.Column(size - 1);
        double[] covariance = (factor.TransposeAndMultiply(factor) - (0.6 * axis.OuterProduct(axis))).ToRowMajorArray();
        Component Half(double side) =>
            Component.Of(
                component.Weight / 2,
                [.. component.Centre.Zip(axis, (centre, along) => centre + (side * along))],
                covariance
            ) ?? component;
        return [Half(-0.8), Half(0.8)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Mixture Refined(Mixture mixture, double[][] draws)
    {
        Moments[] moments = [.. mixture.Components.Select(component => new Moments(component.Centre))];
        var membership = mixture.NewMembership();
        foreach (double[] draw in draws)
        {
            mixture.Locate(draw, membership);
            for (int k = 0; k < moments.Length; k++)
            {
                if (membership.Densities[k] > NegligibleShare * membership.Total)
                    moments[k]
                        .Add(
                            draw,
                            membership.Densities[k] / membership.Total,
                            (mixture.Freedom + draw.Length) / (mixture.Freedom + membership.Distances[k])
                        );
            }
        }

        Component[] kept =
        [
            .. moments.Zip(mixture.Components, (sums, before) => sums.ToComponent(before)).OfType<Component>(),
        ];
        return kept.Length > 0 ? new Mixture(kept) : mixture;
    }

    /// <summary>Weighted sums of draws, taken about a point near their mean so that no digits cancel.</summary>
    private sealed class Moments(double[] origin)
    {
        private readonly double[] first = new double[origin.Length];
        private readonly double[] offset = new double[Padded(origin.Length)];

        // The lower triangle, in rows of whole vectors.
        private readonly double[][] second = [.. origin.Select((_, row) => new double[Padded(row + 1)])];
        private double count,
            pulls;

        /// <param name="draw">The draw.</param>
        /// <param name="share">How much of it belongs here.</param>
        /// <param name="pull">A t distribution listens less to a distant draw.</param>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(double[] draw, double share, double pull = 1)
        {
            (count, pulls) = (count + share, pulls + (share * pull));
            for (int i = 0; i < origin.Length; i++)
                offset[i] = draw[i] - origin[i];
            var offsets = MemoryMarshal.Cast<double, Doubles>(offset.AsSpan());
            for (int i = 0; i < origin.Length; i++)
            {
                double weighted = share * pull * offset[i];
                first[i] += weighted;
                var row = MemoryMarshal.Cast<double, Doubles>(second[i].AsSpan());
                for (int j = 0; j < row.Length; j++)
                    row[j] += weighted * offsets[j];
            }
        }

        /// <summary>The earlier shape counts as a few draws, which keeps a component from collapsing onto a chain that stood still.</summary>
        public Component? ToComponent(Component? before)
        {
            int size = origin.Length;
            if (count < size + 2)
                return null;
            double earlier = before is null ? 0 : size + 2;
            double[] covariance = new double[size * size];
            for (int i = 0; i < size; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    double old = before is null
                        ? 0
                        : SmallMatrix.Dot(before.Factor.AsSpan(j * size, j + 1), before.Factor.AsSpan(i * size));
                    covariance[(i * size) + j] =
                        (second[i][j] - (first[i] * first[j] / pulls) + (earlier * old)) / (pulls + earlier);
                }
            }

            return Component.Of(count, [.. origin.Zip(first, (centre, sum) => centre + (sum / pulls))], covariance);
        }

        private static int Padded(int length) => (length + Doubles.Count - 1) / Doubles.Count * Doubles.Count;
    }
}
