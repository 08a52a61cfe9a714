using Epident.Models;

namespace Epident.Estimation;

/// <summary>
/// The <c>at</c> lines of a part of a chain. A share of a state, as in <c>0.6*S</c>, is each individual's chance to move.
/// Any other amount is rounded. No move takes more than there is.
/// </summary>
internal sealed unsafe class InstantMoves
{
    private readonly OutbreakChain chain;
    private readonly IReadOnlyDictionary<string, int> places;
    private readonly Jump[][] moments;

    public InstantMoves(OutbreakChain chain, IReadOnlyDictionary<string, int> places)
    {
        this.chain = chain;
        this.places = places;
        var own = chain.Model.Jumps.Where(jump => places.ContainsKey(jump.Move.From ?? jump.Move.To!));
        var byTime = own.GroupBy(jump => jump.Time, (time, jumps) => (Time: TimeOf(time), Jumps: jumps.ToArray()))
            .OrderBy(moment => moment.Time)
            .ToList();
        Times = [.. byTime.Select(moment => moment.Time), double.PositiveInfinity];
        moments = [.. byTime.Select(moment => moment.Jumps)];
    }

    /// <summary>The time of each moment, and then infinity.</summary>
    public double[] Times { get; }

    public void Make(int moment, double* counts, ref Dice dice)
    {
        double time = Times[moment];
        var clock = chain.Model.ClockAt(time).ToDictionary();
        double ValueOf(string name)
        {
            if (places.TryGetValue(name, out int place))
                return counts[place];
            return clock.TryGetValue(name, out double value) ? value : chain.Values[name];
        }

        Flow[] moves = Array.ConvertAll(moments[moment], jump => jump.Move);
        double[] amounts = Evaluation.Evaluate(Array.ConvertAll(moves, move => move.Rate), ValueOf);
        if (!Array.TrueForAll(amounts, double.IsFinite))
            throw new SolveException(SolveFailure.NotANumber, time);

        // Those who have just arrived do not move again, so a whole population can age at once.
        var left = new Dictionary<string, (double Count, double Expected)>();
        var arrivals = new List<(string? To, double Count)>();
        foreach (var (move, signed) in moves.Zip(amounts))
        {
            var (from, to) = signed < 0 ? (move.To, move.From) : (move.From, move.To);
            double amount = Math.Abs(signed);
            double moved = dice.Round(amount);
            if (from is not null)
            {
                var (count, expected) = left.GetValueOrDefault(from, (ValueOf(from), ValueOf(from)));
                if (IsShareOf(move.Rate, from))
                    moved = amount >= expected ? count : dice.Binomial(count, amount / expected);
                moved = Math.Min(moved, count);
                left[from] = (count - moved, expected - amount);
            }

            arrivals.Add((to, moved));
        }

        foreach (var (state, rest) in left)
            counts[places[state]] = rest.Count;
        foreach (var (to, count) in arrivals.Where(arrival => arrival.To is not null))
            counts[places[to!]] += count;
    }

    private static bool IsShareOf(Expr amount, string state) =>
        amount.Op switch
        {
            Op.Symbol => amount.Name == state,
            Op.Multiply => IsShareOf(amount[0], state) || IsShareOf(amount[1], state),
            Op.Divide => IsShareOf(amount[0], state),
            _ => false,
        };

    private double TimeOf(Expr time)
    {
        double value = time.Evaluate(name => chain.Values[name]);
        return double.IsNaN(value) ? throw new SolveException(SolveFailure.NotANumber, 0) : Math.Max(value, 0);
    }
}
