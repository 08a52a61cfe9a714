using System.Runtime.CompilerServices;
using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// What must be solved to give some outputs and their derivatives. States that do not affect each other, as in separate regions,
/// fall into parts that are solved one after another, each with the sensitivities that it can have.
/// </summary>
internal sealed class OdeSystem
{
    /// <summary>A part's kernels take its frame, its components, their results and a direction.</summary>
    public const int ComponentBuffer = 1,
        ResultBuffer = 2,
        DirectionBuffer = 3;

    // A fit needs a system with sensitivities and one without, and its profiles may need two more.
    private const int MostKept = 4;

    private static readonly ConditionalWeakTable<ModelDefinition, List<(Expr[] Outputs, OdeSystem System)>> Kept = [];

    /// <param name="model">The model.</param>
    /// <param name="outputs">The expressions that will be read from the solution.</param>
    /// <param name="varied">The positions, among the model's inputs, of those to take derivatives by.</param>
    public OdeSystem(ModelDefinition model, IReadOnlyList<Expr> outputs, IReadOnlyList<int> varied)
    {
        Inputs = model.Inputs;
        PlaceOfInput = Inputs.Index().ToDictionary(input => input.Item, input => input.Index);
        Varied = [.. varied];
        Variables = new Variables(model, outputs);
        ReadForcings = [.. model.Forcings.Where(forcing => Variables.Read.Contains(forcing.Name))];
        var variedPlaces = Varied.Index().ToDictionary(input => input.Item, input => input.Index);
        Parts = [.. Split(model).Select(variables => new OdePart(model, variables, PlaceOfInput, variedPlaces))];
    }

    public IReadOnlyList<string> Inputs { get; }

    public IReadOnlyDictionary<string, int> PlaceOfInput { get; }

    public int[] Varied { get; }

    /// <summary>A value, and a derivative by each varied input.</summary>
    public int Blocks => Varied.Length + 1;

    public Variables Variables { get; }

    /// <summary>The forcings that the outputs read directly.</summary>
    public IReadOnlyList<Forcing> ReadForcings { get; }

    public IReadOnlyList<OdePart> Parts { get; }

    /// <summary>As the constructor, but a model that is fitted to one data set after another gets the same system each time.</summary>
    public static OdeSystem Shared(ModelDefinition model, Expr[] outputs, int[] varied)
    {
        var kept = Kept.GetOrCreateValue(model);
        lock (kept)
        {
            foreach (var entry in kept)
            {
                if (entry.Outputs.SequenceEqual(outputs) && entry.System.Varied.SequenceEqual(varied))
                    return entry.System;
            }

            var system = new OdeSystem(model, outputs, varied);
            if (kept.Count == MostKept)
                kept.RemoveAt(0);
            kept.Add((outputs, system));
            return system;
        }
    }

    private IEnumerable<Variables> Split(ModelDefinition model)
    {
        var (parts, homes) = ConnectedParts.Of(model, Variables.States, Variables.CounterTerms);
        var homeOfCounted = Variables.Counted.Zip(homes).ToDictionary();
        var increases = Variables.Increases.ToLookup(increase => homeOfCounted[increase[0]]);
        var graph = new ExpressionGraph();
        foreach (var (part, states) in parts.Index())
        {
            var shown = states.Select(state => state.Name).Where(Variables.Read.Contains).Select(graph.Symbol);
            yield return new Variables(model, [.. shown, .. increases[part]], states);
        }

        // What grows by a rate with no state in it.
        if (increases.Contains(-1))
            yield return new Variables(model, [.. increases[-1]], []);
    }
}
