using Epident.Estimation;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Identifiability;

/// <summary>Makes data sets like a fit's own, around its fitted curve or around outbreaks at its estimates.</summary>
internal sealed class BootstrapData
{
    private const string Advice = "Give the bootstrap its noise, such as poisson or relative(0.1).";

    private readonly int[] missing;

    public BootstrapData(FitResult fit, BootstrapOptions options, CancellationToken cancellation)
    {
        bool onIncrements = options.NoiseOnIncrements ?? fit.Loss.IsOnIncrements;
        var problem = fit.Problem;
        var observables = problem.Objective.Observables;
        Estimates = [.. problem.Objective.Unknowns.Select(unknown => fit[unknown.Name])];
        var noisy = options.Noise is not { } noise
            ? FittedNoise.Of(fit, onIncrements, Advice, cancellation)
            : WithNoise(observables, Parse(noise, fit.Model));

        double[][] arguments = new NoiseArguments(problem.Model.Definition, noisy).At(
            problem.InputsAt(Estimates),
            problem.Data.Times,
            cancellation
        );

        // As in a loss on increments, the first value is a rise from zero.
        double[]? firstTotals = onIncrements ? new double[noisy.Length] : null;
        if (options.Chance.IsOn)
        {
            Source = new OutbreakData(fit.Model, noisy, problem.Data.Times, options.Chance, options.Seed, cancellation)
            {
                FirstTotals = firstTotals is null ? null : _ => firstTotals,
            };
        }
        else
        {
            double[][] means = [.. observables.Select(observable => Means(fit, observable.Name))];
            Source = new NoiseSource(noisy, problem.Data.Times, means, arguments, options.Seed, firstTotals);
        }

        missing =
        [
            .. Enumerable
                .Range(0, problem.Objective.DataCount)
                .Where(cell => double.IsNaN(problem.Series[cell % noisy.Length][cell / noisy.Length])),
        ];
        string InWords(Observable observable, double[] values)
        {
            string argument = values.Distinct().Count() == 1 ? Words.Number(values[0]) : "…";
            return observable.Noise.Argument() is null
                ? observable.Noise.Word()
                : $"{observable.Noise.Word()}({argument})";
        }

        Description =
            $"{string.Join(" and ", noisy.Zip(arguments, InWords).Distinct())} noise{(onIncrements ? " on the increments" : "")}";
    }

    public DataSource Source { get; }

    public double[] Estimates { get; }

    public string Description { get; }

    /// <summary>Fills a row of vectors for each time, with a replicate in each lane from <paramref name="first"/> on.</summary>
    public unsafe void Fill(double* data, long first)
    {
        Source.Fill(data, first);
        foreach (int cell in missing)
            Lanes.Fill(data, cell, double.NaN);
    }

    private static Observable[] WithNoise(IEnumerable<Observable> observables, Observable chosen) =>
        [.. observables.Select(one => one with { Noise = chosen.Noise, NoiseArgument = chosen.NoiseArgument })];

    // A blank cell stays blank, so where the model has no value there, the one before it will do.
    private static double[] Means(FitResult fit, string observable)
    {
        double[] means = [.. fit.Fitted[observable]];
        var data = fit.Data[observable];
        for (int row = 0; row < means.Length; row++)
        {
            if (double.IsNaN(data[row]) && !(means[row] >= 0 && double.IsFinite(means[row])))
                means[row] = row > 0 ? means[row - 1] : 0;
        }

        return means;
    }

    private static Observable Parse(string noise, Model model)
    {
        string advice =
            "Write normal(sd), relative(sd), lognormal(sd), poisson or negbin(k), with a number in the brackets.";
        try
        {
            // Any state will do to hang the noise on.
            var parsed = Model.Edited(
                ObservableEdits.Observe(model, [$"{model.States[0]} ~ {noise.ReplaceLineEndings(" ")}"])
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
}
