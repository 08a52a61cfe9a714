using System.Collections.Concurrent;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>Makes data sets that each have an outbreak of their own, with the observation noise on top.</summary>
internal sealed unsafe class OutbreakData : DataSource
{
    private readonly OutbreakPlan plan;
    private readonly IReadOnlyList<Observable> observables;
    private readonly long seed;
    private readonly CancellationToken cancellation;
    private readonly ConcurrentDictionary<long, int> diedOut = [];

    /// <param name="model">The model, at the true values.</param>
    /// <param name="observables">What is observed, and with which noise.</param>
    /// <param name="times">When.</param>
    /// <param name="chance">Which outbreaks to keep.</param>
    /// <param name="seed">Chooses the outbreaks and the noise.</param>
    /// <param name="cancellation">Stops an outbreak.</param>
    public OutbreakData(
        Model model,
        IReadOnlyList<Observable> observables,
        IReadOnlyList<double> times,
        Chance chance,
        long seed,
        CancellationToken cancellation
    )
    {
        this.observables = observables;
        this.seed = seed;
        this.cancellation = cancellation;
        var one = new ExpressionGraph().One;
        Expr[] outputs =
        [
            .. observables.Select(observable => observable.Mean),
            .. observables.Select(observable => observable.NoiseArgument ?? one),
        ];
        var chain = OutbreakChain.Of(model, outputs, times[^1], cancellation);
        plan = new OutbreakPlan(chain, chance, seed, times, outputs);
    }

    /// <summary>Given the observables' values at time zero, those that their increments start from. Null for noise on the values.</summary>
    public Func<double[], double[]>? FirstTotals { get; init; }

    public override IReadOnlyList<string> Warnings => plan.Chain.Warnings;

    public override int DiedOut(long first, long count) =>
        diedOut.Where(entry => entry.Key >= first && entry.Key < first + count).Sum(entry => entry.Value);

    public override void Fill(double* data, long first) => Fill(data, first, Lanes.Count);

    protected override void FillFirstLane(double* data, long replicate) => Fill(data, replicate, 1);

    private void Fill(double* data, long first, int lanes)
    {
        using var runner = new OutbreakRunner(plan);
        using var arena = new Arena();
        int count = observables.Count;
        double[] times = plan.Grid.Times;
        double* noisy = arena.Vectors((long)times.Length * count);
        for (int lane = 0; lane < lanes; lane++)
        {
            if (runner.Run(first + lane, cancellation) is > 0 and var died)
                diedOut[first + lane] = died;
            double[][] series = runner.Read();
            double[][] means = series[..count];
            double[][] arguments = series[count..];
            var blanks = SetBlanksAside(means, arguments);
            var totals = FirstTotals?.Invoke(runner.ReadStart()[..count]);
            new NoiseSource(observables, times, means, arguments, seed, totals).Fill(noisy, first + lane);
            for (long cell = 0; cell < (long)times.Length * count; cell++)
                data[(cell * Lanes.Count) + lane] = noisy[cell * Lanes.Count];
            foreach (long cell in blanks)
                data[(cell * Lanes.Count) + lane] = double.NaN;
        }
    }

    // Whole counts reach zero, which the equations never do. A share of nobody, or its logarithm, has no value, and stays blank.
    private List<long> SetBlanksAside(double[][] means, double[][] arguments)
    {
        List<long> blanks = [];
        for (int series = 0; series < means.Length; series++)
        {
            var noise = observables[series].Noise.Meaning();
            for (int row = 0; row < means[series].Length; row++)
            {
                double argument = arguments[series][row];
                bool lacksArgument = !double.IsFinite(argument) || (argument == 0 && !noise.AllowsArgument(0));
                double mean = means[series][row];
                bool lacksMean = !double.IsFinite(mean) || (mean == 0 && noise.Refusal(0, argument) is not null);
                if (!lacksMean && !lacksArgument)
                    continue;
                blanks.Add(((long)row * means.Length) + series);
                means[series][row] = FirstTotals is not null && row > 0 ? means[series][row - 1] : 0;
                arguments[series][row] = 1;
            }
        }

        return blanks;
    }
}
