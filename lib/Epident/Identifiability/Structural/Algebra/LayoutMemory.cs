using System.Runtime.InteropServices;

namespace Epident.Algebra;

/// <summary>
/// The layouts of matrices that have been reduced. Equations that are solved at many random points take the same course
/// at each, and laying the matrices out is most of the work.
/// </summary>
internal sealed class LayoutMemory : IEqualityComparer<int[]>
{
    private const int EndOfRow = -1,
        EndOfBasis = -2;

    private readonly Dictionary<int[], MatrixLayout> layouts;
    private readonly Budget budget;
    private int step;

    public LayoutMemory(Budget budget) => (layouts, this.budget) = (new(this), budget);

    /// <summary>Begins solving the equations at another point.</summary>
    public void Rewind() => step = 0;

    /// <summary>
    /// The layout for the next matrix, made only if no earlier solve had these monomials at this step.
    /// </summary>
    public MatrixLayout Recall(IReadOnlyList<Polynomial> basis, List<RowRequest> requests, Func<MatrixLayout> make)
    {
        List<int> shape = [step++];
        foreach (var element in basis)
        {
            shape.AddRange(element.Monomials);
            shape.Add(EndOfRow);
        }

        shape.Add(EndOfBasis);
        foreach (var (polynomial, multiplier, canReduce) in requests)
        {
            shape.AddRange(polynomial.Monomials);
            shape.AddRange([multiplier, canReduce ? 1 : 0, EndOfRow]);
        }

        budget.Spend(shape.Count);
        int[] key = [.. shape];
        if (!layouts.TryGetValue(key, out var layout))
            layouts[key] = layout = make();
        return layout;
    }

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] obj)
    {
        HashCode hash = default;
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
