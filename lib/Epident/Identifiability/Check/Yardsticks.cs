using Epident.Estimation;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Identifiability;

/// <summary>
/// What each quantity's precision is a share of. For a rate or a count that is its own value. But a date, a phase or an
/// effect that may be zero is known no worse for lying near zero, and a date no better for lying far from it.
/// </summary>
internal sealed class Yardsticks
{
    // A value within this share of the size at which it would matter is as good as zero.
    private const double Negligible = 0.1;

    private readonly FitProblem problem;
    private readonly Dictionary<string, double> values;
    private readonly Dictionary<string, double> locations = [];
    private readonly Dictionary<string, double> floors = [];

    /// <param name="problem">The model and its data.</param>
    /// <param name="point">The values of the unknowns.</param>
    /// <param name="allowsZero">Whether the data allow an unknown to be zero.</param>
    /// <param name="cancellation">Stops the solve.</param>
    public Yardsticks(FitProblem problem, double[] point, Func<string, bool> allowsZero, CancellationToken cancellation)
    {
        this.problem = problem;
        var model = problem.Model.Definition;
        values = model.Inputs.Zip(problem.InputsAt(point)).ToDictionary();
        var found = new Locations(model, values, problem.Data.Times[^1] - problem.Data.Times[0]);
        var effects = new Lazy<double[]>(() => Effects(point, cancellation));
        foreach (var (i, unknown) in problem.Objective.Unknowns.Index())
        {
            bool changesSign = unknown.Lower < 0 && unknown.Upper > 0;
            if (found.Unit(unknown.Name) is { } unit)
                locations[unknown.Name] = unit;
            else if (changesSign || allowsZero(unknown.Name))
                floors[unknown.Name] = (changesSign ? 1 : Negligible) * Math.Min(unknown.Natural, effects.Value[i]);
        }
    }

    /// <summary>The size that counts as 100% for a quantity with this value.</summary>
    public double Of(string name, double value)
    {
        var graph = new ExpressionGraph();
        var formula = graph.Import([AskedExpression.Constant(name, problem.Model)])[0];
        var unknowns = Traversal.Names(formula).Where(other => problem.Objective.IndexOf(other) >= 0).ToList();
        double Carried(Dictionary<string, double> units) =>
            unknowns
                .Where(units.ContainsKey)
                .Sum(other => units[other] * Math.Abs(ValueOf(Derivatives.Partial(formula, graph.Symbol(other)))));

        double located = Carried(locations);
        if (located > 0 && unknowns.TrueForAll(locations.ContainsKey))
            return located;

        // A ratio has no floor from its denominator, whose nearness to zero is the very trouble.
        var terms = SignedTerms.Of(formula);
        bool isLinear = terms.Keys.All(term => term.Op is Op.Symbol or Op.Constant);
        double floor = isLinear ? located + Carried(floors) : 0;
        double[] parts = [.. terms.Select(term => term.Value * ValueOf(term.Key))];
        if (Array.Exists(parts, part => part > 0) && Array.Exists(parts, part => part < 0))
            floor = Math.Max(floor, Negligible * parts.Max(Math.Abs));
        return double.IsFinite(floor) ? Math.Max(Math.Abs(value), floor) : Math.Abs(value);
    }

    private double ValueOf(Expr expression) => expression.Evaluate(name => values[name]);

    /// <summary>For each unknown, the change that would by itself move some observable by as much as its peak.</summary>
    private double[] Effects(double[] point, CancellationToken cancellation)
    {
        Expr[] means = [.. problem.Objective.Observables.Select(observable => observable.Mean)];
        var system = new OdeSystem(problem.Model.Definition, means, problem.Objective.Fitted);
        double[][] curves = Simulator.Evaluate(
            system,
            means,
            problem.InputsAt(point),
            problem.Data.Times,
            cancellation
        );

        static double Peak(double[] curve) => curve.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        var observables = curves.Chunk(1 + point.Length).Where(own => Peak(own[0]) > 0).ToList();
        return
        [
            .. point.Select(
                (_, i) => observables.Select(own => Peak(own[0]) / Peak(own[1 + i])).DefaultIfEmpty().Min()
            ),
        ];
    }
}
