using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;

namespace Epident.Estimation;

/// <summary>Learns a <see cref="Straightening"/> from draws, by stepwise regression of each coordinate on those before it.</summary>
internal static class StraighteningFit
{
    private const int MostMonomials = 200,
        DrawsForEachMonomial = 10;

    // Polynomials go wild beyond the draws, so a term must explain this share of what is left, and a bend this much more than a plane.
    private const double WorthATerm = 0.01,
        WorthABend = 0.5,
        Collinear = 1e-11;

    // An axis turns linear below this quantile of the draws, unless the unknown's lower bound already keeps it within a decade.
    private const double ShiftQuantile = 0.2;

    /// <summary>Null if an unknown never moved.</summary>
    public static Straightening? Of(IReadOnlyList<Unknown> unknowns, double[][] draws, CancellationToken cancellation)
    {
        int size = unknowns.Count;
        SamplingAxis[] axes =
        [
            .. unknowns.Select(
                (unknown, i) =>
                    new SamplingAxis(
                        unknown,
                        Math.Max(
                            ArrayStatistics.QuantileInplace(Array.ConvertAll(draws, draw => draw[i]), ShiftQuantile)
                                - (10 * unknown.Lower),
                            0
                        )
                    )
            ),
        ];
        double[][] columns = [.. axes.Select((axis, i) => Array.ConvertAll(draws, draw => axis.Coordinate(draw[i])))];
        (int Unknown, double Mean, double Sd)[] order =
        [
            .. columns.Select(
                (column, i) => (i, ArrayStatistics.Mean(column), ArrayStatistics.StandardDeviation(column))
            ),
        ];
        if (!Array.TrueForAll(order, one => one.Sd > 1e-14 * Math.Abs(one.Mean)))
            return null;

        order = WidestFirst(order, axes, Gram(new Monomials(size, 0), order, columns));
        var monomials = new Monomials(size, Math.Min(MostMonomials, draws.Length / DrawsForEachMonomial));
        var gram = Gram(monomials, order, columns);
        return new Straightening(
            axes,
            order,
            monomials,
            [.. Enumerable.Range(0, size).Select(k => Bend(gram, monomials, k, cancellation))]
        );
    }

    // The unknowns that the data leave free come first, and those that they then pin down come last.
    private static (int, double, double)[] WidestFirst(
        (int Unknown, double Mean, double Sd)[] order,
        SamplingAxis[] axes,
        double[][] gram
    )
    {
        var regression = new StepwiseRegression(gram, gram.Length);
        double Width(int i) =>
            regression.Left(i + 1)
            * Math.Pow(order[i].Sd / (axes[i].IsLog ? 1 : Math.Abs(order[i].Mean) + order[i].Sd), 2);
        List<int> taken = [];
        while (taken.Count < order.Length)
        {
            taken.Add(Enumerable.Range(0, order.Length).Except(taken).MaxBy(Width));
            if (regression.Left(taken[^1] + 1) > Collinear * gram[0][0])
                regression.Add(taken[^1] + 1);
        }

        return [.. taken.Select(i => order[i])];
    }

    private static Term[] Bend(double[][] gram, Monomials monomials, int variable, CancellationToken cancellation)
    {
        int target = monomials.Before(variable);
        var regression = new StepwiseRegression(gram, target + 1);
        bool IsNew(int monomial) => regression.Left(monomial) > Collinear * gram[monomial][monomial];
        foreach (int linear in Enumerable.Range(0, variable).Select(monomials.Before).Prepend(0).Where(IsNew))
            regression.Add(linear);

        double afterPlane = regression.Left(target);
        while (IsNew(target))
        {
            cancellation.ThrowIfCancellationRequested();
            int best = Enumerable
                .Range(0, target)
                .Where(IsNew)
                .DefaultIfEmpty(-1)
                .MaxBy(monomial => monomial < 0 ? 0 : regression.Gain(monomial));
            if (best < 0 || !(regression.Gain(best) > WorthATerm * regression.Left(target)))
                break;
            regression.Add(best);
        }

        return regression.Left(target) < WorthABend * afterPlane ? regression.Terms() : [];
    }

    /// <summary>The sums of products of the monomials over the draws, as a lower triangle. Four draws at a time save most of the stores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] Gram(
        Monomials monomials,
        (int Unknown, double Mean, double Sd)[] order,
        double[][] columns
    )
    {
        int padding = Vector<double>.Count;
        double[][] sums = [.. Enumerable.Range(0, monomials.Count).Select(row => new double[row + padding])];
        double[][] values = [.. Enumerable.Range(0, 4).Select(_ => new double[monomials.Count + padding])];
        ReadOnlySpan<Vector<double>> Vectors(int draw) => MemoryMarshal.Cast<double, Vector<double>>(values[draw]);
        ReadOnlySpan<Vector<double>> a = Vectors(0),
            b = Vectors(1),
            c = Vectors(2),
            d = Vectors(3);
        for (int first = 0; first + 4 <= columns[0].Length; first += 4)
        {
            for (int draw = 0; draw < 4; draw++)
            {
                for (int k = 0; k < order.Length; k++)
                    monomials.Extend(
                        values[draw],
                        k,
                        (columns[order[k].Unknown][first + draw] - order[k].Mean) / order[k].Sd
                    );
            }

            for (int i = 0; i < sums.Length; i++)
            {
                var row = MemoryMarshal.Cast<double, Vector<double>>(sums[i].AsSpan());
                Vector<double> ofA = new(values[0][i]),
                    ofB = new(values[1][i]),
                    ofC = new(values[2][i]),
                    ofD = new(values[3][i]);
                for (int j = 0; j < row.Length; j++)
                    row[j] += (ofA * a[j]) + (ofB * b[j]) + ((ofC * c[j]) + (ofD * d[j]));
            }
        }

        return sums;
    }
}
