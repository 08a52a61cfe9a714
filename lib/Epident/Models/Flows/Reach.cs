namespace Epident.Models;

internal static class Reach
{
    /// <summary>The starts and all that can be reached from them, nearest first.</summary>
    public static List<T> From<T>(IEnumerable<T> starts, Func<T, IEnumerable<T>> next)
    {
        var seen = new HashSet<T>();
        var found = starts.Where(seen.Add).ToList();
        for (int index = 0; index < found.Count; index++)
            found.AddRange([.. next(found[index]).Where(seen.Add)]);
        return found;
    }
}
