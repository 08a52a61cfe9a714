namespace Epident.Data;

internal static class Guarding
{
    /// <summary>The same items. An exception from reading them becomes the error that explains it, if there is one.</summary>
    public static IEnumerable<T> Guarded<T>(this IEnumerable<T> items, Func<Exception, InputException?> explain)
    {
        using var each = items.GetEnumerator();
        while (MoveNext(each, explain))
            yield return each.Current;
    }

    private static bool MoveNext<T>(IEnumerator<T> each, Func<Exception, InputException?> explain)
    {
        try
        {
            return each.MoveNext();
        }
        catch (Exception error) when (error is not InputException && explain(error) is { } explained)
        {
            throw explained;
        }
    }
}
