namespace Epident.Solvers;

/// <summary>Values that take the place of some of a part's initial values.</summary>
internal sealed unsafe class GivenStart<T>(int[] components, T* values)
    where T : unmanaged, ILanes<T>
{
    public void WriteTo(T* start)
    {
        for (int i = 0; i < components.Length; i++)
            start[components[i]] = values[i];
    }
}
