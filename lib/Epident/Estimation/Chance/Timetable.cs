using Epident.Models;

namespace Epident.Estimation;

/// <summary>A stretch of time within which no term of the rates jumps, and each is nearly straight.</summary>
/// <param name="Start">Its beginning.</param>
/// <param name="End">Its end.</param>
/// <param name="IsLevel">Whether no term changes in it at all.</param>
internal readonly record struct StretchOfTime(double Start, double End, bool IsLevel)
{
    /// <summary>The nearest time that is inside, and so on the right side of a jump at either end.</summary>
    public double Inside(double time) => Math.Min(Math.Max(time, Math.BitIncrement(Start)), Math.BitDecrement(End));
}

/// <summary>Cuts the time of an outbreak into stretches, once for all its replicates.</summary>
internal sealed class Timetable
{
    // Time may also meet the states, as in sin(t + I), where no term shows how the rate bends.
    private const int FirstCuts = 256;

    // How far a term may stray from its chord, as a share of its size.
    private const double Straight = 0.01;

    // A term that touches zero never looks straight there.
    private const int MostHalvings = 12;
    private const int MostStretches = 2_000_000;

    // No whole number of periods puts both on the chord of a wave.
    private static readonly double[] Probes = [0.5, 0.381966];

    private readonly TimedTerms terms;
    private readonly TimedTerms guards;
    private readonly TimedTerms modes;
    private readonly List<StretchOfTime> stretches = [];

    private Timetable(IReadOnlyList<Expr> timed, ModelDefinition model, IReadOnlyDictionary<string, double> values)
    {
        var nodes = Traversal.PostOrder(timed);
        List<Expr> conditions = [.. nodes.Where(node => node.Op == Op.Select).Select(node => node[0])];
        List<Expr> floors = [.. nodes.Where(node => node.Op == Op.Floor)];
        var holds = conditions.Select(guard => guard.IfPositive(guard.Graph.One, guard.Graph.Zero));
        terms = new(timed, model, values);
        guards = new([.. conditions, .. floors.Select(floor => floor[0])], model, values);
        modes = new([.. holds, .. floors], model, values);
    }

    /// <summary>The stretches from zero to the end, in order.</summary>
    public static StretchOfTime[] Of(
        IReadOnlyList<Expr> timed,
        ModelDefinition model,
        IReadOnlyDictionary<string, double> values,
        double end
    )
    {
        if (timed.Count == 0 || end == 0)
            return [new(0, end, IsLevel: true)];
        var table = new Timetable(timed, model, values);
        var knots = table.terms.Forcings.SelectMany(forcing => forcing.Times).Where(time => time > 0 && time < end);
        double[] edges = [0, .. knots.Distinct().Order(), end];
        foreach (var (start, stop) in edges.Zip(edges.Skip(1)))
        {
            int cuts = (int)Math.Ceiling(FirstCuts * (stop - start) / end);
            double Cut(int cut) => cut == cuts ? stop : start + ((stop - start) * cut / cuts);
            for (int cut = 0; cut < cuts; cut++)
                table.Divide(Cut(cut), Cut(cut + 1), 0);
        }

        return [.. table.stretches];
    }

    private static double[] At(TimedTerms timed, StretchOfTime stretch, double share) =>
        timed.At(stretch.Inside(stretch.Start + (share * (stretch.End - stretch.Start))));

    private static bool AreStraight(TimedTerms timed, StretchOfTime stretch)
    {
        double[] first = At(timed, stretch, 0);
        double[] last = At(timed, stretch, 1);
        bool Bends(double share, double value, int term)
        {
            double chord = first[term] + (share * (last[term] - first[term]));
            return Math.Abs(value - chord) > Straight * Math.Max(Math.Abs(first[term]), Math.Abs(last[term]));
        }

        return !Probes.Any(share => At(timed, stretch, share).Where((value, term) => Bends(share, value, term)).Any());
    }

    private void Divide(double start, double end, int halvings)
    {
        while (start < end)
        {
            var stretch = new StretchOfTime(start, NextJump(start, end), IsLevel: false);
            if (halvings < MostHalvings && !(AreStraight(terms, stretch) && AreStraight(guards, stretch)))
            {
                double middle = (start + stretch.End) / 2;
                Divide(start, middle, halvings + 1);
                Divide(middle, stretch.End, halvings + 1);
            }
            else
            {
                Add(stretch);
            }

            start = stretch.End;
        }
    }

    /// <summary>A time at which a condition or a floor changes, with the same modes just before it as at the start. Failing that, the end.</summary>
    private double NextJump(double start, double end)
    {
        double before = Math.BitIncrement(start);
        double after = Math.BitDecrement(end);
        double[] first = modes.At(before);
        if (after <= before || modes.At(after).SequenceEqual(first))
            return end;
        for (double middle = (before + after) / 2; before < middle && middle < after; middle = (before + after) / 2)
        {
            if (modes.At(middle).SequenceEqual(first))
                before = middle;
            else
                after = middle;
        }

        return after;
    }

    private void Add(StretchOfTime stretch)
    {
        double[] first = At(terms, stretch, 0);
        bool IsAsAtFirst(StretchOfTime other, double share) => At(terms, other, share).SequenceEqual(first);
        bool isLevel = Probes.Append(1).All(share => IsAsAtFirst(stretch, share));
        if (isLevel && stretches is [.., { IsLevel: true } last] && IsAsAtFirst(last, 0))
            stretches[^1] = last with { End = stretch.End };
        else
            stretches.Add(stretch with { IsLevel = isLevel });
        if (stretches.Count > MostStretches)
            throw new SolveException(SolveFailure.StepLimit, stretch.End);
    }
}
