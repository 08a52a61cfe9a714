using Epident.Models;

namespace Epident.Import;

/// <summary>A stretch of an experiment, and the values that are set as it begins. Pre-equilibration begins at −∞.</summary>
internal sealed record Stage(double Time, IReadOnlyDictionary<string, Expr> Changes);

/// <summary>One run of a model, through stages in the order of their times.</summary>
internal sealed record Experiment(string Name, IReadOnlyList<Stage> Stages)
{
    /// <summary>The model as it stands.</summary>
    public static Experiment Plain { get; } = new("default", [new(0, new Dictionary<string, Expr>())]);

    /// <summary>Whether a parameter that a stage leaves alone has the model's value, as in PEtab 1, and not the one before.</summary>
    public bool RestoresParameters { get; init; }

    /// <summary>Whether its measurements are at time ∞, which t = 0 then stands for.</summary>
    public bool IsAtRest { get; init; }

    public bool StartsSteady => double.IsNegativeInfinity(Stages[0].Time);

    /// <summary>The time in the files that becomes t = 0.</summary>
    public double Start => Stages.Select(stage => stage.Time).FirstOrDefault(double.IsFinite);
}

/// <summary>One observable in one experiment, with at most one value at a time. Replicates count from 1.</summary>
internal sealed record MeasuredSeries(string Observable, Experiment Experiment, int Replicate, Expr Mean)
{
    public NoiseKind Noise { get; init; }

    public Expr? Spread { get; init; }

    public double[] Times { get; init; } = [];

    public double[] Values { get; init; } = [];

    /// <summary>The symbols in its formulas that have a number for each time.</summary>
    public IReadOnlyDictionary<string, double[]> Inputs { get; init; } = new Dictionary<string, double[]>();
}
