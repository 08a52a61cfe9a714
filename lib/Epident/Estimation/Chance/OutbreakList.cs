using System.Collections;

namespace Epident.Estimation;

/// <summary>
/// Many outbreaks in one array, each made a <see cref="Simulation"/> when it is asked for. Keeping an object for every
/// series would cost the garbage collector as much time as a small outbreak takes.
/// </summary>
/// <param name="count">How many outbreaks.</param>
/// <param name="series">How many series each has.</param>
/// <param name="times">How many values each of those has.</param>
/// <param name="named">Makes an outbreak of its values, by series and time.</param>
internal sealed class OutbreakList(int count, int series, int times, Func<double[][], Simulation> named)
    : IReadOnlyList<Simulation>
{
    private readonly double[] values = GC.AllocateUninitializedArray<double>(count * series * times);
    private readonly Simulation?[] made = new Simulation?[count];

    public int Count => count;

    public Simulation this[int index] => made[index] ??= named(OutbreakRunner.BySeries(Room(index), times));

    /// <summary>One outbreak's values, series after series.</summary>
    public Span<double> Room(int index) => values.AsSpan(index * series * times, series * times);

    public IEnumerator<Simulation> GetEnumerator() =>
        Enumerable.Range(0, count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
