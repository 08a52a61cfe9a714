using System.Runtime.CompilerServices;

namespace Epident.Estimation;

/// <summary>Minimises a quadratic model within a radius and a box.</summary>
internal sealed class BoundedStep(int size)
{
    // Keeps a direction that the data do not see from making the matrix singular.
    private const double Ridge = 1e-13;

    private readonly double[] factor = new double[size * size],
        pull = new double[size],
        solution = new double[size];
    private readonly int[] free = new int[size];

    public double[] Gradient { get; } = new double[size];

    public double[] Hessian { get; } = new double[size * size];

    public double[] Step { get; } = new double[size];

    /// <summary>Whether the step is the model's own minimum, held back by neither the radius nor a bound newly met.</summary>
    public bool IsFull { get; private set; }

    /// <summary>Finds <see cref="Step"/> and returns the gain that the model promises for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Find(ReadOnlySpan<double> position, Axis[] axes, double radius)
    {
        int count = 0;
        for (int i = 0; i < size; i++)
        {
            Step[i] = 0;
            if (Gradient[i] > 0 ? position[i] > axes[i].Lower : position[i] < axes[i].Upper)
                free[count++] = i;
        }

        if (size >= SmallMatrix.Large)
            PutSharedLast(count);

        // Follow the step to the first bound in its way, hold that unknown there, and solve again for the rest.
        IsFull = true;
        while (count > 0)
        {
            IsFull &= Solve(count, radius);
            (double fraction, int blocked) = (1, -1);
            for (int k = 0; k < count; k++)
            {
                int i = free[k];
                double move = solution[k] - Step[i],
                    room = (move > 0 ? axes[i].Upper : axes[i].Lower) - position[i] - Step[i];
                if (move != 0 && room / move < fraction)
                    (fraction, blocked) = (Math.Max(room / move, 0), k);
            }

            for (int k = 0; k < count; k++)
                Step[free[k]] += fraction * (solution[k] - Step[free[k]]);
            if (blocked < 0)
                break;
            IsFull &= fraction == 0;
            free.AsSpan((blocked + 1)..count--).CopyTo(free.AsSpan(blocked));
        }

        return -SmallMatrix.Dot(Gradient, Step) - (0.5 * SmallMatrix.Quadratic(Hessian, Step));
    }

    // If the unknowns that all regions share come last, the factor is as sparse as the matrix.
    private void PutSharedLast(int count)
    {
        Span<int> ties = stackalloc int[count];
        for (int k = 0; k < count; k++)
            ties[k] = ((size - Hessian.AsSpan(free[k] * size, size).Count(0.0)) * size) + k;
        ties.Sort(free.AsSpan(0, count));
    }

    // Damps the free unknowns' step until it fits the radius, by the iteration of Moré and Sorensen (1983).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Solve(int count, double radius)
    {
        Span<double> target = pull.AsSpan(0, count),
            step = solution.AsSpan(0, count);
        step.Clear();
        for (int k = 0; k < count; k++)
        {
            target[k] = -Gradient[free[k]];
            for (int j = 0; j < size; j++)
                target[k] -=
                    Step[j] != 0 && !free.AsSpan(0, count).Contains(j) ? Hessian[(free[k] * size) + j] * Step[j] : 0;
        }

        double damping = 0,
            steepness = Math.Sqrt(SmallMatrix.Dot(target, target));
        Span<double> turned = stackalloc double[count];
        for (int attempt = 0; attempt < 60 && steepness > 0; attempt++)
        {
            if (!Factor(count, damping))
            {
                damping = Math.Max(10 * damping, 1e-6 * steepness / radius);
                continue;
            }

            target.CopyTo(step);
            SmallMatrix.SolveLower(factor, step);
            SmallMatrix.SolveUpper(factor, step);
            double length = Math.Sqrt(SmallMatrix.Dot(step, step));
            if (length <= 1.1 * radius)
                return damping == 0;
            step.CopyTo(turned);
            SmallMatrix.SolveLower(factor, turned);
            double next = damping + (length * length / SmallMatrix.Dot(turned, turned) * ((length / radius) - 1));
            damping =
                next > damping && double.IsFinite(next) ? next : Math.Max(10 * damping, 1e-6 * steepness / radius);
            step.Clear();
        }

        return steepness == 0;
    }

    private bool Factor(int count, double damping)
    {
        for (int a = 0; a < count; a++)
        {
            for (int b = 0; b <= a; b++)
                factor[(a * count) + b] = Hessian[(free[a] * size) + free[b]];
            factor[(a * count) + a] = (factor[(a * count) + a] * (1 + Ridge)) + damping;
        }

        return SmallMatrix.Cholesky(factor, count);
    }
}
