using System.Collections.ObjectModel;
using Epident.Models;
using Epident.StructuralAnalysis;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>What perfect data say about a model's unknowns, for almost all of their values.</summary>
public sealed class StructuralResult
{
    private readonly Findings findings;
    private Allowance allowance;

    // Questions add to one expression graph.
    private readonly Lock turn = new();

    internal StructuralResult(Model model, Findings findings, Allowance allowance)
    {
        (Model, this.findings, this.allowance) = (model, findings, allowance);
        Verdicts = new ReadOnlyDictionary<string, Verdict>(
            new OrderedDictionary<string, Verdict>(
                findings
                    .Expressions.Quantities()
                    .Select(quantity => KeyValuePair.Create(quantity.Name, Judge(quantity.Value, quantity.Name)))
            )
        );
    }

    /// <summary>The model that was analysed.</summary>
    public Model Model { get; }

    /// <summary>The verdict on each unknown, each initial value <c>X(0)</c> and each derived quantity.</summary>
    public IReadOnlyDictionary<string, Verdict> Verdicts { get; }

    /// <summary>How many independent functions of the unknowns the data determine.</summary>
    public int Rank => findings.Analysis.Identified;

    /// <summary>
    /// How many sets of values give the same data, negative and complex ones included; null if they are infinitely many
    /// or were not counted. The initial value of a state that cannot affect the data is left out.
    /// </summary>
    public int? Solutions => findings.Solutions;

    /// <summary>
    /// Simple identifiable functions of the unknowns: the global ones, and then any simpler local ones.
    /// </summary>
    public IReadOnlyList<Combination> Combinations => [.. findings.Combinations];

    /// <summary>
    /// Whether every globally identifiable function is a function of the global <see cref="Combinations"/>.
    /// </summary>
    public bool CombinationsComplete => findings.Complete;

    /// <summary>
    /// A cautious estimate of the chance that the random points did not mislead; null for the numerical test, and for a
    /// model too large to bound it.
    /// </summary>
    public double? Probability => findings.Analysis is IExactAnalysis { Risk: < 1 } exact ? 1 - exact.Risk : null;

    /// <summary>
    /// A term that exact algebra cannot handle, if the model has one. The verdicts then come from a numerical local
    /// test.
    /// </summary>
    public string? NonRationalTerm => findings.NonRationalTerm;

    /// <summary>
    /// Each region or experiment, and whether it alone would do. Empty unless several share unknowns. They are analysed
    /// when this is first read, within the same time again.
    /// </summary>
    public IReadOnlyList<Experiment> Experiments
    {
        get
        {
            lock (turn)
                return field ??= [.. findings.FindExperiments()];
        }
    }

    /// <summary>What to know when reading the verdicts, such as a limit that was reached.</summary>
    public IReadOnlyList<string> Warnings => [.. findings.Notes];

    /// <summary>How many solutions there are, or why that is not known.</summary>
    internal string CountInWords
    {
        get
        {
            bool isFinite = Rank == findings.Expressions.Counted().Count();
            string count = Solutions switch
            {
                1 => "There is one solution",
                { } several => $"There are {several} solutions",
                null when !isFinite => "There are infinitely many solutions",
                null when findings.Phases.Count > 0 =>
                    "The solutions are isolated, and repeat with each turn of a phase",
                null => "The solutions are isolated, but were not counted",
            };
            return findings.Shortfall is { } lack ? $"{count}. The search ran out of {lack}." : $"{count}.";
        }
    }

    /// <summary>
    /// The verdict on any expression in the unknowns, constants, initial values and derived quantities.
    /// </summary>
    /// <example><c>result["gamma + sigma"]</c></example>
    public Verdict this[string expression]
    {
        get
        {
            lock (turn)
                return Judge(findings.Expressions.Parse(expression), expression);
        }
    }

    /// <summary>
    /// The other real sets of values that give the same data. Of a continuum, it gives a point on each other branch.
    /// </summary>
    /// <param name="values">Values that replace the model's own, such as a fit's estimates.</param>
    /// <param name="times">Where simulation compares the data. By default, until they settle.</param>
    /// <param name="control">Progress and cancellation.</param>
    public TwinSet Twins(
        IEnumerable<KeyValuePair<string, double>>? values = null,
        IReadOnlyList<double>? times = null,
        RunControl? control = null
    ) =>
        Ask("Finding twins", control, budget =>
            TwinSearch.Run(findings.Analysis, new TwinMaker(Model, findings.Expressions, values, times, budget), budget)
        );

    /// <summary>
    /// Sets of values with the same data as the model's own, as an unidentifiable unknown moves and others make up for
    /// it.
    /// </summary>
    /// <param name="along">The unknown to move.</param>
    /// <param name="values">Where to move it. By default, from a quarter to four times its value, within its bounds.</param>
    /// <param name="times">Where simulation compares the data. By default, until they settle.</param>
    /// <param name="control">Progress and cancellation.</param>
    public TwinSet Family(
        string along,
        IReadOnlyList<double>? values = null,
        IReadOnlyList<double>? times = null,
        RunControl? control = null
    )
    {
        Model.Unknowns.ToDictionary(unknown => unknown.Name).Named(along, "unknown");
        if (Verdicts[along] != Verdict.Unidentifiable)
            throw new InputException(
                $"'{along}' is {Verdicts[along].Label()}, so no family runs along it. Choose an unidentifiable unknown, or ask for the twins."
            );
        return Ask("Following a family", control, budget =>
            new FamilyPath(
                findings,
                new TwinMaker(Model, findings.Expressions, null, times, budget),
                along,
                budget
            ).Follow(values)
        );
    }

    /// <summary>
    /// The smallest sets of unknowns to fix, and of further states to observe, that leave finitely many solutions, or
    /// only one if they are finitely many already.
    /// </summary>
    /// <param name="quantity">An expression to make identifiable. By default, all the unknowns.</param>
    /// <param name="control">Progress and cancellation.</param>
    public CureSet Cures(string? quantity = null, RunControl? control = null) => Ask("Finding cures", control, budget =>
        {
            if (findings.Analysis is not IExactAnalysis exact)
                return new CureSet([], false, [$"Cures need exact algebra, which cannot follow {NonRationalTerm}."]);
            var target = quantity is null ? null : findings.Expressions.Parse(quantity);
            if (target is not null)
                Judge(target, quantity!);
            return new CureSearch(findings.Expressions, exact, target, budget).Run();
        });

    /// <summary>
    /// A model with the same observables and no continuum of solutions. Its unknowns are combinations of this model's;
    /// where no simple ones will do, the smallest set of unknowns is fixed instead, with a warning.
    /// </summary>
    /// <param name="control">Progress and cancellation.</param>
    /// <example><c>model.Structural().Reparametrise().Model.Fit(data)</c></example>
    public Reparametrisation Reparametrise(RunControl? control = null)
    {
        using var job = allowance.Begin("Reparametrising", control);
        lock (turn)
            return new Repair(this, findings, allowance, job).Run();
    }

    /// <summary>The columns quantity and verdict.</summary>
    public DataFrame ToDataFrame() =>
        new(Columns.Of("quantity", Verdicts.Keys), Columns.Of("verdict", Verdicts.Values.Select(VerdictText.Label)));

    /// <summary>The same result, whose later questions each get only this long.</summary>
    internal StructuralResult Within(double seconds)
    {
        var hurried = (StructuralResult)MemberwiseClone();
        hurried.allowance = allowance.Strictly(seconds);
        return hurried;
    }

    private T Ask<T>(string title, RunControl? control, Func<Algebra.Budget, T> question)
    {
        using var job = allowance.Begin(title, control);
        lock (turn)
            return question(allowance.Start(job, allowance.AssuredSeconds));
    }

    private Verdict Judge(Expr quantity, string name)
    {
        try
        {
            return findings.Analysis.Judge(quantity);
        }
        catch (DivideByZeroException)
        {
            throw new InputException($"'{name}' divides by zero, so it has no value to judge.");
        }
    }
}
