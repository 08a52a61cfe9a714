using Epident.Estimation;
using Epident.Solvers;

namespace Epident.Identifiability;

/// <summary>
/// Fits a vector's worth of data sets to the model's expansion about the truth, which needs no solve. Where that fit stays near
/// the truth, the real search starts from its end, and most often needs one solve in place of two or three.
/// </summary>
internal sealed class Rehearsal
{
    private const int MostUnknowns = 12,
        MostRounds = 5;
    private const long MostTerms = 4_000_000;

    // In the coordinates of the search, so about 25% of a value.
    private const double Near = 0.25;

    private readonly Evaluator atTruth,
        expansion;
    private readonly LevenbergMarquardt[] searches;
    private readonly double[] truth,
        sums;
    private readonly (double Low, double High)[] nearby;

    private Rehearsal(Evaluator atTruth, TaylorSolver taylor, double[] truth, double tolerance, Arena arena)
    {
        var objective = atTruth.Objective;
        (this.atTruth, expansion, this.truth, sums) = (
            atTruth,
            new Evaluator(atTruth, taylor, arena),
            truth,
            new double[objective.SumCount]
        );
        searches =
        [
            .. Enumerable
                .Range(0, Lanes.Count)
                .Select(_ => new LevenbergMarquardt(objective, tolerance) { TrustsLastStep = true }),
        ];
        nearby =
        [
            .. objective
                .Unknowns.Select(unknown => new Axis(unknown))
                .Zip(truth, (axis, value) =>
                    (axis.Value(axis.Coordinate(value) - Near), axis.Value(axis.Coordinate(value) + Near))
                ),
        ];
    }

    /// <summary>Null where the expansion would cost about as much as a solve.</summary>
    public static Rehearsal? For(
        Evaluator atTruth,
        double[] truth,
        double tolerance,
        Arena arena,
        CancellationToken cancellation
    )
    {
        var objective = atTruth.Objective;
        return
            objective.System.Varied.Length is > 0 and <= MostUnknowns
            && (long)objective.Schedule.Times.Length * objective.Kernels.RowSize * truth.Length <= MostTerms
            && TaylorSolver.Around(objective.System, objective.Schedule, objective.Inputs, arena, cancellation)
                is { } taylor
            ? new Rehearsal(atTruth, taylor, truth, tolerance, arena)
            : null;
    }

    /// <summary>Call when the data have been summed at the truth.</summary>
    public void Run(int count)
    {
        int going = 0;
        for (int lane = 0; lane < count; lane++)
        {
            searches[lane].Start(truth);
            going |= Tell(atTruth, lane);
        }

        for (int round = 1; round < MostRounds && going != 0; round++)
        {
            expansion.Solver.Solve(going, default);
            expansion.Sum();
            for (int lane = 0; lane < count; lane++)
                going = (going >> lane & 1) == 0 ? going : (going & ~(1 << lane)) | Tell(expansion, lane);
        }
    }

    /// <summary>The search for a lane's data, if it got anywhere worth starting from.</summary>
    public LevenbergMarquardt? Result(int lane) =>
        searches[lane] is { Stop: StopReason.Converged, Evaluations: > 1 } search && IsNear(search.Best)
            ? search
            : null;

    /// <summary>Returns the lane's bit if its search goes on.</summary>
    private int Tell(Evaluator evaluator, int lane)
    {
        var search = searches[lane];
        evaluator.Read(lane, sums);
        search.Tell(sums);
        if (search.Stop is not null || !IsNear(search.Trial))
            return 0;
        expansion.SetPoint(lane, search.Trial);
        return 1 << lane;
    }

    private bool IsNear(double[] point)
    {
        for (int i = 0; i < point.Length; i++)
        {
            if (point[i] < nearby[i].Low || point[i] > nearby[i].High)
                return false;
        }

        return true;
    }
}
