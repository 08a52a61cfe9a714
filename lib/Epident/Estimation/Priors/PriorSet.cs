namespace Epident.Estimation;

/// <summary>A loss's priors, matched to the fitted unknowns.</summary>
internal sealed class PriorSet
{
    private readonly PriorDensity?[] densities;

    public PriorSet(Loss loss, IReadOnlyList<Unknown> unknowns)
    {
        densities =
        [
            .. unknowns.Select(unknown =>
                (loss.Priors.GetValueOrDefault(unknown.Name) ?? loss.DefaultPrior)?.For(unknown)
            ),
        ];
        Unknowns = [.. unknowns.Zip(densities, Narrowed)];
        IsEmpty = Array.TrueForAll(densities, density => density is null);
    }

    /// <summary>With bounds that leave out what the priors rule out.</summary>
    public IReadOnlyList<Unknown> Unknowns { get; }

    public bool IsEmpty { get; }

    /// <summary>Refuses a prior on anything but an unknown.</summary>
    public static void CheckNames(Loss loss, Model model)
    {
        var names = model.Unknowns.Select(unknown => unknown.Name).ToList();
        foreach (string name in loss.Priors.Keys.Except(names).Order(StringComparer.Ordinal))
            throw new InputException(
                $"'{name}' cannot have a prior, since it is not an unknown. {Spelling.Hint(name, names)}"
            );
    }

    public bool Covers(int unknown) => densities[unknown] is not null;

    /// <summary>Adds one unknown's share to an objective's sums.</summary>
    public void Add(int unknown, double value, Span<double> sums)
    {
        if (densities[unknown]?.At(value) is not { } penalty)
            return;
        sums[0] += penalty.Value;
        if (sums.Length == 1)
            return;
        sums[1 + unknown] += penalty.Slope;
        sums[1 + densities.Length + (unknown * (unknown + 3) / 2)] += penalty.Information;
    }

    public double Value(IReadOnlyList<double> point) =>
        densities.Select((density, i) => density?.At(point[i]).Value ?? 0).Sum();

    private static Unknown Narrowed(Unknown unknown, PriorDensity? density)
    {
        if (density is null)
            return unknown;
        double lower = Math.Max(unknown.Lower, density.Lower),
            upper = Math.Min(unknown.Upper, density.Upper);
        if (!(lower < upper))
        {
            throw new InputException(
                $"The prior on '{unknown.Name}' allows {new Interval(density.Lower, density.Upper)}, "
                    + $"which is outside its bounds, {new Interval(unknown.Lower, unknown.Upper)}."
            );
        }

        // A search cannot start from a value that the prior rules out.
        bool possible =
            unknown.Value is { } value && value >= lower && value <= upper && double.IsFinite(density.At(value).Value);
        return new Unknown(unknown.Name, possible ? unknown.Value : null, lower, upper) { Size = unknown.Size };
    }
}
