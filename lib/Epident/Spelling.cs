namespace Epident;

/// <summary>Finds the name that a mistyped one was probably meant to be.</summary>
internal static class Spelling
{
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        int allowed =
            name.Length <= 1 ? 0
            : name.Length <= 5 ? 1
            : 2;
        string? nearest = null;
        foreach (string candidate in candidates)
        {
            if (candidate == name || Math.Abs(candidate.Length - name.Length) > allowed)
                continue;
            int distance = Distance(name, candidate);
            if (distance <= allowed)
                (nearest, allowed) = (candidate, distance - 1);
        }

        return nearest;
    }

    /// <summary>A sentence to end a message with: the near miss if there is one, or else the choices.</summary>
    public static string Hint(string name, IEnumerable<string> candidates)
    {
        var all = candidates.ToList();
        return Nearest(name, all) is { } nearest ? $"Did you mean '{nearest}'?"
            : all.Count == 0 ? "There are none."
            : $"Choose from: {string.Join(", ", all.Take(12))}{(all.Count > 12 ? ", …" : ".")}";
    }

    /// <summary>Looks up a name that a user typed, refusing an unknown one with a hint.</summary>
    public static T Named<T>(this IReadOnlyDictionary<string, T> entries, string name, string kind) =>
        entries.TryGetValue(name, out var entry) || entries.TryGetValue(Models.Names.Tidy(name), out entry)
            ? entry
            : throw new InputException($"There is no {kind} '{name}'. {Hint(name, entries.Keys)}");

    // Edits, ignoring case, with a swap of two neighbours counted as one.
    private static int Distance(string a, string b)
    {
        bool Same(int i, int j) => char.ToUpperInvariant(a[i - 1]) == char.ToUpperInvariant(b[j - 1]);

        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (Same(i, j) ? 0 : 1)
                        );
                if (i > 1 && j > 1 && Same(i, j - 1) && Same(i - 1, j))
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }

        return edits[a.Length, b.Length];
    }
}
