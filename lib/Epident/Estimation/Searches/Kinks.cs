namespace Epident.Estimation;

/// <summary>
/// The creases in a loss that a search has run into, as where the time of a switch meets that of an observation. No quadratic
/// describes a crease, but along it the loss is smooth. Its direction is that of the jump in the gradient across it.
/// </summary>
internal sealed class Kinks(int size)
{
    // Over a step this short, curvature changes the gradient far less than a crease does.
    private const double LongestCrossing = 1e-3;

    // Stiff enough to keep steps on the crease, and not so stiff as to drown the rest of the information.
    private const double Stiffness = 1e4;

    // A crease with less than this share of its direction outside those already followed is one of them.
    private const double LeastNewShare = 1e-3;

    private readonly double[] normals = new double[size * size];
    private readonly double[] jump = new double[size];
    private bool hasCrossed;

    /// <summary>How many creases the search now keeps to.</summary>
    public int Count { get; private set; }

    public void Clear()
    {
        Count = 0;
        hasCrossed = false;
    }

    /// <summary>Remembers a short step that failed, if it went downhill, over a crease, and up the other side.</summary>
    public void Notice(ReadOnlySpan<double> step, double gain, LocalShape before, LocalShape after)
    {
        if (SmallMatrix.Dot(step, step) > LongestCrossing * LongestCrossing)
            return;
        double slopeBefore = SmallMatrix.Dot(before.Gradient, step);
        double slopeAfter = SmallMatrix.Dot(after.Gradient, step);
        double bend = SmallMatrix.Quadratic(before.Information, step);
        bool turnsSharply = slopeBefore < 0 && slopeAfter > 0 && slopeAfter - slopeBefore > 10 * bend;

        // A loss that rose by more than its slope explains has a cliff here, and not a crease.
        if (!turnsSharply || -gain > 2 * slopeAfter)
            return;
        for (int i = 0; i < size; i++)
            jump[i] = after.Gradient[i] - before.Gradient[i] - SmallMatrix.Dot(Row(before.Information, i), step);
        hasCrossed = true;
    }

    /// <summary>Keeps to the crease last crossed from now on. False if there is no new one.</summary>
    public bool Follow()
    {
        if (!hasCrossed || Count == size)
            return false;
        hasCrossed = false;
        double whole = Math.Sqrt(SmallMatrix.Dot(jump, jump));
        RemoveNormals(jump);
        double rest = Math.Sqrt(SmallMatrix.Dot(jump, jump));
        if (!(rest > LeastNewShare * whole))
            return false;
        for (int i = 0; i < size; i++)
            normals[(Count * size) + i] = jump[i] / rest;
        Count++;
        return true;
    }

    /// <summary>Changes a quadratic model so that its minimum lies along the creases.</summary>
    public void Confine(double[] gradient, double[] hessian)
    {
        double trace = 0;
        for (int i = 0; i < size; i++)
            trace += Math.Abs(hessian[(i * size) + i]);
        RemoveNormals(gradient);
        for (int k = 0; k < Count; k++)
        {
            var normal = Row(normals, k);
            for (int cell = 0; cell < hessian.Length; cell++)
                hessian[cell] += Stiffness * trace * normal[cell / size] * normal[cell % size];
        }
    }

    private void RemoveNormals(double[] vector)
    {
        for (int k = 0; k < Count; k++)
        {
            var normal = Row(normals, k);
            double along = SmallMatrix.Dot(normal, vector);
            for (int i = 0; i < size; i++)
                vector[i] -= along * normal[i];
        }
    }

    private ReadOnlySpan<double> Row(double[] matrix, int row) => matrix.AsSpan(row * size, size);
}
