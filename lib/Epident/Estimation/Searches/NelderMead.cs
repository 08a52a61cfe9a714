namespace Epident.Estimation;

/// <summary>
/// The simplex method. A sine or a square folds each coordinate back within its bounds. A simplex can flatten and stop
/// short, so the search starts afresh from its best point until that gains nothing.
/// </summary>
internal sealed class NelderMead : Search
{
    private const double FirstEdge = 0.05,
        SmallestSimplex = 1e-7;

    private readonly double[][] vertices;
    private readonly double[] losses,
        centre,
        reflected,
        other;
    private readonly IEnumerator<double[]?> trials;
    private double lastLoss;

    public NelderMead(Objective objective, double tolerance)
        : base(objective, tolerance)
    {
        vertices = [.. Enumerable.Range(0, Size + 1).Select(_ => new double[Size])];
        (losses, centre, reflected, other) = (
            new double[Size + 1],
            new double[Size],
            new double[Size],
            new double[Size]
        );
        trials = Trials();
    }

    protected override int EvaluationLimit => 2000 * (Size + 1);

    private int Size => Axes.Length;

    protected override void Continue(double loss, double gain, ReadOnlySpan<double> derivatives)
    {
        lastLoss = loss;
        trials.MoveNext();
        if (trials.Current is not { } point)
            Stop = StopReason.Converged;
        else if (Evaluations >= EvaluationLimit)
            SkipToNextFit();
        else
            Unfold(point);
    }

    private static double Fold(Axis axis, double coordinate) =>
        (double.IsFinite(axis.Lower), double.IsFinite(axis.Upper)) switch
        {
            (true, true) => Math.Asin(
                Math.Clamp((2 * (coordinate - axis.Lower) / (axis.Upper - axis.Lower)) - 1, -1, 1)
            ),
            (true, false) => Math.Sqrt(Math.Max(coordinate - axis.Lower, 0)),
            (false, true) => Math.Sqrt(Math.Max(axis.Upper - coordinate, 0)),
            _ => coordinate,
        };

    private void Unfold(double[] point)
    {
        for (int i = 0; i < Size; i++)
        {
            var axis = Axes[i];
            Trial[i] = axis.Value(
                (double.IsFinite(axis.Lower), double.IsFinite(axis.Upper)) switch
                {
                    (true, true) => axis.Lower + ((axis.Upper - axis.Lower) * (Math.Sin(point[i]) + 1) / 2),
                    (true, false) => axis.Lower + (point[i] * point[i]),
                    (false, true) => axis.Upper - (point[i] * point[i]),
                    _ => point[i],
                }
            );
        }
    }

    // With every loss equal to the best, the simplex soon counts as collapsed and the fit as over.
    private void SkipToNextFit()
    {
        for (lastLoss = BestLoss; trials.Current is not null; trials.MoveNext())
            Array.Fill(losses, BestLoss);
    }

    // One endless sequence serves every fit: null ends a fit, and each point's loss arrives in lastLoss.
    private IEnumerator<double[]?> Trials()
    {
        while (true)
        {
            double before = BestLoss;
            BuildSimplex();
            for (int vertex = 1; vertex <= Size; vertex++)
            {
                yield return vertices[vertex];
                losses[vertex] = lastLoss;
            }

            while (!Collapsed())
            {
                yield return Along(-1, reflected);
                double reflection = lastLoss;
                if (reflection >= losses[0] && reflection < losses[Size - 1])
                {
                    ReplaceWorst(reflected, reflection);
                    continue;
                }

                bool expanding = reflection < losses[0];
                yield return Along(
                    expanding ? -2
                        : reflection < losses[Size] ? -0.5
                        : 0.5,
                    other
                );
                if (lastLoss < Math.Min(reflection, losses[Size]))
                {
                    ReplaceWorst(other, lastLoss);
                }
                else if (expanding)
                {
                    ReplaceWorst(reflected, reflection);
                }
                else
                {
                    for (int vertex = 1; vertex <= Size; vertex++)
                    {
                        yield return Shrink(vertices[vertex]);
                        losses[vertex] = lastLoss;
                    }
                }
            }

            if (before - BestLoss <= 100 * NegligibleGain)
                yield return null;
        }
    }

    private void BuildSimplex()
    {
        losses[0] = BestLoss;
        for (int i = 0; i < Size; i++)
        {
            var axis = Axes[i];
            double here = axis.Coordinate(Best[i]),
                edge = Math.Min(FirstEdge, (axis.Upper - axis.Lower) / 2);
            for (int vertex = 0; vertex <= Size; vertex++)
                vertices[vertex][i] = Fold(
                    axis,
                    vertex != i + 1 ? here
                        : here + edge <= axis.Upper ? here + edge
                        : here - edge
                );
        }
    }

    /// <summary>Sorts the vertices, best first, and says whether they are too alike to go on with.</summary>
    private bool Collapsed()
    {
        losses.AsSpan().Sort(vertices.AsSpan());
        double spread = 0;
        for (int i = 0; i < Size; i++)
        {
            centre[i] = 0;
            for (int vertex = 0; vertex < Size; vertex++)
            {
                centre[i] += vertices[vertex][i] / Size;
                spread = Math.Max(spread, Math.Abs(vertices[vertex + 1][i] - vertices[0][i]));
            }
        }

        return losses[Size] - losses[0] <= NegligibleGain || spread <= SmallestSimplex;
    }

    /// <summary>A point on the line from the centre of the other vertices (0) to the worst (1).</summary>
    private double[] Along(double distance, double[] point)
    {
        for (int i = 0; i < Size; i++)
            point[i] = centre[i] + (distance * (vertices[Size][i] - centre[i]));
        return point;
    }

    private double[] Shrink(double[] vertex)
    {
        for (int i = 0; i < Size; i++)
            vertex[i] = (vertex[i] + vertices[0][i]) / 2;
        return vertex;
    }

    private void ReplaceWorst(double[] point, double loss)
    {
        point.CopyTo(vertices[Size], 0);
        losses[Size] = loss;
    }
}
