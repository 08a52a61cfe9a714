using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// A rational model with the same outputs as one with exponentials, logarithms, waves and powers. It has more states,
/// and more variables, which the model's own determine through <see cref="Ties"/>.
/// </summary>
internal sealed class Lifting
{
    private const int MostRefinements = 8;

    private readonly Dictionary<string, Expr> standIns = [];
    private readonly List<Tie> variableTies = [];
    private readonly TermStates terms;

    /// <exception cref="NotExactException">There is no such model, or a random value could not stand for a tie.</exception>
    public Lifting(ExactExpressions source)
    {
        Source = source;
        (terms, var steady, var states) = LiftStates(source);
        terms.RequireRootsToBeScaled();
        steady.IsClosed = true;

        HashSet<string> unknown = [.. source.Variables.Take(source.UnknownCount)];
        foreach (var tie in steady.Ties)
        {
            var plain = new Tie(tie.Kind, WithStandIns(tie.Argument), tie.Exponent);
            var names = Traversal.Names(plain.Argument).ToList();
            standIns[tie.Variable.Name] = names.Count == 0 ? Number(plain) : plain.Variable;
            if (names.Count > 0)
                variableTies.Add(plain);
            if (names.Exists(unknown.Contains))
                unknown.Add(plain.Variable.Name);
        }

        Ties = variableTies.FindAll(tie => unknown.Contains(tie.Variable.Name));
        InputStarts = terms.SmoothInputs.ConvertAll(Names.InitialValue);
        var constants = variableTies.Except(Ties).Select(tie => tie.Variable.Name);
        Expressions = source.With(
            [.. states.Select(state => new State(state.Name, WithStandIns(state.Rate), WithStandIns(state.Initial)))],
            [.. source.Outputs.Select(output => WithStandIns(terms.Lift(output)))],
            Ties.Select(tie => tie.Variable.Name),
            constants.Concat(InputStarts),
            [.. source.FreeInputs.Select(input => terms.SmoothInputs.Contains(input) ? $"{input}'" : input)]
        );
    }

    public ExactExpressions Source { get; }

    public ExactExpressions Expressions { get; }

    /// <summary>The ties that hold unknowns. The variable of each is an unknown of <see cref="Expressions"/>.</summary>
    public IReadOnlyList<Tie> Ties { get; }

    /// <summary>The constants that stand for the first values of inputs inside terms.</summary>
    public IReadOnlyList<string> InputStarts { get; }

    /// <summary>A function of the model's unknowns, in terms of the ties as far as they can express it.</summary>
    public Expr Lift(Expr quantity) => WithStandIns(terms.LiftWherePossible(quantity));

    /// <summary>The values of all the variables, from those of the model's own. An input starts at 1.</summary>
    public double[] Values(double[] own)
    {
        var values = Source.Variables.Zip(own).ToDictionary();
        foreach (var tie in variableTies)
            values[tie.Variable.Name] = tie.Formula.Evaluate(name => values.GetValueOrDefault(name, 1));
        return [.. Expressions.Variables.Select(name => values.GetValueOrDefault(name, 1))];
    }

    private static (TermStates, SteadyTerms, List<State>) LiftStates(ExactExpressions source)
    {
        var samples = new Samples(source);
        Dictionary<int, int> divisors = [];
        for (int tries = 0; tries < MostRefinements; tries++)
        {
            var steady = new SteadyTerms(source.Graph, samples, divisors);
            var terms = new TermStates(source, samples, steady);
            try
            {
                source.Formulas().ForEach(formula => terms.Lift(formula));
                return (terms, steady, terms.States());
            }
            catch (FinerTieException finer)
            {
                divisors[finer.Place] = divisors.GetValueOrDefault(finer.Place, 1) * finer.Divisor;
            }
        }

        throw new NotExactException(
            ExactExpressions.FirstIrrational(source.Formulas())!,
            "is one of too many related terms"
        );
    }

    // The nearest double is as unlikely to be special as a random value is.
    private Expr Number(Tie tie) =>
        tie.Formula.Evaluate(_ => 0) is var value
        && double.IsNormal(value)
        && !double.IsInteger(Math.Log2(Math.Abs(value)))
            ? Source.Graph.Constant(value)
            : throw new NotExactException(tie.Formula, "is too near 0, 1 or infinity to be written as a number");

    private Expr WithStandIns(Expr formula) => Source.Graph.Replace(formula, standIns.GetValueOrDefault);
}
