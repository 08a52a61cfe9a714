using Epident.Models;
using Epident.Solvers;

namespace Epident;

/// <summary>Asks which combinations of a model's unknowns its observables respond to, and which they hardly feel.</summary>
public static class HessianAnalysis
{
    /// <summary>The eigenvalues and eigenvectors of the Hessian of Σ (g − g*)², where g* are the observables at the model's values.</summary>
    /// <param name="model">The model.</param>
    /// <param name="times">When it is observed.</param>
    /// <param name="relative">Measure each unknown as a share of its value, so that the result does not depend on its unit.</param>
    /// <param name="control">Cancellation.</param>
    public static HessianSpectrum Hessian(
        this Model model,
        IReadOnlyList<double> times,
        bool relative = false,
        RunControl? control = null
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        using var job = new Job("Hessian", 1, control);
        Expr[] means = [.. model.RequireObservables().Select(observable => observable.Mean)];
        var influences = new Variables(model.Definition, means).Influences;
        var seen = model.Unknowns.Index().Where(unknown => influences.Contains(unknown.Item.Name)).ToList();
        if (seen.Count == 0)
            throw new InputException(
                "Nothing observed depends on an unknown, so there is no Hessian. Declare one with param."
            );

        double[] inputs = model.RequireValues(influences);
        foreach (var (_, unknown) in seen.Where(unknown => relative && inputs[unknown.Index] == 0))
            throw new InputException(
                $"'{unknown.Name}' is zero, so it has no relative change. Fix it, or use its own unit."
            );
        var system = new OdeSystem(model.Definition, means, [.. seen.Select(unknown => unknown.Index)]);
        var series = Simulator.Evaluate(system, means, inputs, times, job.Cancellation).Chunk(system.Blocks).ToList();
        double[][] columns =
        [
            .. seen.Select(
                (unknown, i) =>
                    series
                        .SelectMany(blocks => blocks[i + 1])
                        .Select(slope => relative ? slope * inputs[unknown.Index] : slope)
                        .ToArray()
            ),
        ];
        if (!columns.All(column => double.IsFinite(column.Sum(slope => slope * slope))))
            throw new InputException(
                "The sensitivities are not finite at these values. Look for a root or a logarithm of zero."
            );
        return new HessianSpectrum([.. seen.Select(unknown => unknown.Item.Name)], columns, job.Cancellation);
    }
}
