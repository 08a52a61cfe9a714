using Epident.Display;

namespace Epident.Tidy;

/// <summary>A value for each of some columns: what the rows of a group have in common.</summary>
internal sealed record Key(IReadOnlyList<string> Names, IReadOnlyList<object?> Values)
{
    /// <summary>"daily, 5".</summary>
    public string Plain => string.Join(", ", Values.Select(value => value is null ? "missing" : ValueText.Of(value)));

    /// <summary>"daily, noise = 5": text speaks for itself, and any other value needs its column's name.</summary>
    public string Label =>
        string.Join(
            ", ",
            Names.Zip(Values, (name, value) => value as string ?? $"{name} = {ValueText.Of(value ?? "missing")}")
        );

    public Key And(Key other) => new([.. Names, .. other.Names], [.. Values, .. other.Values]);

    public Key Where(Func<string, bool> keep)
    {
        var kept = Names.Zip(Values).Where(pair => keep(pair.First)).ToList();
        return new Key(kept.ConvertAll(pair => pair.First), kept.ConvertAll(pair => pair.Second));
    }

    /// <summary>Whether the two have the same value in each column that both have.</summary>
    public bool Agrees(Key other)
    {
        for (int own = 0; own < Names.Count; own++)
        {
            for (int theirs = 0; theirs < other.Names.Count; theirs++)
            {
                if (Names[own] == other.Names[theirs] && !Equals(Values[own], other.Values[theirs]))
                    return false;
            }
        }

        return true;
    }

    public bool Equals(Key? other) => other is not null && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => Values.Aggregate(0, HashCode.Combine);
}
