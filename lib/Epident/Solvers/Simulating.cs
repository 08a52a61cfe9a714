using Epident.Solvers;

namespace Epident;

/// <summary>Solves a model at its own values.</summary>
public static class Simulating
{
    /// <summary>The states and observables at these times, each right to about 1e-6 of its own size.</summary>
    /// <exception cref="SolveException">The equations have no solution that far.</exception>
    public static Simulation Simulate(this Model model, IReadOnlyList<double> times, RunControl? control = null)
    {
        using var job = new Job("Simulating", 1, control);
        return Simulator.Run(model.Definition, Inputs(model), times, job.Cancellation);
    }

    /// <summary>How each state and observable changes with each unknown, from the exact sensitivity equations.</summary>
    /// <exception cref="SolveException">The equations have no solution that far.</exception>
    public static SensitivityCurves Sensitivities(
        this Model model,
        IReadOnlyList<double> times,
        RunControl? control = null
    )
    {
        using var job = new Job("Sensitivities", 1, control);
        var columns = Simulator.Columns(model.Definition);
        var system = new OdeSystem(
            model.Definition,
            [.. columns.Values],
            [.. Enumerable.Range(0, model.Unknowns.Count)]
        );
        var curves = Simulator
            .Evaluate(system, [.. columns.Values], Inputs(model), times, job.Cancellation)
            .Chunk(system.Blocks)
            .Select(series => model.Unknowns.Select(unknown => unknown.Name).Zip(series.Skip(1)).ToDictionary());
        return new SensitivityCurves(model, [.. times], columns.Keys.Zip(curves).ToDictionary());
    }

    private static double[] Inputs(Model model) =>
        model.RequireValues(model.Definition.Influences(Simulator.Columns(model.Definition).Values));
}
