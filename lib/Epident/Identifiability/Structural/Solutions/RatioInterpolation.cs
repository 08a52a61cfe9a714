using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>The formula for one coefficient over another, which are given by their places.</summary>
internal sealed record CoefficientRatio(int Top, int Bottom, Fraction Formula);

/// <summary>
/// Turns coefficients that can only be evaluated into formulas: their simplest ratios, interpolated from values along
/// lines after Cuyt and Lee. Ratios with too many terms are left out, which loses speed but not truth.
/// </summary>
internal sealed class RatioInterpolation(
    RationalSystem system,
    Func<ulong[], ulong[]?> coefficientsAt,
    Random random,
    Budget budget
)
{
    private const int MostRatios = 80,
        MostLines = 101,
        NeighbourPairs = 4000;

    private readonly ulong[] origin = Zp.Draw(random, system.Involved.Length + 1);
    private readonly SparseFit sparse = new(Zp.Draw(random, system.Involved.Length + 1));

    private List<Ratio> ratios = [];

    /// <summary>The lowest degree among the ratios that still lack a formula, if any does.</summary>
    public int? LowestDegree => ratios.Count > 0 ? ratios[0].Degree : null;

    /// <summary>
    /// Chooses the ratios, up to the degree that so many evaluations can serve. Coefficients a short distance apart are
    /// tried first.
    /// </summary>
    public RatioInterpolation Choose(int evaluations, Func<int, int, int> distance)
    {
        int highest = Math.Clamp((int)Math.Sqrt(evaluations / 8.0), 3, 14);
        var probe = Line(Zp.Draw(random, origin.Length), 2 * highest + 2);
        ratios = probe is null ? [] : SimplestRatios(probe, highest, distance);
        return this;
    }

    /// <summary>Drops the ratios that do not change at a point as it moves in its direction.</summary>
    public void DropLevel(Dual[] moving)
    {
        ulong[] Moved(int z) => [.. moving.Select(x => Zp.Add(x.Value, Zp.Multiply((ulong)z, x.Slope)))];
        int points = ratios.Count == 0 ? 0 : (2 * ratios[^1].Degree) + 1;
        var line = Enumerable.Range(1, points).Select(z => coefficientsAt(Moved(z))).OfType<ulong[]>().ToArray();
        if (line.Length == points && !line.Any(coefficients => coefficients.Contains(0UL)))
            ratios.RemoveAll(ratio => ratio.IsLevelAtZero(line));
    }

    /// <summary>The chosen ratios as they are found, each checked at <paramref name="point"/>.</summary>
    public IEnumerable<List<CoefficientRatio>> Interpolate(ulong[] point, int evaluations)
    {
        if (ratios.Count == 0 || coefficientsAt(point) is not { } truth)
            yield break;

        for (int k = 0; k < MostLines && ratios.Count > 0 && evaluations > 0; k++)
        {
            int points = 2 * ratios[^1].Degree + 1;
            evaluations -= points;
            if (Line(sparse.Point(k), points) is not { } line)
                break;
            List<CoefficientRatio> found = [];
            foreach (var ratio in ratios.ToList())
            {
                budget.Spend(4000L * k);
                ratio.Record(line);
                if (k % 2 == 1 || Formula(ratio) is not { } formula)
                    continue;
                ratios.Remove(ratio);
                if (formula.At(PrimeField.Instance, point) == Zp.Divide(truth[ratio.Top], truth[ratio.Bottom]))
                    found.Add(new(ratio.Top, ratio.Bottom, formula));
            }

            if (found.Count > 0)
                yield return found;
        }
    }

    /// <summary>The coefficients at origin + z*direction for z = 1, 2, …, in homogeneous coordinates.</summary>
    private ulong[][]? Line(ulong[] direction, int points)
    {
        var line = new ulong[points][];
        for (int z = 1; z <= points; z++)
        {
            ulong Coordinate(int i) => Zp.Add(origin[i], Zp.Multiply((ulong)z, direction[i]));
            var point = new ulong[system.VariableCount];
            foreach (var (i, variable) in system.Involved.Index())
                point[variable] = Zp.Divide(Coordinate(i + 1), Coordinate(0));
            if (coefficientsAt(point) is not { } coefficients || coefficients.Contains(0UL))
                return null;
            line[z - 1] = coefficients;
        }

        return line;
    }

    /// <summary>A spanning forest of the coefficients, joined by ratios of the lowest degree.</summary>
    private List<Ratio> SimplestRatios(ulong[][] probe, int highest, Func<int, int, int> distance)
    {
        int[] distinct = [.. Enumerable.Range(0, probe[0].Length).DistinctBy(i => Zp.Divide(probe[0][i], probe[1][i]))];
        var inverses = Array.ConvertAll(probe, row => Array.ConvertAll(row, Zp.Inverse));
        var fit = new LineFit(probe.Length);
        List<Ratio> ratios = [];
        var pairs = distinct
            .SelectMany(a =>
                distinct
                    .Where(b => b != a)
                    .OrderBy(b => distance(a, b))
                    .Take(Math.Max(16, NeighbourPairs / distinct.Length))
                    .Select(b => (Math.Min(a, b), Math.Max(a, b)))
            )
            .Distinct();
        foreach (var (top, bottom) in pairs)
        {
            budget.Spend(4 * probe.Length * probe.Length);
            var (numerator, denominator) = fit.Fit(
                [.. probe.Select((row, z) => Zp.Multiply(row[top], inverses[z][bottom]))],
                highest
            );
            if (denominator.Length <= highest + 1)
                ratios.Add(new(top, bottom, Math.Max(numerator.Length, denominator.Length) - 1));
        }

        int[] group = [.. Enumerable.Range(0, probe[0].Length)];
        bool Joins(Ratio ratio)
        {
            int a = group[ratio.Top],
                b = group[ratio.Bottom];
            group.AsSpan().Replace(a, b);
            return a != b;
        }

        return [.. ratios.OrderBy(ratio => ratio.Degree).Where(Joins).Take(MostRatios)];
    }

    private Fraction? Formula(Ratio ratio)
    {
        Term[] Renumbered(Term[] terms) =>
            Array.ConvertAll(terms, term =>
                term with
                {
                    Factors = Array.ConvertAll(term.Factors, i => system.Involved[i]),
                }
            );
        return
            sparse.Terms([.. ratio.Numerators], ratio.Degree) is { Length: > 0 } top
            && sparse.Terms([.. ratio.Denominators], ratio.Degree) is { Length: > 0 } bottom
            ? new(Renumbered(top), Renumbered(bottom))
            : null;
    }

    private sealed class Ratio(int top, int bottom, int degree)
    {
        private LineFit? fit;

        public int Top => top;

        public int Bottom => bottom;

        public int Degree => degree;

        public List<ulong> Numerators { get; } = [];

        public List<ulong> Denominators { get; } = [];

        // Along a line the top coefficients depend on its direction alone, and the constant term on the origin alone.
        public void Record(ulong[][] line)
        {
            var (numerator, denominator) = Along(line);
            Numerators.Add(Zp.Divide(numerator.ElementAtOrDefault(Degree), denominator[0]));
            Denominators.Add(Zp.Divide(denominator.ElementAtOrDefault(Degree), denominator[0]));
        }

        public bool IsLevelAtZero(ulong[][] line)
        {
            var (numerator, denominator) = Along(line);
            return Zp.Multiply(numerator.ElementAtOrDefault(1), denominator[0])
                == Zp.Multiply(numerator[0], denominator.ElementAtOrDefault(1));
        }

        private (ulong[] Numerator, ulong[] Denominator) Along(ulong[][] line)
        {
            int points = 2 * Degree + 1;
            fit ??= new(points);
            return fit.Fit([.. line.Take(points).Select(row => Zp.Divide(row[Top], row[Bottom]))], Degree);
        }
    }
}
