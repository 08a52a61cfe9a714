namespace Epident.Algebra;

/// <summary>Power series over another ring, cut off at a length. A constant is kept as a single coefficient.</summary>
internal sealed class TruncatedSeries<T>(IModularRing<T> ring, int length, Budget budget) : IModularRing<T[]>
{
    private readonly T zero = ring.Scalar(0);

    public T[] Scalar(ulong value) => [ring.Scalar(value)];

    public T[] Add(T[] a, T[] b) => Combine(a, b, ring.Add);

    public T[] Subtract(T[] a, T[] b) => Combine(a, b, ring.Subtract);

    public T[] Multiply(T[] a, T[] b)
    {
        budget.Spend(4L * a.Length * b.Length);
        var product = new T[Math.Min(a.Length + b.Length - 1, length)];
        Array.Fill(product, zero);
        for (int i = 0; i < a.Length; i++)
        {
            for (int j = 0; j < b.Length && i + j < length; j++)
                product[i + j] = ring.Add(product[i + j], ring.Multiply(a[i], b[j]));
        }

        return product;
    }

    public T[] Inverse(T[] a)
    {
        var inverse = new T[a.Length == 1 ? 1 : length];
        inverse[0] = ring.Inverse(a[0]);
        T[] padded = [.. inverse.Select((_, k) => At(a, k))];
        for (int k = 1; k < inverse.Length; k++)
            inverse[k] = ring.Subtract(zero, ring.Multiply(inverse[0], ring.Convolve(padded, inverse, 1, k)));
        return inverse;
    }

    private T At(T[] a, int k) => k < a.Length ? a[k] : zero;

    private T[] Combine(T[] a, T[] b, Func<T, T, T> operation) =>
        [.. Enumerable.Range(0, Math.Max(a.Length, b.Length)).Select(k => operation(At(a, k), At(b, k)))];
}
