namespace Epident.Estimation;

/// <summary>Where a fit's searches begin: first at the model's values, and then at random, in four styles by turns.</summary>
internal static class StartingPoints
{
    // Keeps these draws apart from the noise that the same seed makes.
    private const long Purpose = -1;

    private enum Style
    {
        Near,
        AcrossBounds,

        /// <summary>Sets aside a value that is far from the unknown's natural size, in case it is in other units.</summary>
        Natural,
        Far,
    }

    public static double[] At(IReadOnlyList<Unknown> unknowns, long seed, long start)
    {
        ulong key = RandomKeys.Child(RandomKeys.Child((ulong)seed, Purpose), start);
        var style = (Style)(start % 4);
        double[] point = new double[unknowns.Count];
        foreach (var (i, unknown) in unknowns.Index())
        {
            double share = start == 0 ? 0.5 : RandomKeys.Uniform(key, 2 * i);
            bool isPositive = RandomKeys.Uniform(key, (2 * i) + 1) < 0.5;
            point[i] = start == 0 && unknown.Value is { } value ? value : Draw(unknown, style, share, isPositive);
        }

        return point;
    }

    /// <summary>A start that takes no notice of the model's values.</summary>
    public static double[] Natural(IReadOnlyList<Unknown> unknowns, long seed, long start)
    {
        var valueless = unknowns.Select(unknown => new Unknown(unknown.Name, null, unknown.Lower, unknown.Upper)
        {
            Size = unknown.Size,
        });
        return At([.. valueless], seed, start);
    }

    /// <summary>The model's values, with natural sizes in place of those that are missing or far too large.</summary>
    public static double[] Usual(IReadOnlyList<Unknown> unknowns) =>
        [
            .. unknowns.Zip(At(unknowns, 0, 0), (unknown, first) =>
                first > unknown.Typical && unknown.Typical > unknown.Lower ? unknown.Typical : first
            ),
        ];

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

    private static double Draw(Unknown unknown, Style style, double share, bool isPositive)
    {
        double lower = unknown.Lower;
        double upper = unknown.Upper;
        if (double.IsFinite(upper - lower) && (style == Style.AcrossBounds || (lower < 0 && style != Style.Natural)))
            return lower + (share * (upper - lower));

        var (least, most) = Sizes(unknown, style);
        if (lower < 0)
        {
            double size = OnLogScale(least, most, share);
            return upper <= 0 ? Math.Max(upper - size, lower) : Math.Clamp(isPositive ? size : -size, lower, upper);
        }

        least = Math.Max(least, lower);
        most = Math.Min(most, upper);
        if (least >= most)
        {
            // The bounds leave out all those sizes, so the two powers of ten inside them stand in.
            least = lower > 0 ? lower : upper / 100;
            most = Math.Min(upper, 100 * least);
        }

        return Math.Clamp(OnLogScale(least, most, share), lower, upper);
    }

    // A modeller's value is seldom out by more than a factor of a few, but a natural size is only an order of magnitude.
    private static (double Least, double Most) Sizes(Unknown unknown, Style style)
    {
        double given = Math.Abs(unknown.Value ?? 0);
        bool isSetAside = style == Style.Natural && unknown.IsFarFromNatural;
        if (given > 0 && !isSetAside)
            return Around(given, style == Style.Far ? 100 : 5);
        return style switch
        {
            Style.Far => Around(unknown.Natural, 1e4),
            Style.AcrossBounds => Around(unknown.Natural, 100),
            _ => Around(unknown.Natural, 10),
        };
    }

    private static (double, double) Around(double size, double factor) => (size / factor, size * factor);

    private static double OnLogScale(double least, double most, double share) => least * Math.Pow(most / least, share);
}
