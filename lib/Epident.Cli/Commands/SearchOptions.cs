using System.CommandLine;
using Epident.Cluster;

namespace Epident.Cli.Commands;

/// <summary>The options of every command that fits.</summary>
internal static class SearchOptions
{
    private static readonly Dictionary<string, Loss> Losses = new()
    {
        ["likelihood"] = Epident.Loss.Likelihood,
        ["least-squares"] = Epident.Loss.LeastSquares,
        ["relative"] = Epident.Loss.Relative,
        ["log"] = Epident.Loss.Logarithmic,
        ["mape"] = Epident.Loss.Mape,
        ["log-growth"] = Epident.Loss.LogGrowth,
    };

    private static readonly Dictionary<string, Optimizer> Optimizers = new()
    {
        ["levenberg-marquardt"] = Epident.Optimizer.LevenbergMarquardt,
        ["nelder-mead"] = Epident.Optimizer.NelderMead,
        ["parzen"] = Epident.Optimizer.Parzen,
    };

    public static Argument<string?> DataFile { get; } =
        new("file")
        {
            Description = "A CSV file or an Excel workbook. A PEtab problem needs none.",
            Arity = ArgumentArity.ZeroOrOne,
        };

    public static Option<int> Starts { get; } =
        CommonOptions.Count("--starts", 32, "How many searches to run. The first starts from the model's values.");

    public static Option<string> Loss { get; } =
        new("--loss") { HelpName = string.Join('|', Losses.Keys), Description = "What to minimise." };

    public static Option<string> Optimizer { get; } =
        new("--optimizer") { HelpName = string.Join('|', Optimizers.Keys), Description = "How to search." };

    public static Option<double?> Seconds { get; } =
        CommonOptions.Number("--seconds", "N", "Give the best fit so far if the searches take longer than this.");

    private static Option<bool> IgnoreValues { get; } =
        new("--ignore-values") { Description = "Start from the bounds alone, and not from the model's values." };

    private static Option<bool> Increments { get; } =
        new("--increments")
        {
            Description = "The data are running totals: put the loss, and any noise, on their rises.",
        };

    public static Loss? ReadLoss(ParseResult parsed) =>
        parsed.GetValue(Loss) is { } name ? Choose(Loss, Losses, name) : null;

    public static Optimizer ReadOptimizer(ParseResult parsed) =>
        parsed.GetValue(Optimizer) is { } name ? Choose(Optimizer, Optimizers, name) : default;

    /// <summary>A command that starts by fitting a model to a file.</summary>
    public static Command NewFitCommand(string name, string description)
    {
        var command = new Command(name, description)
        {
            ModelOptions.File,
            DataFile,
            Starts,
            IgnoreValues,
            Loss,
            Increments,
            PriorOptions.Priors,
            Optimizer,
            ModelOptions.Set,
            ModelOptions.Inputs,
            CommonOptions.Seed,
            CommonOptions.Threads,
            CommonOptions.Json,
        };
        DataOptions.AddTo(command);
        return command;
    }

    public static FitRequest ReadFit(ParseResult parsed)
    {
        var (model, data) = ModelOptions.ReadWithData(parsed, parsed.GetValue(DataFile));
        var loss = PriorOptions.Apply(parsed, ReadLoss(parsed) ?? Epident.Loss.Likelihood);
        return new FitRequest(
            parsed.GetValue(IgnoreValues) ? model.WithoutValues() : model,
            data,
            parsed.GetValue(Increments) ? loss.OnIncrements() : loss,
            ReadOptimizer(parsed),
            parsed.GetValue(Starts),
            parsed.GetValue(CommonOptions.Seed)
        );
    }

    /// <summary>Says how the data were read as soon as that is known, since the method that follows may take long.</summary>
    public static FitResult Fit(FitRequest request, double? seconds = null)
    {
        var fit = request.Within(seconds ?? double.PositiveInfinity);
        Report.Note(fit.Data.Notes);
        return fit;
    }

    public static T Choose<T>(Option option, Dictionary<string, T> choices, string name) =>
        choices.TryGetValue(name.ToLowerInvariant(), out var choice)
            ? choice
            : throw new InputException($"{option.Name} cannot be '{name}'. {Spelling.Hint(name, choices.Keys)}");
}
