using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>Which derivatives of a loss are wanted.</summary>
internal enum Curvature
{
    /// <summary>The value alone, which needs no sensitivities.</summary>
    None,

    /// <summary>The gradient, and information good enough to search with.</summary>
    ForSearch,

    /// <summary>The gradient, and the expected Fisher information.</summary>
    Exact,
}

/// <summary>
/// A loss as a compiled function of the unknowns. It sums into a value, a gradient, and the lower triangle of an
/// information matrix, row by row.
/// </summary>
internal sealed class Objective
{
    private readonly List<string> writtenPriors;

    public Objective(
        Model model,
        IReadOnlyList<Observable> observables,
        IReadOnlyList<double> times,
        Loss loss,
        Curvature curvature,
        bool hasMissing = false,
        IReadOnlyDictionary<string, double>? sizes = null
    )
    {
        var definition = model.Definition;

        Observables = observables;
        loss = loss.WithPriorsOf(definition);
        writtenPriors = [.. definition.Unknowns.Select(unknown => unknown.Name).Where(definition.Priors.ContainsKey)];
        Loss = observables.All(observable => observable.Noise == NoiseKind.None) ? loss.WithoutNoise() : loss;
        PriorSet.CheckNames(Loss, model);
        Expr[] outputs =
        [
            .. observables.Select(observable => observable.Mean),
            .. Loss.Kind == LossKind.Likelihood ? NoiseArguments.Of(observables) : [],
        ];
        var influences = new Variables(definition, outputs).Influences;

        Inputs = model.RequireValues(
            influences
                .Union(Traversal.Names(definition.Derived.Select(derived => derived.Value)))
                .Where(model.Scope.IsGiven)
        );
        Fitted =
        [
            .. Enumerable
                .Range(0, definition.Unknowns.Count)
                .Where(index =>
                    influences.Contains(definition.Unknowns[index].Name)
                    || Loss.Priors.ContainsKey(definition.Unknowns[index].Name)
                ),
        ];
        var fitted = Fitted.Select(index => definition.Unknowns[index]);
        Priors = new PriorSet(Loss, [.. fitted.Select(unknown => unknown with { Size = sizes?[unknown.Name] })]);
        Unseen = [.. definition.Unknowns.Select(unknown => unknown.Name).Where(name => !influences.Contains(name))];
        System = OdeSystem.Shared(definition, outputs, curvature == Curvature.None ? [] : Fitted);
        Schedule = new Schedule(times, System, Inputs);
        Kernels = new LossKernels(System, observables, Loss, curvature, hasMissing);
    }

    public IReadOnlyList<Observable> Observables { get; }

    public Loss Loss { get; }

    /// <summary>The model's values, with NaN for an unknown that has none.</summary>
    public double[] Inputs { get; }

    /// <summary>The positions among the inputs of the unknowns that the loss depends on.</summary>
    public int[] Fitted { get; }

    public IReadOnlyList<Unknown> Unknowns => Priors.Unknowns;

    public PriorSet Priors { get; }

    /// <summary>The unknowns that nothing observed depends on. They are not fitted, unless given a prior by name.</summary>
    public IReadOnlyList<string> Unseen { get; }

    public OdeSystem System { get; }

    public Schedule Schedule { get; }

    public LossKernels Kernels { get; }

    public int SumCount => Kernels.SumCount;

    public int DataCount => Schedule.Times.Length * Observables.Count;

    /// <summary>An unknown's position among those fitted, or −1.</summary>
    public int IndexOf(string unknown) => Unknowns.ToList().FindIndex(fitted => fitted.Name == unknown);

    /// <summary>Takes an unknown's slope, and its ties to the others, out of the sums, so that a search leaves it where it is.</summary>
    public static void Hold(int held, int size, Span<double> sums)
    {
        sums[1 + held] = 0;
        for (int other = 0; other < size; other++)
        {
            int row = Math.Max(held, other);
            sums[1 + size + (row * (row + 1) / 2) + Math.Min(held, other)] = other == held ? 1 : 0;
        }
    }

    /// <summary>What a user should know about this objective.</summary>
    public IEnumerable<string> Warnings()
    {
        if (writtenPriors.Count > 0 && !Loss.SkipsModelPriors)
            yield return Loss.IsLogDensity
                ? $"The model has a prior on {Words.List(writtenPriors)}, so estimates and intervals rest on that as well as on the data."
                : $"The model's prior on {Words.List(writtenPriors)} plays no part in a {Loss}.";
        if (Unseen.Count > 0)
            yield return $"Nothing observed depends on {string.Join(", ", Unseen)}, so the data say nothing about {(Unseen.Count == 1 ? "it" : "them")}.";
        foreach (
            var observable in Observables.Where(observable =>
                Loss.Kind == LossKind.Likelihood && observable.Noise == NoiseKind.None
            )
        )
            yield return $"'{observable.Name}' has no noise model while others do, so it counts as normal(1).";
    }
}
