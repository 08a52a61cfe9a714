using System.Diagnostics.CodeAnalysis;
using Epident.Estimation;
using Epident.Identifiability;
using Epident.Models;

namespace Epident;

/// <summary>Runs every method on one model, reconciles their answers, and works out what to do next.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their second, required, parameter.")]
public static class Checking
{
    internal const double UsualNoise = 0.1;

    /// <summary>Fits the data, and asks whether the estimates can be trusted.</summary>
    /// <param name="model">The model.</param>
    /// <param name="data">A series for at least one observable.</param>
    /// <param name="options">The precision wanted, and the time allowed.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static CheckReport Check(
        this Model model,
        Observations data,
        CheckOptions? options = null,
        RunControl? control = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        (options ??= new()).Validate(model);
        (model, var remarks) = WithoutPriors(model);
        var problem = new FitProblem(WithNoise(model, options.Noise), data, Loss.Likelihood, Curvature.None);
        RequireUnknowns(problem.Objective);

        // A series that the file lacks must not count in the structural question.
        var observed = Model.Edited(ObservableEdits.Keep(problem.Model, problem.Data.Names));
        var lacking = problem.Data.Warnings.Except(problem.Data.Doubts);
        return new CheckReport(Evidence.FromData(observed, data, options, control), lacking.Concat(remarks));
    }

    /// <summary>Asks whether data that are still to be collected would determine the unknowns, if the model's values are the truth.</summary>
    /// <param name="model">The model, with a value for each unknown.</param>
    /// <param name="times">When it would be observed.</param>
    /// <param name="options">The precision wanted, the noise, and the time allowed.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static CheckReport Check(
        this Model model,
        IReadOnlyList<double> times,
        CheckOptions? options = null,
        RunControl? control = null
    )
    {
        (options ??= new()).Validate(model);
        (model, var remarks) = WithoutPriors(model);
        bool noiseless = options.Noise is null && !model.HasNoise;
        model = WithNoise(model, noiseless ? UsualNoise : options.Noise);
        var objective = new Objective(model, model.RequireObservables(), times, Loss.Likelihood, Curvature.None);
        RequireUnknowns(objective);
        model.RequireValues(objective.Unknowns.Select(unknown => unknown.Name));
        if (options.Chance.IsOn)
            RequireChain(model, times, control);
        return new CheckReport(
            Evidence.FromPlan(model, times, options, control),
            noiseless ? ["The model has no noise, so errors of 10% of each value are assumed.", .. remarks] : remarks
        );
    }

    // A narrow prior would pass for information in the data.
    private static (Model Model, string[] Remarks) WithoutPriors(Model model) =>
        model.Definition.Priors.Count == 0
            ? (model, [])
            : (
                Model.Edited(ModelEdits.DropPriors(model)),
                ["The check asks what the data alone can tell, so it leaves out the model's priors."]
            );

    private static Model WithNoise(Model model, double? noise) =>
        noise is { } level
            ? Model.Edited(ObservableEdits.SetNoise(model, _ => $"relative({ExpressionText.Number(level)})"))
            : model;

    // Otherwise the report would answer the question without chance, which was not asked.
    private static void RequireChain(Model model, IReadOnlyList<double> times, RunControl? control) =>
        _ = OutbreakChain.Of(model, [], times[^1], control?.Cancellation ?? default);

    private static void RequireUnknowns(Objective objective)
    {
        if (objective.Fitted.Length == 0)
            throw new InputException(
                "Nothing observed depends on an unknown, so there is nothing to check. Declare one with param."
            );
    }
}
