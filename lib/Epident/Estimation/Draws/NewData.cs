using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>Turns the curves of an ensemble's observables into data that might be seen, each set with its own noise.</summary>
internal static class NewData
{
    // With few sets, each gets several draws of the noise, or the band's edges would be ragged.
    private const int EnoughDraws = 4000;

    // Keeps this noise apart from a bootstrap's under the same seed.
    private const long Purpose = -7;

    private const string Advice = "Give the model its noise, as in ~ poisson, and fit its likelihood.";

    /// <summary>Replaces the fitted observables' values in <paramref name="curves"/>.</summary>
    public static unsafe void AddNoise(Ensemble sets, Trajectories curves, int seed, Job job)
    {
        var fit = sets.Fit;
        if (fit.Loss.IsOnIncrements)
            throw new InputException(
                "The noise of a running total depends on the last total seen. To forecast new data, fit the new counts: observe increase(C)."
            );
        var observables = Array.FindAll(
            FittedNoise.Of(fit, onIncrements: false, Advice, job.Cancellation),
            observable => curves.Names.Contains(observable.Name)
        );
        int[] places = [.. observables.Select(observable => Array.IndexOf(curves.Names, observable.Name))];
        int times = curves.Times.Length;
        int repeats = Math.Clamp(EnoughDraws / sets.Count, 1, Lanes.Count);
        double[] Blank() => [.. Enumerable.Repeat(double.NaN, sets.Count * repeats)];
        double[][][] noisy = [.. places.Select(_ => curves.Times.Select(_ => Blank()).ToArray())];

        var shared = new NoiseArguments(fit.Problem.Model.Definition, observables);
        using var arena = new Arena();
        double* data = arena.Vectors((long)times * places.Length);
        long key = (long)RandomKeys.Child((ulong)seed, Purpose);
        for (int set = 0; set < sets.Count; set++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            double[][] means = [.. places.Select(place => Array.ConvertAll(curves.Values[place], row => row[set]))];
            if (means.Any(series => series.Any(double.IsNaN)))
                continue;

            double[] inputs = fit.Problem.InputsAt([
                .. fit.Problem.Objective.Unknowns.Select(unknown => sets[unknown.Name][set]),
            ]);
            var own = NoiseOfSet(sets, set, observables);
            var arguments = own == observables ? shared : new NoiseArguments(fit.Problem.Model.Definition, own);
            var source = new NoiseSource(
                own,
                curves.Times,
                means,
                arguments.At(inputs, curves.Times, job.Cancellation),
                key,
                null
            );
            source.Fill(data, (long)set * Lanes.Count);
            for (int cell = 0; cell < times * places.Length; cell++)
            {
                var (time, series) = Math.DivRem(cell, places.Length);
                var draws = new Span<double>(data + ((long)cell * Lanes.Count), repeats);
                draws.CopyTo(noisy[series][time].AsSpan(set * repeats));
            }
        }

        foreach (var (place, values) in places.Zip(noisy))
            curves.Values[place] = values;
        var unfitted = fit.Model.Observables.Except(observables.Select(observable => observable.Name)).ToList();
        if (unfitted.Count > 0)
            curves.Warnings.Add($"There were no data for {Words.List(unfitted)}, so the band holds no noise there.");
    }

    /// <summary>The posterior of a sum of squares draws a variance with each set.</summary>
    private static Observable[] NoiseOfSet(Ensemble sets, int set, Observable[] observables)
    {
        if (!sets.Names.Contains(Posterior.NoiseVariance))
            return observables;
        var kind = sets.Fit.Loss.Kind == LossKind.Logarithmic ? NoiseKind.LogNormal : NoiseKind.Normal;
        var sd = new ExpressionGraph().Constant(Math.Sqrt(sets[Posterior.NoiseVariance][set]));
        return Array.ConvertAll(observables, observable => observable with { Noise = kind, NoiseArgument = sd });
    }
}
