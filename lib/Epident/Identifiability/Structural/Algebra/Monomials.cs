using System.Runtime.InteropServices;

namespace Epident.Algebra;

/// <summary>
/// Numbers the monomials in a fixed list of variables, and orders them by degree and then reverse lexically.
/// </summary>
internal sealed class Monomials : IComparer<int>
{
    public const int One = 0;

    private readonly int width;
    private readonly Budget budget;
    private readonly ulong[] variableHashes;
    private readonly byte[] scratch;
    private readonly List<byte> exponents = [];
    private readonly List<(ulong Hash, ulong Mask, int Degree)> summaries = [];
    private int[] slots = new int[1024];

    public Monomials(int variables, Budget budget)
    {
        (width, this.budget, scratch) = (variables, budget, new byte[variables]);
        variableHashes = Zp.Draw(new Random(0), variables);
        Intern(0);
    }

    /// <summary>Set if the same equations will be solved again and again, with other random coefficients.</summary>
    public LayoutMemory? Layouts { get; init; }

    public int Width => width;

    public int Count => summaries.Count;

    public ReadOnlySpan<byte> this[int monomial] => CollectionsMarshal.AsSpan(exponents).Slice(monomial * width, width);

    public int Degree(int monomial) => summaries[monomial].Degree;

    public int Variable(int index)
    {
        Array.Clear(scratch);
        scratch[index] = 1;
        return Intern(variableHashes[index]);
    }

    public int Multiply(int a, int b)
    {
        if (Degree(a) + Degree(b) > byte.MaxValue)
            throw new OutOfBudgetException("room for degrees");
        ReadOnlySpan<byte> x = this[a],
            y = this[b];
        for (int i = 0; i < x.Length; i++)
            scratch[i] = (byte)(x[i] + y[i]);
        return Intern(summaries[a].Hash + summaries[b].Hash);
    }

    public int Divide(int a, int b)
    {
        ReadOnlySpan<byte> x = this[a],
            y = this[b];
        for (int i = 0; i < x.Length; i++)
            scratch[i] = (byte)(x[i] - y[i]);
        return Intern(summaries[a].Hash - summaries[b].Hash);
    }

    public int Lcm(int a, int b)
    {
        ReadOnlySpan<byte> x = this[a],
            y = this[b];
        ulong hash = 0;
        for (int i = 0; i < x.Length; i++)
            hash += (scratch[i] = Math.Max(x[i], y[i])) * variableHashes[i];
        return Intern(hash);
    }

    public bool Divides(int divisor, int monomial)
    {
        if ((summaries[divisor].Mask & ~summaries[monomial].Mask) != 0)
            return false;
        ReadOnlySpan<byte> x = this[divisor],
            y = this[monomial];
        for (int i = 0; i < x.Length; i++)
        {
            if (x[i] > y[i])
                return false;
        }

        return true;
    }

    /// <summary>Negative if the first is the larger, so that a sort puts the leading monomial first.</summary>
    public int Compare(int a, int b) =>
        Degree(a) != Degree(b) ? Degree(b) - Degree(a) : this[a].SequenceCompareTo(this[b]);

    private int Slot(ulong hash) => (int)(hash * 0x9E3779B97F4A7C15 >> 33) & (slots.Length - 1);

    private int Intern(ulong hash)
    {
        int slot = Slot(hash);
        for (; slots[slot] != 0; slot = (slot + 1) & (slots.Length - 1))
        {
            if (summaries[slots[slot] - 1].Hash == hash && this[slots[slot] - 1].SequenceEqual(scratch))
                return slots[slot] - 1;
        }

        ulong mask = 0;
        int degree = 0;
        for (int i = 0; i < width; i++)
        {
            degree += scratch[i];
            mask |= (scratch[i] > 0 ? 1UL << i : 0) | (scratch[i] > 1 ? 1UL << (i + 32) : 0);
        }

        exponents.AddRange(scratch);
        summaries.Add((hash, mask, degree));
        slots[slot] = Count;
        if (2 * Count > slots.Length)
            Grow();
        return Count - 1;
    }

    private void Grow()
    {
        budget.Hold(
            Math.Max(
                slots.Length * (2L * width + 64),
                (long)slots.Length * width > int.MaxValue / 2 ? long.MaxValue : 0
            )
        );
        slots = new int[2 * slots.Length];
        for (int monomial = 0; monomial < Count; monomial++)
        {
            int slot = Slot(summaries[monomial].Hash);
            while (slots[slot] != 0)
                slot = (slot + 1) & (slots.Length - 1);
            slots[slot] = monomial + 1;
        }
    }
}

/// <summary>Terms over a table of <see cref="Algebra.Monomials"/>, the leading one first.</summary>
internal sealed record Polynomial(int[] Monomials, ulong[] Coefficients)
{
    public static readonly Polynomial Zero = new([], []);

    public int Length => Monomials.Length;

    public int Lead => Monomials[0];

    public Polynomial Times(ulong factor) =>
        factor == 0 ? Zero : this with { Coefficients = Array.ConvertAll(Coefficients, c => Zp.Multiply(c, factor)) };

    public Polynomial Monic() => Times(Zp.Inverse(Coefficients[0]));
}
