using Epident.Models;
using Epident.Solvers;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Epident.Estimation;

/// <summary><c>binomial(n)</c>: the successes among n trials, each with the chance mean/n. The density takes any real n, and draws round it.</summary>
internal sealed class BinomialNoise : CountNoise
{
    // A share that is 1 may come out this much above it.
    private const double Rounding = 1e-9;

    // Fewer trials than this are cheaper to make one by one than to halve again.
    private const int FewTrials = 32;

    public override string WiderNoise => "Look for clusters among those tested, and try negbin(k) in place of binomial";

    // The failures' share of the constant depends on n, so it is in the term.
    public override LossTerm Term(Expr y, Expr mean, Expr argument, bool exactInformation)
    {
        var n = argument;
        var graph = y.Graph;
        var failures = n - y;

        // A share that has rounded to 1 leaves a failure unlikely, but not impossible.
        var room = graph.Apply(Op.Max, n - mean, 1e-16 * n);
        var choices =
            (0.5 * (failures / n).Apply(Op.Log)) + failures.Apply(Op.StirlingError) - n.Apply(Op.StirlingError);
        var allSucceed = -(0.5 * (Math.Tau * n).Apply(Op.Log)) - n.Apply(Op.StirlingError);
        var value =
            CountTimesLogRatio(y, mean) + CountTimesLogRatio(failures, room) + failures.IfPositive(choices, allSucceed);

        var ratio = failures / room;
        var choicesSlope =
            (0.5 * ((1 / failures) - (1 / n))) + failures.Apply(Op.StirlingErrorSlope) - n.Apply(Op.StirlingErrorSlope);
        var byTrials = failures.IfPositive(ratio.Apply(Op.Log) + 1 - ratio + choicesSlope, graph.Zero);

        // The information about n is that of a normal with the same variance.
        var term = new LossTerm(
            value,
            new LossPart(mean, ratio - (y / mean), (n / (mean * room)).Apply(Op.Sqrt)),
            new LossPart(n, byTrials, mean / (Math.Sqrt(2) * n * room))
        );
        var excess = graph.Apply(Op.Max, y, mean) - ((1 + Rounding) * n);
        return term.WhereMeanIsPositive(y, mean).ImpossibleWhere(excess);
    }

    public override unsafe void Draw<T>(DrawCells<T> cells)
    {
        for (int row = 0; row < cells.Count; row++)
        {
            T keys = cells.Key(row);
            T counts = 0;
            double trials = cells.Arguments[row];
            double chance = trials > 0 ? Math.Clamp(cells.Means[row] / trials, 0, 1) : 0;
            for (int lane = 0; lane < Lanes.Count; lane++)
                Lanes.At(&counts, lane) = Successes(new KeyedRandom(((ulong*)&keys)[lane]), Math.Round(trials), chance);
            cells[row] = counts;
        }
    }

    public override double Deviation(double mean, double argument) =>
        mean <= 0 ? 0 : Math.Sqrt(mean * Math.Max(1 - (mean / argument), 0));

    public override double Residual(double y, double mean, double argument) =>
        y == argument && mean >= argument ? 0 : base.Residual(y, mean, argument);

    public override string? Refusal(double y, double argument) =>
        y > argument
            ? $"there cannot be more positives than the {ExpressionText.Number(argument)} tested. Check that row, and which column is which."
            : base.Refusal(y, argument);

    public override bool AllowsMean(double mean, double argument) =>
        base.AllowsMean(mean, argument) && mean <= (1 + Rounding) * argument;

    public override bool Allows(double y, double mean, double argument) =>
        base.Allows(y, mean, argument) && y <= (1 + Rounding) * argument;

    public override double UsualArgument(double size) => size / UsualShare;

    protected override double Cumulative(double count, double mean, double argument) =>
        count >= argument
            ? 1
            : SpecialFunctions.BetaRegularized(argument - count, count + 1, Math.Clamp(1 - (mean / argument), 0, 1));

    protected override bool IsNearlyNormal(double mean, double argument) => mean > Large && argument - mean > Large;

    // The middle one of n uniform numbers has a beta distribution, and settles half of the trials at once (Devroye, 1986).
    public static double Successes(KeyedRandom random, double trials, double chance)
    {
        double count = 0;
        while (trials > FewTrials)
        {
            double half = Math.Ceiling(trials / 2);
            double middle = Beta.Sample(random, half, trials + 1 - half);
            bool succeeds = middle <= chance;
            count += succeeds ? half : 0;
            trials = succeeds ? trials - half : half - 1;
            chance = succeeds ? (chance - middle) / (1 - middle) : chance / middle;
        }

        return count + Binomial.Sample(random, chance, (int)trials);
    }
}
