namespace Epident.Models;

/// <summary>Gives a model with an <c>infected</c> line its R0, or checks the one that it has.</summary>
internal sealed class ReproductionNumber
{
    // An R0 this near to 1 goes with a growth rate that is too small to tell the sign of.
    private const double NearOne = 2e-3;

    // An R0 in the text may leave out a small rate, such as that of births.
    private const double FairDifference = 0.01;

    private readonly ModelDefinition model;
    private readonly NextGeneration generation;
    private readonly Dictionary<string, double> values;
    private readonly Expr radius;

    private ReproductionNumber(ModelDefinition model)
    {
        this.model = model;
        values = model
            .Inputs.Zip(model.InputValues())
            .Concat(model.Forcings.Select(forcing => (forcing.Name, forcing.From(0).Value)))
            .ToDictionary();
        generation = Analyse(model);
        var infinity = generation.Formula.Graph.Constant(double.PositiveInfinity);
        radius = generation.Conditions.Aggregate(generation.Formula, (finite, condition) =>
            condition.IfPositive(finite, infinity)
        );
    }

    /// <param name="model">The model.</param>
    /// <param name="line">Its first <c>infected</c>.</param>
    /// <param name="isEdit">Whether its values were set by a program such as a fit, which an R0 without meaning must not stop.</param>
    /// <param name="warnings">Where doubts go.</param>
    public static ModelDefinition AddTo(ModelDefinition model, Token line, bool isEdit, List<string> warnings)
    {
        var graph = model.States[0].Rate.Graph;
        List<DerivedQuantity> numbers = [];
        foreach (var part in Outbreaks.Of(model))
        {
            string name = part.Name(Names.R0);
            try
            {
                var number = new ReproductionNumber(part.Model);
                warnings.AddRange(
                    number.Doubts(number.CheckedValue()).Select(doubt => name + doubt[Names.R0.Length..])
                );
                numbers.Add(number.AsDerived(name));
            }
            catch (NoR0Exception refusal) when (isEdit)
            {
                warnings.Add($"{name} has no value here: {refusal.Message}");
                numbers.Add(new DerivedQuantity(name, graph.Constant(double.NaN)));
            }
            catch (NoR0Exception refusal)
            {
                throw line.Error(refusal.Message);
            }
        }

        var whole = new DerivedQuantity(Names.R0, Outbreaks.Largest(numbers.Select(number => number.Value)))
        {
            Formula = Outbreaks.Largest(numbers.Select(number => number.Formula)),
        };
        return WithR0(
            model,
            numbers.Count == 1 ? numbers : [whole, .. numbers.Where(number => number.Name != Names.R0)],
            line
        );
    }

    /// <summary>A warning, if the text's own R0 is not the next-generation matrix's.</summary>
    public static string? CheckOwn(ModelDefinition model)
    {
        var owns = model
            .Derived.Where(derived => Names.Stem(derived.Name) == Names.R0)
            .ToDictionary(derived => derived.Name);
        if (owns.Count == 0)
            return "The model uses the name R0 already, so the infected line adds nothing. Rename it to get R0 from the next-generation matrix.";
        try
        {
            var parts = owns.ContainsKey(Names.R0) ? [new Outbreak(model, [])] : Outbreaks.Of(model);
            foreach (var part in parts.Where(part => owns.ContainsKey(part.Name(Names.R0))))
            {
                var number = new ReproductionNumber(
                    part.Model with
                    {
                        Unknowns = model.Unknowns,
                        Knowns = model.Knowns,
                    }
                );
                number.CheckedValue();
                if (number.Compare(owns[part.Name(Names.R0)].Value) is { } difference)
                    return difference;
            }

            return null;
        }
        catch (NoR0Exception refusal)
        {
            return $"The R0 in the text could not be checked: {refusal.Message}";
        }
    }

    // A constant of zero can stop all infection or all recovery. The general formula then gives 0 or infinity.
    private static NextGeneration Analyse(ModelDefinition model)
    {
        try
        {
            return new NextGeneration(model, new Facts(model));
        }
        catch (NoR0Exception) when (InGeneral(model) is { } general)
        {
            return general;
        }
    }

    private static NextGeneration? InGeneral(ModelDefinition model)
    {
        // Exponents keep their values, since there is no slope without them.
        var powers = Traversal.PostOrder(model.Flows.Select(flow => flow.Rate)).Where(node => node.Op == Op.Power);
        var freed = model
            .Knowns.Select(known => known.Name)
            .Except(Traversal.Names(powers.Select(power => power[1])))
            .ToList();
        try
        {
            return freed.Count == 0 ? null : new NextGeneration(model, new Facts(model, freed));
        }
        catch (NoR0Exception)
        {
            return null;
        }
    }

    private static ModelDefinition WithR0(ModelDefinition model, List<DerivedQuantity> numbers, Token line)
    {
        var byName = numbers.ToDictionary(number => number.Name);
        DerivedQuantity? Find(string name) =>
            Names.Stem(name) != Names.R0
                ? null
                : byName.GetValueOrDefault(name)
                    ?? throw line.Error(
                        $"there is no {name}. Only members that do not affect each other have an R0 of their own."
                    );
        var graph = numbers[0].Value.Graph;
        var others = model.Derived.Select(derived => new DerivedQuantity(
            derived.Name,
            graph.Replace(derived.Value, name => Find(name)?.Value)
        )
        {
            Formula = graph.Replace(derived.Value, name => Find(name)?.Formula),
        });
        return model with { Derived = [.. numbers, .. others] };
    }

    // A derived quantity is a function of the unknowns alone, so each input takes the value that it starts with.
    private DerivedQuantity AsDerived(string name)
    {
        var graph = radius.Graph;
        var forcings = model.Forcings.Select(forcing => forcing.Name).ToHashSet();
        Expr AtStart(Expr root) =>
            forcings.Count == 0
                ? root
                : graph.Replace(root, symbol => forcings.Contains(symbol) ? graph.Constant(values[symbol]) : null);
        return new DerivedQuantity(name, AtStart(radius))
        {
            Formula = AtStart(generation.Formula),
            InPrint = generation.Formula,
        };
    }

    private double ValueOf(Expr expr) => expr.Evaluate(name => values[name]);

    /// <summary>R0 at the model's values, if it agrees with the growth rate there. NaN if a value is missing.</summary>
    private double CheckedValue()
    {
        double r0 = ValueOf(radius);
        if (!(Math.Abs(r0 - 1) > NearOne))
            return r0;
        var jacobian = generation.Jacobian;
        double[] slopes = Evaluation.Evaluate([.. jacobian.SelectMany(row => row)], name => values[name]);
        int growth = GrowthRate.SignOf([.. slopes.Chunk(jacobian.Length)]);
        if (growth != 0 && (growth > 0) != (r0 > 1))
            throw new NoR0Exception(
                $"the next-generation matrix gives {Words.Number(r0)}, yet a few infected would {(growth > 0 ? "grow in number" : "die out")} at these values. Look for a rate that is negative, or write R0 with derive instead."
            );
        return r0;
    }

    private IEnumerable<string> Doubts(double r0)
    {
        // Until its inputs have values, nothing can be said of a model's start.
        if (model.Forcings.Any(forcing => !forcing.HasValues))
            yield break;

        var healthy = generation.DiseaseFree;
        if (healthy.Unsettled.Count > 0)
            yield return $"R0 is computed for the initial population of {Words.List(healthy.Unsettled)}, because no equilibrium with anyone susceptible was found for the equations without disease.";
        if (healthy.Surprising.Count > 0)
            yield return $"R0 is computed with {Words.List(healthy.Surprising)} at the equilibrium without disease, which is not the initial value. For R0 at the start, write it with derive.";
        foreach (var (name, value) in healthy.Values.Where(entry => ValueOf(entry.Value) < 0))
            yield return $"R0 is computed where {name} = {Words.Number(ValueOf(value))}, which is its value without disease. Check that it may be negative.";
        if (r0 < 0)
            yield return "R0 is negative at these values, so some rate of infection is. Check the values and their bounds.";
        else if (double.IsNaN(r0) && Traversal.Names(radius).All(name => !double.IsNaN(values[name])))
            yield return "R0 is not a number at these values. Look for 0/0, or a root or logarithm of a negative.";
        else if (generation.Formula.IsZero)
            yield return "R0 is 0: while the infected are few, no chain of infection runs through them. More of them may still start an outbreak.";
        else if (generation.Conditions.Exists(condition => ValueOf(condition) <= 0))
            yield return "R0 is infinite at these values: the infection multiplies without infecting anyone susceptible, as by births or in a reservoir. To count that as new infections, write R0 with derive.";
    }

    private string? Compare(Expr own)
    {
        if (new Facts(model).AreEqual(own, radius))
            return null;

        // Unknowns without a value take unequal ones inside their bounds.
        foreach (var (index, name) in model.Inputs.Index().Where(input => double.IsNaN(values[input.Item])))
        {
            var unknown = model.Unknowns.ElementAtOrDefault(index);
            double upper = unknown?.Upper ?? double.PositiveInfinity;
            double lower = Math.Max(unknown?.Lower ?? 0, Math.Min(upper - 1, 0));
            values[name] = lower + (Math.Min(upper - lower, 1) / Math.Sqrt(index + 2));
        }

        double ratio = ValueOf(own) / ValueOf(radius);
        return Math.Abs(ratio - 1) > FairDifference
            ? $"The R0 in the text is used, but it is {Words.Number(ratio, 3)} times the one from the next-generation matrix."
            : null;
    }
}
