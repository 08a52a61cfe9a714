namespace Epident.Estimation;

/// <summary>Where a fit's searches begin: first at the model's values, then at random, in turn near them and far afield.</summary>
internal static class StartingPoints
{
    // Keeps these draws apart from the noise that the same seed makes.
    private const long Purpose = -1;

    public static double[] At(IReadOnlyList<Unknown> unknowns, long seed, long start)
    {
        ulong key = RandomKeys.Child(RandomKeys.Child((ulong)seed, Purpose), start);
        return
        [
            .. unknowns.Select(
                (unknown, i) =>
                    start == 0 && unknown.Value is { } value
                        ? value
                        : Draw(
                            unknown,
                            start % 4,
                            start == 0 ? 0.5 : RandomKeys.Uniform(key, 2 * i),
                            RandomKeys.Uniform(key, (2 * i) + 1)
                        )
            ),
        ];
    }

    /// <summary>A user's own start, completed from the model's values.</summary>
    public static double[] Given(
        Model model,
        IReadOnlyList<Unknown> unknowns,
        IReadOnlyDictionary<string, double> values
    )
    {
        foreach (var (name, value) in values.Where(pair => !model.Derived.Contains(pair.Key)))
            model.RequireUnknown(name).RequireInside(value, "a start");
        return [.. unknowns.Zip(At(unknowns, 0, 0), (unknown, usual) => values.GetValueOrDefault(unknown.Name, usual))];
    }

    private static double Draw(Unknown unknown, long style, double uniform, double coin)
    {
        double lower = unknown.Lower,
            upper = unknown.Upper,
            width = upper - lower;
        if (double.IsFinite(width) && (style == 1 || lower < 0))
            return lower + (uniform * width);

        // Without a value an unknown might be a daily rate, a contact rate for each person, or a population.
        var (least, most) =
            unknown.Value is { } value && value != 0
                ? (Math.Abs(value) / (style == 3 ? 100 : 5), Math.Abs(value) * (style == 3 ? 100 : 5))
            : style == 3 ? (1e-8, 1e6)
            : style == 2 ? (1e-4, 100)
            : (0.02, 2);
        if (lower < 0)
        {
            double size = least * Math.Pow(most / least, uniform);
            return upper <= 0 ? upper - size : Math.Clamp(coin < 0.5 ? size : -size, lower, upper);
        }

        (least, most) = (Math.Max(least, lower), Math.Min(most, upper));
        if (least >= most)
            (least, most) = lower > 0 ? (lower, Math.Min(upper, 100 * lower)) : (upper / 100, upper);
        return Math.Clamp(least * Math.Pow(most / least, uniform), lower, upper);
    }
}
