using Epident.Estimation;
using Epident.Solvers;

namespace Epident;

/// <summary>Runs a model's flows as a Markov chain.</summary>
public static class StochasticSimulating
{
    private const long MostValues = 100_000_000;

    /// <summary>Outbreaks in which each flow moves whole individuals, at random times.</summary>
    /// <param name="model">The model, at its own values.</param>
    /// <param name="times">When to report.</param>
    /// <param name="chance">Whether to keep the outbreaks that die out early.</param>
    /// <param name="replicates">How many outbreaks.</param>
    /// <param name="seed">Chooses the events. With the same times, a Monte Carlo study observes the same outbreaks.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The model cannot be read as the moves of individuals.</exception>
    public static StochasticSimulation Simulate(
        this Model model,
        IReadOnlyList<double> times,
        Chance chance,
        int replicates = 1,
        int seed = 1,
        RunControl? control = null
    ) => Run(model, times, chance, (0, replicates), seed, control);

    internal static StochasticSimulation Run(
        Model model,
        IReadOnlyList<double> times,
        Chance chance,
        (int First, int Count) replicates,
        int seed,
        RunControl? control
    )
    {
        if (!chance.IsOn)
            throw new InputException(
                "Without chance every outbreak is the same. Call Simulate(times), or choose Chance.AllOutbreaks."
            );
        double[] rows = Times.Checked(times);
        var definition = model.Definition;
        var columns = Simulator.AllColumns(definition);
        long most = Math.Max(MostValues / ((long)columns.Count * (rows.Length + 10)), 1);
        if (replicates.Count < 1 || replicates.Count > most)
            throw new InputException(
                $"The number of replicates must be between 1 and {most} for this model and these times, not {replicates.Count}: all the outbreaks are kept in memory."
            );

        using var job = new Job("Outbreaks", replicates.Count, control);
        var chain = OutbreakChain.Of(model, columns.Values, rows[^1], job.Cancellation);
        var plan = new OutbreakPlan(chain, chance, seed, times, columns.Values);
        string[] warnings = [.. chain.Warnings, .. definition.BeyondForcings(columns.Values, rows[^1])];
        var states = model.States;
        var observables = model.Observables;
        var derived = definition.OverTime.Keys;
        Simulation Outbreak(double[][] values)
        {
            var series = columns.Keys.Zip(values).ToDictionary();
            OrderedDictionary<string, double[]> OverTime() =>
                new(derived.Select(name => KeyValuePair.Create(name, series[name])));
            return new(rows, states, observables, series, OverTime, () => warnings) { Groups = definition.Groups };
        }

        var outbreaks = new OutbreakList(replicates.Count, columns.Count, rows.Length, Outbreak);
        int taken = -1;
        int diedOut = 0;
        job.Run(replicates.Count, () =>
        {
            using var runner = new OutbreakRunner(plan);
            while (Interlocked.Increment(ref taken) is var next && next < outbreaks.Count)
            {
                Interlocked.Add(ref diedOut, runner.Run((long)replicates.First + next, job.Cancellation));
                runner.Read(outbreaks.Room(next));
                job.Advance(1);
            }
        });
        return new StochasticSimulation(chain, chance, outbreaks, diedOut);
    }
}
