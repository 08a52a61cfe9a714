using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Uses up each scaling by setting one unknown to 1, which is chosen to leave the plainest new unknowns.
/// </summary>
internal sealed class ScalingRepair
{
    private const int MostChoices = 500;

    private readonly Budget budget;
    private readonly Model model;
    private readonly HashSet<string> inRates;
    private readonly HashSet<string> inOutputs;
    private readonly bool dividesByKnown;

    // A graph keeps the order in which it first saw a product's factors, so the definitions have one of their own.
    private readonly ExpressionGraph graph = new();
    private readonly Dictionary<string, ulong> exponents;

    // At random values of the unknown exponents, and then with each of them greater by one.
    private readonly Scalings scalings;
    private readonly List<Scalings> shifted;

    public ScalingRepair(Model model, ExactExpressions expressions, Budget budget)
    {
        (this.model, this.budget) = (model, budget);
        var rates = model.Definition.States.Select(state => state.Rate).ToList();
        inRates = [.. Traversal.Names(rates)];
        inOutputs = [.. Traversal.Names(expressions.Outputs)];
        bool IsKnown(Expr node) => node.Op == Op.Symbol && model.Scope.IsKnown(node.Name);
        dividesByKnown = Traversal.PostOrder(rates).Exists(node => node.Op == Op.Divide && IsKnown(node[1]));

        var random = new Random(0);
        exponents = Scalings.Exponents(expressions).ToDictionary(name => name, _ => Zp.Draw(random, 1)[0]);
        scalings = new(expressions, exponents, random, budget);
        Dictionary<string, ulong> Greater(string name) => new(exponents) { [name] = Zp.Add(exponents[name], 1) };
        shifted = [.. exponents.Keys.Select(name => new Scalings(expressions, Greater(name), random, budget))];
    }

    public RepairPlan Plan()
    {
        bool Moves(int unknown) => scalings.Drift(unknown).Any(power => power != 0);
        int[] movable =
        [
            .. Enumerable.Range(0, scalings.UnknownCount).Where(Moves).OrderBy(Reluctance).ThenByDescending(IsShare),
        ];
        var choices = Subsets.OfSize(movable, Rank(movable), chosen => Rank(chosen) == chosen.Length);
        if (
            choices.Take(MostChoices).Select(Holding).OfType<Choice>().MinBy(Untidiness)
            is not { Held.Length: > 0 } best
        )
            return RepairPlan.Nothing;

        var names = new NewNames(model);
        List<Replacement> replacements = [];
        List<(string, string)> states = [];
        foreach (var (i, factors) in best.Factors)
        {
            string old = scalings.Names[i];
            var definition = Product([.. factors, new(i, graph.One)]);
            string text = definition.ToString();
            if (i >= scalings.UnknownCount)
            {
                states.Add((old, text));
                continue;
            }

            // The initial value of a rescaled state keeps its name, as the state does. So does a member, which its
            // family's lines use.
            string name = Names.StateOf(old) is null && !Names.IsMember(old) ? names.For(text, $"{old}_scaled") : old;
            replacements.Add(new(old, name, definition, text));
        }

        var held = best.Held.ToDictionary(i => scalings.Names[i], _ => 1.0);
        return new(RepairMethod.Scaling, held, replacements) { States = states };
    }

    /// <summary>
    /// An initial value is the last thing to set to 1. Where rates divide by a known population, so is a name for one,
    /// since the states would no longer be in that population's units.
    /// </summary>
    private int Reluctance(int unknown)
    {
        string name = scalings.Names[unknown];
        if (Names.StateOf(name) is not null)
            return 2;
        return dividesByKnown && !inRates.Contains(name) && !inOutputs.Contains(name) ? 1 : 0;
    }

    /// <summary>Whether 1 is a natural value: the unknown is a share, or a factor in what is observed.</summary>
    private bool IsShare(int unknown) =>
        model.RequireUnknown(scalings.Names[unknown]).Upper == 1 || inOutputs.Contains(scalings.Names[unknown]);

    private (int Reluctance, int Roots, int Divisions, int Unnatural, int Factors) Untidiness(Choice choice)
    {
        bool IsParameter(int i) => i < scalings.UnknownCount && Names.StateOf(scalings.Names[i]) is null;
        var factors = choice.Factors.Where(entry => IsParameter(entry.Key)).SelectMany(entry => entry.Value).ToList();
        return (
            choice.Held.Sum(Reluctance),
            factors.Count(factor => factor.Power.Op != Op.Constant),
            factors.Count(factor => factor.Divides),
            choice.Held.Count(unknown => !IsShare(unknown)),
            factors.Count
        );
    }

    private int Rank(int[] unknowns)
    {
        var span = new ColumnSpan(scalings.Powers.Count, budget);
        return unknowns.Count(unknown => span.Extend(scalings.Drift(unknown)));
    }

    /// <summary>
    /// For each other name, the powers of the held unknowns that make a product which no scaling changes. Null if one
    /// is not simple.
    /// </summary>
    private Choice? Holding(int[] held)
    {
        var weights = scalings.Weights(held, budget);
        var shiftedWeights = shifted.ConvertAll(other => other.Weights(held, budget));
        OrderedDictionary<int, List<Factor>> factors = [];
        foreach (int i in Enumerable.Range(0, scalings.Names.Count).Except(held))
        {
            foreach (var (place, unknown) in held.Index().Where(entry => weights[i][entry.Index] != 0))
            {
                if (Power(weights[i][place], shiftedWeights.ConvertAll(other => other[i][place])) is not { } power)
                    return null;
                factors.TryAdd(i, []);
                factors[i].Add(new(unknown, power));
            }
        }

        return new(held, factors);
    }

    /// <summary>
    /// The opposite of a weight, as a linear function of the unknown exponents; null if it is none with short
    /// coefficients.
    /// </summary>
    private Expr? Power(ulong weight, List<ulong> shiftedWeights)
    {
        ulong[] slopes = [.. shiftedWeights.Select(other => Zp.Subtract(weight, other))];
        ulong constant = Zp.Negate(Zp.Add(weight, Zp.Dot(slopes, [.. exponents.Values])));
        var power = graph.Zero;
        foreach (
            var (residue, factor) in slopes
                .Prepend(constant)
                .Zip(exponents.Keys.Select(graph.Symbol).Prepend(graph.One))
        )
        {
            if (Samples.Recognise(residue) is not var (top, bottom))
                return null;
            var size = Math.Abs((double)top) * factor / graph.Constant((double)bottom);
            power = top.Sign < 0 ? power - size : power + size;
        }

        return power;
    }

    private Expr Product(IEnumerable<Factor> factors)
    {
        Expr Side(bool divides) =>
            factors
                .Where(factor => factor.Divides == divides)
                .OrderBy(factor => factor.Name)
                .Select(factor =>
                    graph.Apply(
                        Op.Power,
                        graph.Symbol(scalings.Names[factor.Name]),
                        divides ? -factor.Power : factor.Power
                    )
                )
                .Aggregate(graph.One, (product, next) => product * next);
        return Side(divides: false) / Side(divides: true);
    }

    /// <summary>A power of the name at this place among those of the scalings.</summary>
    private sealed record Factor(int Name, Expr Power)
    {
        public bool Divides => Power.Op == Op.Negate || Power.Value < 0;
    }

    private sealed record Choice(int[] Held, OrderedDictionary<int, List<Factor>> Factors);
}
