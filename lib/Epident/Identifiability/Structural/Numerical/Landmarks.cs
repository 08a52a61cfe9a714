using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>The times at which a model's equations change, which the numerical test must look beyond.</summary>
internal static class Landmarks
{
    // From a microsecond in days to a century in seconds.
    private const double Earliest = 1e-11;
    private const int Decades = 21;
    private const int StepsPerDecade = 4;
    private const int Halvings = 30;

    /// <summary>
    /// Where any sum or comparison that depends on time alone changes sign: the switch in <c>if(t &lt; 1460, …)</c>,
    /// and the middle of a pulse or a sigmoid. Periodic terms are left out, since their changes never end. Instant
    /// moves count, and so do inputs.
    /// </summary>
    public static List<double> Of(ExactExpressions expressions, double[] values)
    {
        List<Expr> roots = [.. expressions.States.Select(state => state.Rate), .. expressions.Outputs];
        var states = expressions.States.Select(state => state.Name).Concat(expressions.FreeInputs).ToHashSet();
        var usesTime = Traversal.Annotate<bool>(roots, (node, below) => IsTime(node) || below.Contains(true));
        var isExcluded = Traversal.Annotate<bool>(roots, (node, below) =>
            node.Op is Op.Sin or Op.Cos or Op.Floor
            || (node.Op == Op.Symbol && states.Contains(node.Name))
            || below.Contains(true)
        );

        var sums = Traversal
            .PostOrder(roots)
            .Where(node => node.Op is Op.Add or Op.Subtract or Op.Min or Op.Max && usesTime[node] && !isExcluded[node]);

        // A long sum of switched terms changes sign only where one of its terms switches, and is slow to evaluate.
        var simple = sums.Where(node => !node.Contains(Op.Select));
        var switches = simple.SelectMany(node => Crossings(time => Gap(node, time)));
        var moves = expressions.Jumps.Select(jump => expressions.ValueOf(jump.Time, values));
        return [.. switches.Concat(moves).Concat(expressions.InputTimes()).Where(time => time > 0).Distinct().Order()];

        double Gap(Expr node, double time)
        {
            double ValueOf(Expr part) =>
                part.Evaluate(name => name == Names.Time ? time : values[expressions.IndexOf(name)]);
            return ValueOf(node[0]) + (node.Op == Op.Add ? ValueOf(node[1]) : -ValueOf(node[1]));
        }
    }

    /// <summary>The time in which the fastest state would change, at the start. NaN if none would.</summary>
    public static double TimeScale(ExactExpressions expressions, double[] values)
    {
        var known = expressions.AtStart(values);
        var rates = expressions.States.Select(state =>
            Math.Abs(Derivatives.Partial(state.Rate, expressions.Symbol(state.Name)).Evaluate(name => known[name]))
        );
        return 1 / rates.Where(double.IsNormal).DefaultIfEmpty(double.NaN).Max();
    }

    private static bool IsTime(Expr node) => node is { Op: Op.Symbol, Name: Names.Time };

    private static IEnumerable<double> Crossings(Func<double, double> gap)
    {
        double earlier = Earliest;
        for (int step = 1; step <= Decades * StepsPerDecade; step++)
        {
            double later = Earliest * Math.Pow(10, (double)step / StepsPerDecade);
            double first = gap(earlier);
            double last = gap(later);
            if ((first < 0 && last >= 0) || (first > 0 && last <= 0))
                yield return Bisect(gap, earlier, later, first > 0);
            earlier = later;
        }
    }

    private static double Bisect(Func<double, double> gap, double earlier, double later, bool startsPositive)
    {
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (earlier + later) / 2;
            if (gap(middle) > 0 == startsPositive)
                earlier = middle;
            else
                later = middle;
        }

        return later;
    }
}
