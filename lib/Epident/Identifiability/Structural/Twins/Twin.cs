using Epident.Solvers;

namespace Epident;

/// <summary>One set of values for a model's unknowns, compared with the set that it was found from.</summary>
public sealed class Twin
{
    // Ten times the solver's own error.
    internal const double Agreement = 1e-5;

    private readonly Model model;
    private readonly double[] inputs;

    internal Twin(
        Model model,
        double[] inputs,
        IReadOnlyDictionary<string, double> values,
        double mismatch,
        IReadOnlyList<string> problems
    ) => (this.model, this.inputs, Values, Mismatch, Problems) = (model, inputs, values, mismatch, problems);

    /// <summary>The unknowns and derived quantities, ready for <c>model.With</c>.</summary>
    public IReadOnlyDictionary<string, double> Values { get; }

    /// <summary>
    /// The largest simulated difference in any observable, as a share of its peak. Infinite if the simulation failed.
    /// </summary>
    public double Mismatch { get; }

    /// <summary>Whether simulation gave the same data, to 1e-5.</summary>
    public bool Confirmed => Mismatch <= Agreement;

    /// <summary>Each value that is negative or out of bounds, in words. Empty if the set is a possible one.</summary>
    public IReadOnlyList<string> Problems { get; }

    /// <summary>The value of an unknown or a derived quantity.</summary>
    public double this[string name] => Values.Named(name, "unknown or derived quantity with a value called");

    /// <summary>The states and observables at these values, even if they are out of bounds.</summary>
    /// <exception cref="SolveException">The equations have no solution that far.</exception>
    public Simulation Simulate(IReadOnlyList<double> times, RunControl? control = null)
    {
        using var job = new Job("Simulating", 1, control);
        var needed = model.Definition.Influences(Simulator.Columns(model.Definition).Values);
        model.RequireValues(
            model.Definition.Inputs.Where((name, i) => double.IsNaN(inputs[i]) && needed.Contains(name))
        );
        return Simulator.Run(model.Definition, inputs, times, job.Cancellation);
    }

    /// <summary>One state or observable, which needs values only for what can change it.</summary>
    internal double[] Curve(string name, IReadOnlyList<double> times)
    {
        Models.Expr[] series = [Simulator.Columns(model.Definition).Named(name, "state or observable")];
        var needed = model.Definition.Influences(series);
        model.RequireValues(
            model.Definition.Inputs.Where((input, i) => double.IsNaN(inputs[i]) && needed.Contains(input))
        );
        return Simulator.Evaluate(new OdeSystem(model.Definition, series, []), series, inputs, times, default)[0];
    }
}
