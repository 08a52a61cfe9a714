using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// Where a matrix and its LU factors are not zero, and the elimination itself. There is no pivoting, so that all lanes do
/// the same work: a compartmental matrix needs none, and for any other a poor pivot fails the error test and shortens the step.
/// </summary>
internal sealed unsafe class SparsePattern
{
    private readonly int[,] places;
    private readonly int[][] below;
    private readonly int[][] right;

    public SparsePattern(int size, IEnumerable<(int Row, int Column)> entries)
    {
        (places, below, right) = (new int[size, size], new int[size][], new int[size][]);

        // The diagonal comes first, which leaves place 0 free to mean "empty" everywhere else.
        for (; Count < size; Count++)
            places[Count, Count] = Count;
        foreach (var (row, column) in entries)
            Include(row, column);
        for (int pivot = 0; pivot < size; pivot++)
        {
            var later = Enumerable.Range(pivot + 1, size - pivot - 1).ToList();
            below[pivot] = [.. later.Where(row => places[row, pivot] != 0)];
            right[pivot] = [.. later.Where(column => places[pivot, column] != 0)];
            foreach (int row in below[pivot])
                Array.ForEach(right[pivot], column => Include(row, column));
        }
    }

    public int Count { get; private set; }

    public int PlaceOf(int row, int column) => places[row, column];

    /// <summary>Factors in place, leaving the reciprocal of each pivot on the diagonal.</summary>
    public void Factor<T>(T* matrix)
        where T : unmanaged, ILanes<T>
    {
        for (int pivot = 0; pivot < below.Length; pivot++)
        {
            T inverse = matrix[pivot] = 1 / matrix[pivot];
            foreach (int row in below[pivot])
            {
                T multiplier = matrix[places[row, pivot]] *= inverse;
                foreach (int column in right[pivot])
                    matrix[places[row, column]] -= multiplier * matrix[places[pivot, column]];
            }
        }
    }

    public void Solve<T>(T* factors, T* vector)
        where T : unmanaged, ILanes<T>
    {
        for (int pivot = 0; pivot < below.Length; pivot++)
        {
            foreach (int row in below[pivot])
                vector[row] -= factors[places[row, pivot]] * vector[pivot];
        }

        for (int row = right.Length - 1; row >= 0; row--)
        {
            T sum = vector[row];
            foreach (int column in right[row])
                sum -= factors[places[row, column]] * vector[column];
            vector[row] = sum * factors[row];
        }
    }

    /// <summary>What <see cref="Solve"/> would leave in a vector, as expressions in the factors.</summary>
    public Expr[] Solution(Expr[] vector, Func<int, Expr> factor)
    {
        for (int pivot = 0; pivot < below.Length; pivot++)
        {
            foreach (int row in below[pivot])
                vector[row] -= factor(places[row, pivot]) * vector[pivot];
        }

        for (int row = right.Length - 1; row >= 0; row--)
        {
            // The nearest column was found last, so it comes last in the sum.
            foreach (int column in right[row].Reverse())
                vector[row] -= factor(places[row, column]) * vector[column];
            vector[row] *= factor(row);
        }

        return vector;
    }

    private void Include(int row, int column)
    {
        if (row != column && places[row, column] == 0)
            places[row, column] = Count++;
    }
}
