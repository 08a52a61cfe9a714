using System.Runtime.CompilerServices;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>One thread's outbreaks. Each depends on the plan and its replicate's number alone.</summary>
internal sealed unsafe class OutbreakRunner : IDisposable
{
    // An outbreak that takes off once in a thousand times still fails this only once in 20,000 replicates.
    private const int MostAttempts = 10_000;

    private readonly Arena arena = new();
    private readonly OutbreakPlan plan;
    private readonly PartRun[] runs;
    private readonly int states;
    private readonly double* record;
    private readonly double* counted;
    private readonly double* increases;
    private readonly double* outputs;

    public OutbreakRunner(OutbreakPlan plan)
    {
        this.plan = plan;
        runs = [.. plan.Chain.Parts.Select(part => new PartRun(part, plan.Chain.NeverLeaps, arena))];
        states = plan.Chain.Places.Count;
        record = arena.Numbers((long)plan.Clocks.Length * plan.Width);
        counted = arena.Numbers((long)plan.Clocks.Length * plan.IncreaseCount);
        increases = arena.Numbers(plan.IncreaseCount);
        outputs = arena.Numbers(plan.OutputCount);
        foreach (var (row, clock) in plan.Clocks.Index())
            clock.CopyTo(new Span<double>(Row(row) + states, clock.Length));
    }

    public long Leaps => runs.Sum(run => run.Leaps);

    public static double[][] BySeries(ReadOnlySpan<double> values, int times)
    {
        double[][] series = new double[values.Length / times][];
        for (int one = 0; one < series.Length; one++)
            series[one] = values.Slice(one * times, times).ToArray();
        return series;
    }

    /// <summary>Runs a replicate, and returns how many outbreaks died out early in it: at most one, unless those are replaced.</summary>
    public int Run(long replicate, CancellationToken cancellation)
    {
        ulong key = RandomKeys.Child(plan.Key, replicate);
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            if (TakesOff(RandomKeys.Child(key, attempt), cancellation))
                return attempt;
            if (!plan.Chance.DropsMinor)
                return 1;
        }

        throw new InputException(
            $"{MostAttempts} outbreaks in a row died out early. Start with more infected, or keep them: --died-out keep (Chance.AllOutbreaks)."
        );
    }

    /// <summary>The last outbreak, by output and time.</summary>
    public double[][] Read()
    {
        int times = plan.Grid.Times.Length;
        double[] all = new double[plan.OutputCount * times];
        Read(all);
        return BySeries(all, times);
    }

    /// <summary>The same, one output after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<double> into)
    {
        var grid = plan.Grid;
        int count = plan.IncreaseCount;
        fixed (double* constants = plan.Constants)
        {
            for (long row = 0; count > 0 && row < plan.Clocks.Length; row++)
                plan.Counted(Row(row), constants, null, counted + (row * count));
            for (int time = 0; time < grid.Times.Length; time++)
            {
                long row = grid.GridRows[time] + 1;
                for (int increase = 0; increase < count; increase++)
                {
                    long start = grid.FirstCells[increase][time];
                    increases[increase] = counted[(row * count) + increase] - counted[(start * count) + increase];
                }

                plan.Outputs(Row(row), constants, increases, outputs);
                for (int output = 0; output < plan.OutputCount; output++)
                    into[(output * grid.Times.Length) + time] = outputs[output];
            }
        }
    }

    /// <summary>The last outbreak's outputs at time zero.</summary>
    public double[] ReadStart()
    {
        new Span<double>(increases, plan.IncreaseCount).Clear();
        fixed (double* constants = plan.Constants)
            plan.Outputs(record, constants, increases, outputs);
        return new Span<double>(outputs, plan.OutputCount).ToArray();
    }

    public void Dispose() => arena.Dispose();

    private double* Row(long row) => record + (row * plan.Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakesOff(ulong key, CancellationToken cancellation)
    {
        var chain = plan.Chain;
        var initial = new Span<double>(record, states);
        chain.Initial.Draw(initial, RandomKeys.Uniform(key, -1));
        double[] times = plan.Grid.Grid;
        double infections = 0;
        for (int part = 0; part < runs.Length; part++)
        {
            var run = runs[part];
            int[] places = chain.Parts[part].States;
            run.Start(initial, RandomKeys.Child(key, part));
            for (int row = 0; row <= times.Length; row++)
            {
                run.RunTo(row == 0 ? 0 : times[row - 1], cancellation);
                for (int place = 0; place < places.Length; place++)
                    Row(row)[places[place]] = run.Counts[place];
            }

            infections += run.Infections;
        }

        return !chain.HasDiedOut(new Span<double>(Row(times.Length), states), infections);
    }
}
