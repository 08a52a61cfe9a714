using System.Globalization;
using Epident.Estimation;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Identifiability;

/// <summary>Makes data sets like a fit's own, around its fitted curve.</summary>
internal sealed class BootstrapData
{
    private readonly NoiseSource source;
    private readonly int[] missing;

    public BootstrapData(FitResult fit, string? noise, bool onIncrements, long seed, CancellationToken cancellation)
    {
        var problem = fit.Problem;
        var observables = problem.Objective.Observables;
        Estimates = [.. problem.Objective.Unknowns.Select(unknown => fit[unknown.Name])];
        var chosen =
            noise is not null ? Parse(noise, fit.Model)
            : HasOwnNoise(fit) ? null
            : FromResiduals(fit, onIncrements, cancellation);
        Observable[] noisy =
        [
            .. observables.Select(observable =>
                chosen is not null ? observable with { Noise = chosen.Noise, NoiseArgument = chosen.NoiseArgument }
                : observable.Noise == NoiseKind.None ? observable with { Noise = NoiseKind.Normal }
                : observable
            ),
        ];

        // As in a loss on increments, the first value is a rise from zero.
        source = new NoiseSource(
            noisy,
            problem.Data.Times,
            [.. observables.Select(observable => fit.Fitted[observable.Name].ToArray())],
            name => fit.Model[name],
            seed,
            onIncrements ? new double[noisy.Length] : null
        );
        missing =
        [
            .. Enumerable
                .Range(0, problem.Objective.DataCount)
                .Where(cell => double.IsNaN(problem.Series[cell % noisy.Length][cell / noisy.Length])),
        ];
        string InWords(Observable observable) =>
            observable.Noise.Word()
            + (
                observable.Noise == NoiseKind.Poisson
                    ? ""
                    : $"({(observable.NoiseArgument?.Evaluate(name => fit.Model[name]) ?? 1).ToString("G4", CultureInfo.InvariantCulture)})"
            );
        Description =
            $"{string.Join(" and ", noisy.Select(InWords).Distinct())} noise{(onIncrements ? " on the increments" : "")}";
    }

    public double[] Estimates { get; }

    public string Description { get; }

    /// <summary>Fills a row of vectors for each time, with a replicate in each lane from <paramref name="first"/> on.</summary>
    public unsafe void Fill(double* data, long first)
    {
        source.Fill(data, first);
        foreach (int cell in missing)
            Lanes.Fill(data, cell, double.NaN);
    }

    // A sum of squares does not estimate the noise's argument, so the model's value for it would be a mere guess.
    private static bool HasOwnNoise(FitResult fit) =>
        fit.Loss.Kind == LossKind.Likelihood
        || fit.Problem.Objective.Observables.All(observable =>
            observable.Noise != NoiseKind.None
            && (
                observable.NoiseArgument is not { } argument
                || !Traversal.Names(argument).Any(fit.Problem.Objective.Unseen.Contains)
            )
        );

    private static Observable Parse(string noise, Model model)
    {
        string advice =
            "Write normal(sd), relative(sd), lognormal(sd), poisson or negbin(k), with a number in the brackets.";
        try
        {
            // Any state will do to hang the noise on.
            var parsed = Model.Parse(
                ModelEdits.Observe(model, [$"{model.States[0]} ~ {noise.ReplaceLineEndings(" ")}"])
            );
            return !parsed
                .Unknowns.ExceptBy(model.Unknowns.Select(unknown => unknown.Name), unknown => unknown.Name)
                .Any()
                ? parsed.Definition.Observables[0]
                : throw new InputException($"The noise '{noise}' uses a name that the model lacks. {advice}");
        }
        catch (ModelException)
        {
            throw new InputException($"'{noise}' is not a noise model. {advice}");
        }
    }

    private Observable FromResiduals(FitResult fit, bool onIncrements, CancellationToken cancellation)
    {
        if (fit.Loss.Kind == LossKind.LogGrowth || onIncrements != fit.Loss.IsOnIncrements)
            throw new InputException(
                $"The residuals of the {fit.Loss} do not say how noisy the {(onIncrements ? "increments" : "levels")} are. Give the bootstrap its noise, such as poisson."
            );
        var errors = fit.Problem.Errors(Estimates, cancellation);
        if (errors.Count <= Estimates.Length)
            throw new InputException(
                $"{errors.Count} data points and {Estimates.Length} unknowns leave no residuals to measure the noise by. Give the bootstrap its noise, such as relative(0.1)."
            );
        var sd = new ExpressionGraph().Constant(
            Math.Sqrt(errors.Sum(error => error.Size * error.Size) / (errors.Count - Estimates.Length))
        );
        return fit.Problem.Objective.Observables[0] with
        {
            Noise = fit.Loss.Kind switch
            {
                LossKind.Squares => NoiseKind.Normal,
                LossKind.Logarithmic => NoiseKind.LogNormal,
                _ => NoiseKind.Relative,
            },
            NoiseArgument = sd,
        };
    }
}
