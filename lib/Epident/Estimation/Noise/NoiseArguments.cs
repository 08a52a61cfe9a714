using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>Works out the argument of each observable's noise at each time. One that has none gets 1.</summary>
internal sealed class NoiseArguments
{
    private readonly IReadOnlyList<Observable> observables;
    private readonly Dictionary<string, int> places;
    private readonly List<Expr> changing;
    private readonly OdeSystem? system;

    public NoiseArguments(ModelDefinition model, IReadOnlyList<Observable> observables)
    {
        this.observables = observables;
        places = model.Inputs.Index().ToDictionary(input => input.Item, input => input.Index);
        changing = [.. Of(observables).Where(argument => !Traversal.Names(argument).All(places.ContainsKey))];
        system = changing.Count == 0 ? null : new OdeSystem(model, changing, []);
    }

    public static IEnumerable<Expr> Of(IEnumerable<Observable> observables) =>
        observables.Select(observable => observable.NoiseArgument).OfType<Expr>().Distinct();

    /// <summary>By observable and time.</summary>
    public double[][] At(double[] inputs, IReadOnlyList<double> times, CancellationToken cancellation)
    {
        var solved = changing
            .Zip(system is null ? [] : Simulator.Evaluate(system, changing, inputs, times, cancellation))
            .ToDictionary();
        double[] Series(Expr? argument)
        {
            if (argument is not null && solved.TryGetValue(argument, out double[]? series))
                return series;
            return [.. Enumerable.Repeat(argument?.Evaluate(name => inputs[places[name]]) ?? 1, times.Count)];
        }

        return [.. observables.Select(observable => Series(observable.NoiseArgument))];
    }
}
