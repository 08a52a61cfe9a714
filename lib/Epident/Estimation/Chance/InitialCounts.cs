using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>A model's initial values as whole individuals.</summary>
internal sealed class InitialCounts
{
    // As 0.07*100 is, in binary.
    private const double RoundingError = 1e-9;
    private const double MostIndividuals = 1e15;

    private readonly double[] values;
    private readonly int[] compartments;
    private readonly int[] counters;

    public InitialCounts(OutbreakChain chain, IReadOnlyList<Channel> channels, CancellationToken cancellation)
    {
        var model = chain.Model;
        values = Array.ConvertAll(Values(chain, cancellation), Tidied);
        var moves = channels.Select(channel => (channel.From, channel.To));
        var moved = moves.Concat(model.Jumps.Select(jump => (jump.Move.From, jump.Move.To)));
        int[] PlacesOf(IEnumerable<string?> states) =>
            [.. states.OfType<string>().Distinct().Select(state => chain.Places[state]).Order()];
        compartments = PlacesOf(moved.SelectMany(move => new[] { move.From, move.To }));
        counters =
        [
            .. PlacesOf(channels.SelectMany(channel => channel.Counted, (_, one) => one.State)).Except(compartments),
        ];

        string InWords(int state) => $"{model.States[state].Name}(0) = {Words.Number(values[state], 7)}";
        foreach (int state in compartments.Where(state => values[state] is not (>= 0 and <= MostIndividuals)))
            throw new InputException(
                $"A stochastic outbreak starts from a number of individuals between 0 and 1e15, not from {InWords(state)}."
            );

        var fractions = compartments.Where(state => !double.IsInteger(values[state])).Select(InWords).ToList();
        if (
            compartments.All(state => values[state] <= 1)
            && fractions.Concat(FractionalMoves(chain)).ToList() is [_, ..] signs
        )
            throw new InputException(
                $"A stochastic outbreak moves whole individuals, but this model's states look like fractions of a population: {Words.List(signs)}. "
                    + "Write it in counts, with a known N, S(0) = N - 1 and a rate such as beta*S*I/N."
            );
        if (fractions.Count > 0)
            Warnings =
            [
                $"Individuals are whole, so each outbreak rounds {Words.List(fractions)} up or down at random, and keeps the total.",
            ];
    }

    public IReadOnlyList<string> Warnings { get; } = [];

    /// <summary>Rounds running sums, all with the same offset. Each count is then right on average, and their total stays.</summary>
    public void Draw(Span<double> counts, double offset)
    {
        values.CopyTo(counts);
        double carried = offset;
        foreach (int state in compartments)
        {
            double whole = Math.Floor(values[state]);
            carried += values[state] - whole;
            counts[state] = whole + Math.Floor(carried);
            carried -= Math.Floor(carried);
        }

        foreach (int state in counters)
            counts[state] = Math.Floor(values[state] + offset);
    }

    private static double Tidied(double value) =>
        Math.Abs(value - Math.Round(value)) < RoundingError * Math.Min(Math.Abs(value), 1000)
            ? Math.Round(value)
            : value;

    private static double[] Values(OutbreakChain chain, CancellationToken cancellation)
    {
        var model = chain.Model;
        if (model.Steady.Count == 0)
            return Evaluation.Evaluate([.. model.States.Select(state => state.Initial)], name => chain.Values[name]);

        // The chain makes the moves at time zero itself. The last time sets the scale of the run to rest.
        Expr[] states = [.. model.States.Select(state => chain.Graph.Symbol(state.Name))];
        var system = new OdeSystem(model with { Jumps = [] }, states, []);
        double[] times = chain.End > 0 ? [0, chain.End] : [0];
        var series = Simulator.Evaluate(system, states, chain.Inputs, times, cancellation);
        return Array.ConvertAll(series, state => Math.Max(state[0], 0));
    }

    // A model in fractions may start from S(0) = 1, and seed its outbreak later.
    private static IEnumerable<string> FractionalMoves(OutbreakChain chain) =>
        chain
            .Model.Jumps.Select(jump => jump.Move)
            .Where(move => move.Rate.Evaluate(name => chain.Values.GetValueOrDefault(name, double.NaN)) is > 0 and < 1)
            .Select(move => $"'{move.Text}'");
}
