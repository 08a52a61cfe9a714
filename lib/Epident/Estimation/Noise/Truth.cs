using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>A model at its own values, observed at some times: what synthetic data are made from.</summary>
internal sealed class Truth
{
    private readonly Func<double[]> atStart;
    private readonly Func<double[][]> arguments;

    /// <param name="model">The model.</param>
    /// <param name="times">When it is observed.</param>
    /// <param name="noise">A relative noise level to use in place of the model's own noise.</param>
    /// <param name="cancellation">Stops the solve.</param>
    public Truth(Model model, IReadOnlyList<double> times, double? noise, CancellationToken cancellation)
    {
        if (noise is { } level && !(level >= 0 && double.IsFinite(level)))
            throw new InputException(
                $"The noise level must be zero or more, such as 0.1 for 10%, not {ExpressionText.Number(level)}."
            );
        Model = model;
        Times = Epident.Times.Checked(times);
        Reported = ReportTimes.Like(times, Times);
        Observables =
        [
            .. model
                .RequireObservables()
                .Select(observable =>
                    noise is { } sd
                        ? observable with
                        {
                            Noise = NoiseKind.Relative,
                            NoiseArgument = new ExpressionGraph().Constant(sd),
                        }
                        : observable
                ),
        ];
        Expr[] means = [.. Observables.Select(observable => observable.Mean)];
        var system = new OdeSystem(model.Definition, means, []);
        Inputs = model.RequireValues(
            system.Variables.Influences.Union(model.Definition.Influences(NoiseArguments.Of(Observables)))
        );
        Means = Simulator.Evaluate(system, means, Inputs, Reported, cancellation);
        arguments = () => new NoiseArguments(model.Definition, Observables).At(Inputs, Reported, cancellation);
        atStart = () => [.. Simulator.Evaluate(system, means, Inputs, [0], cancellation).Select(series => series[0])];
    }

    public Model Model { get; }

    public double[] Times { get; }

    /// <summary>The same times, with the windows that their counts cover if they came from data.</summary>
    public IReadOnlyList<double> Reported { get; }

    public IReadOnlyList<Observable> Observables { get; }

    public double[] Inputs { get; }

    public double[][] Means { get; }

    /// <summary>Data with this noise, around the smooth curve or around an outbreak of their own.</summary>
    public DataSource Source(Chance chance, long seed, bool onIncrements, CancellationToken cancellation)
    {
        if (!chance.IsOn)
            return Noise(seed, onIncrements);
        return new OutbreakData(Model, Observables, Reported, chance, seed, cancellation)
        {
            FirstTotals = onIncrements ? atZero => atZero : null,
        };
    }

    public NoiseSource Noise(long seed, bool onIncrements)
    {
        if (Observables.All(observable => observable.Noise == NoiseKind.None))
            throw new InputException(
                $"The model has no noise. Give a relative noise level, such as 0.1, or add one to the text: observe {Observables[0].Name} = … ~ poisson."
            );
        return new NoiseSource(Observables, Times, Means, arguments(), seed, onIncrements ? atStart() : null);
    }
}
