using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>
/// Gillespie's direct method, for rates that do not change between events. Its loop is compiled for each model, and takes
/// its random numbers from a stock, so that it holds no call. It chooses the event by arithmetic, since a branch on a random
/// number is so often mispredicted that it would take most of the time.
/// </summary>
internal sealed unsafe class DirectMethod(DirectMethod.Loop loop, Arena arena)
{
    /// <summary>The stock lasts for this many events. The caller can then see whether leaps would now pay.</summary>
    public const int EventsInARow = 128;

    // The loop's arguments after the three buffers of a rate.
    private const int Stock = 3;
    private const int Limit = 4;
    private const int Reached = 5;
    private const int Time = 6;
    private const int End = 7;

    // An exponential and a uniform number for each event.
    private readonly double* stock = arena.Numbers(2 * EventsInARow);
    private double* next;

    public delegate double Loop(
        double* counts,
        double* constants,
        double* terms,
        double* stock,
        double* limit,
        double** reached,
        double time,
        double end
    );

    private double* StockEnd => stock + (2 * EventsInARow);

    public static Loop Compile(IReadOnlyList<Expr> rates, (int State, int Change)[][] changes)
    {
        var graph = rates[0].Graph;
        List<Expr> sums = [rates[0]];
        foreach (var rate in rates.Skip(1))
            sums.Add(sums[^1] + rate);
        var total = sums[^1];

        // A total of -0 must not turn the clock back.
        var wait = graph.Slot(Stock, 0) / total.Apply(Op.Abs);

        // The first kind of event whose running sum exceeds the mark happens. So a count takes the last kind's change, and
        // for each sum that exceeds the mark, the difference between its kind's change and the next one's.
        var mark = graph.Slot(Stock, 1) * total;
        Assignment Update(int state)
        {
            int Change(int kind) => changes[kind].Where(one => one.State == state).Sum(one => one.Change);
            var count = graph.Slot(ScalarKernels.Counts, state);
            var after = count + graph.Constant(Change(changes.Length - 1));
            for (int kind = 0; kind < changes.Length - 1; kind++)
            {
                if (Change(kind) - Change(kind + 1) is not 0 and var difference)
                    after += (sums[kind] - mark).IfPositive(graph.Constant(difference), graph.Zero);
            }

            return new(count.Slot, after);
        }

        var updates = changes.SelectMany(own => own, (_, one) => one.State).Distinct().Select(Update).ToList();
        Expr[] values = [total, wait, .. updates.Select(update => update.Value)];
        return ScalarKernels.Cached(nameof(DirectMethod), values, () => Emit(values, updates));
    }

    public void DiscardStock() => next = StockEnd;

    /// <summary>Draws events from one time towards another, and returns the time reached: NaN if a rate has no finite value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Run(double* counts, double* constants, double* terms, ref Dice dice, double time, double end)
    {
        if (next == StockEnd)
            Restock(ref dice);
        double* place;
        double reached = loop(counts, constants, terms, next, StockEnd, &place, time, end);
        next = place;
        return reached;
    }

    /// <param name="values">The total rate, the wait for the next event, and the counts after it.</param>
    /// <param name="updates">Where those counts go.</param>
    private static Loop Emit(Expr[] values, List<Assignment> updates)
    {
        var pointers = Enumerable.Repeat(typeof(double*), Reached);
        var code = new ScalarCode(typeof(double), [.. pointers, typeof(double**), typeof(double), typeof(double)]);
        var il = code.IL;
        var again = il.DefineLabel();
        var atEnd = il.DefineLabel();
        var undefined = il.DefineLabel();
        var done = il.DefineLabel();

        // if (!(total < infinity)) return NaN
        il.MarkLabel(again);
        code.Compute(values);
        code.Load(values[0]);
        il.Emit(OpCodes.Ldc_R8, double.PositiveInfinity);
        il.Emit(OpCodes.Bge_Un, undefined);

        // stock += 2; time += wait; if (!(time < end)) return end
        code.LoadAddress(Stock, 2);
        code.StoreArgument(Stock);
        code.LoadArgument(Time);
        code.Load(values[1]);
        il.Emit(OpCodes.Add);
        code.StoreArgument(Time);
        code.LoadArgument(Time);
        code.LoadArgument(End);
        il.Emit(OpCodes.Bge_Un, atEnd);

        // if (stock == limit) return time
        updates.ForEach(code.Store);
        code.LoadArgument(Stock);
        code.LoadArgument(Limit);
        il.Emit(OpCodes.Bne_Un, again);
        code.LoadArgument(Time);
        il.Emit(OpCodes.Br, done);

        il.MarkLabel(undefined);
        il.Emit(OpCodes.Ldc_R8, double.NaN);
        il.Emit(OpCodes.Br, done);
        il.MarkLabel(atEnd);
        code.LoadArgument(End);
        il.MarkLabel(done);
        code.LoadArgument(Reached);
        code.LoadArgument(Stock);
        il.Emit(OpCodes.Stind_I);
        return code.Finish<Loop>();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restock(ref Dice dice)
    {
        next = stock;
        for (double* pair = stock, limit = StockEnd; pair < limit; pair += 2)
        {
            pair[0] = dice.Exponential();
            pair[1] = dice.Uniform();
        }
    }
}
