using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Which values give the same outputs as one random point: the directions of the continuum, and its branches.
/// </summary>
internal sealed class ExactAnalysis : IExactAnalysis
{
    private const double AcceptableRisk = 1e-6;
    private const int MostSamples = 4;

    private readonly int seed;
    private readonly IReadOnlyList<Expr> outputs;

    /// <summary>Runs the local test. <see cref="FindSolutions"/> goes on from there.</summary>
    public ExactAnalysis(
        ExactExpressions expressions,
        IReadOnlyList<Expr> outputs,
        int seed,
        Budget budget,
        IEnumerable<Fraction>? invariants = null
    )
    {
        var random = new Random(seed);
        this.seed = random.Next();
        this.outputs = outputs;
        System = new RationalSystem(expressions, outputs);
        var point = Zp.Draw(random, System.VariableCount);
        Depth = SeriesDepth.Of(System, point, budget);
        Rank = LocalRank.Find(System, point, Depth, random, budget);
        Direction = Rank.Moving(random);
        Solver = new FibreSolver(System, Depth, invariants ?? []);
        Risk = ErrorBound.Local(System, Rank, Depth, budget);
    }

    public RationalSystem System { get; }

    public ExactAnalysis Algebra => this;

    public int? Branches => Points?.Count;

    public IEnumerable<int> Phases => [];

    public ExactExpressions Expressions => System.Expressions;

    public int Depth { get; }

    public LocalRank Rank { get; }

    /// <summary>The random point, moving in a random direction that keeps the outputs.</summary>
    public Dual[] Direction { get; }

    public FibreSolver Solver { get; }

    /// <summary>The solutions with the solver's held unknowns as they are, or null if they were not found.</summary>
    public PointSet? Points { get; private set; }

    public string? Shortfall { get; private set; }

    public double Risk { get; private set; }

    /// <summary>The unknowns that can affect the outputs.</summary>
    public IEnumerable<int> InvolvedUnknowns => System.Involved.Where(variable => variable < System.UnknownCount);

    public int Identified => Rank.Jets.Count;

    public bool HasContinuum => Rank.HasContinuum(System);

    /// <summary>
    /// A stream of its own for each question, so that answers do not depend on what was asked before.
    /// </summary>
    public Random NewRandom(int question) => new(seed ^ question);

    public void FindSolutions(Budget budget)
    {
        var random = NewRandom(0);
        double chance = 0;
        try
        {
            budget.Spend(0);
            Points = Solver.Explore(Rank, random, budget);
            double once = chance = ErrorBound.Global(System, Rank, Solver.Invariants, budget);
            for (int samples = 1; samples < MostSamples && chance is > AcceptableRisk and < 1; samples++)
            {
                if (
                    Sample(random, budget) is { } other
                    && other.Count == Points.Count
                    && SameSingleValues(other, Points)
                )
                {
                    chance *= once;
                    continue;
                }

                (Points, Shortfall) = (null, "luck, since two random points disagreed; try another seed");
                Solver.Settled.Clear();
                return;
            }
        }
        catch (OutOfBudgetException error)
        {
            Shortfall = Points is null ? error.Message : null;
        }

        Risk = Math.Min(1, Risk + chance);
    }

    public FoundCombinations FindCombinations(Budget budget) => new CombinationSearch(this, budget).Run();

    /// <summary>The solutions at a new random point.</summary>
    public PointSet? Sample(Random random, Budget budget) =>
        Solver.WithOtherInputs(random).Solve(Zp.Draw(random, System.VariableCount), Rank, random, budget);

    public Verdict Judge(Fraction function) =>
        Judge(function.At(DualNumbers.Instance, Direction), function.Variables, (ring, point) =>
            function.At(ring, point)
        );

    public Verdict Judge(Expr quantity) =>
        ExactExpressions.FirstIrrational([quantity]) is not null
            ? IrrationalQuantity.Judge(quantity, Judge, Expressions, Direction, NewRandom(1))
            : Judge(
                Expressions.Evaluate(quantity, DualNumbers.Instance, Direction),
                Traversal.Names(quantity).Select(Expressions.IndexOf),
                (ring, point) => Expressions.Evaluate(quantity, ring, point)
            );

    public IEnumerable<int> Holding(IEnumerable<int> preferred) => Rank.Holding([], preferred, Budget.Unlimited());

    public double[] ToAlgebra(double[] values) => values;

    public double[]? FromAlgebra(double[] solution) => solution;

    /// <summary>The local test with more outputs, which keeps what this analysis has shown to be global.</summary>
    public ExactAnalysis Knowing(IEnumerable<Expr> more, Budget budget) =>
        new(Expressions, [.. outputs, .. more], NewRandom(4).Next(), budget, Solver.Invariants);

    private static bool SameSingleValues(PointSet a, PointSet b) =>
        a.Coordinates.Zip(b.Coordinates).All(pair => pair.First.Length <= 1 == pair.Second.Length <= 1);

    // A function with no slope along the continuum is constant on each branch, so one point of each branch decides.
    private Verdict Judge(Dual moving, IEnumerable<int> variables, Func<Residues, ulong[][], ulong[]> onPoints) =>
        moving.Slope != 0 ? Verdict.Unidentifiable
        : variables.All(variable => variable >= System.UnknownCount || Solver.Settled.Contains(variable))
            ? Verdict.Global
        : Points is null ? Verdict.AtLeastLocal
        : onPoints(new Residues(Points.Modulus, Budget.Unlimited()), Points.Coordinates).Length <= 1 ? Verdict.Global
        : Verdict.Local;
}
