using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>The two accuracies of a search from a distant start. If the first ends above <paramref name="WorthRefining"/>, that is its end.</summary>
internal sealed record Scouting(Accuracy Rough, Accuracy Fine, double WorthRefining = double.PositiveInfinity)
{
    /// <summary>Ten times what an ordinary epidemic takes, and a fiftieth of the solver's own limit.</summary>
    public const int UsualSteps = 2000;

    // A thousandth of the error takes four times the steps of the stiff method.
    private const int FineFactor = 5;

    public static Scouting Within(int steps, Accuracy fine) =>
        new(
            Accuracy.Rough with
            {
                Floor = fine.Floor > 0 ? Accuracy.Rough.Floor : 0,
                MostSteps = steps,
            },
            fine with
            {
                MostSteps = FineFactor * steps,
            }
        );
}

/// <summary>
/// A minimiser turned inside out: it offers a trial point and is told the result, so that many can share one batched solve.
/// It is reused from fit to fit, and allocates nothing.
/// </summary>
internal abstract class Search(Objective objective, double tolerance)
{
    // A rough loss is uncertain by about this share, and a log-likelihood's fourth decimal chooses no valley.
    private const double RoughShare = 1e-5,
        RoughGain = 1e-3;

    private Scouting? scouting;
    private int earlierEvaluations;
    private double earlierLoss;

    public double[] Trial { get; } = new double[objective.Fitted.Length];

    public double[] Best { get; } = new double[objective.Fitted.Length];

    public double BestLoss { get; private set; }

    public double FirstLoss { get; protected set; }

    /// <summary>Null while the search goes on.</summary>
    public StopReason? Stop { get; protected set; }

    /// <summary>Since it was started, or last went on with another accuracy.</summary>
    public int Evaluations { get; private set; }

    /// <summary>Whether it failed only because its start needs more steps than it was allowed.</summary>
    public bool IsOverBudget { get; private set; }

    public int AllEvaluations => earlierEvaluations + Evaluations;

    /// <summary>What the solve of the next trial needs.</summary>
    public Accuracy Accuracy { get; private set; } = Accuracy.Full;

    /// <summary>If set, receives each point that improves on all before it.</summary>
    public List<(double[] Point, double Loss)>? Path { get; set; }

    /// <summary>Whether the search may end on a point that it has not tried, with a predicted loss. That saves one solve of two or three.</summary>
    public bool TrustsLastStep { get; set; }

    /// <summary>A gain in loss below this is not worth a step, however small the loss.</summary>
    public double SmallestGain { get; set; }

    /// <summary>Lowers the limit on evaluations, for a search that is only a long shot.</summary>
    public int Patience { get; set; } = int.MaxValue;

    /// <summary>A search that is given a standing only shows it, and must be started afresh to go on.</summary>
    public Standing Standing
    {
        get =>
            new(
                [.. Best],
                BestLoss,
                FirstLoss,
                earlierLoss,
                Evaluations,
                earlierEvaluations,
                Accuracy,
                IsOverBudget,
                Stop
            );
        set
        {
            value.Best.CopyTo(Best, 0);
            BestLoss = value.BestLoss;
            FirstLoss = value.FirstLoss;
            earlierLoss = value.EarlierLoss;
            Evaluations = value.Evaluations;
            earlierEvaluations = value.EarlierEvaluations;
            Accuracy = value.Accuracy;
            IsOverBudget = value.IsOverBudget;
            Stop = value.Stop;
        }
    }

    protected Axis[] Axes { get; } = [.. objective.Unknowns.Select(unknown => new Axis(unknown))];

    protected abstract int EvaluationLimit { get; }

    // A log-likelihood has units of its own, while a sum of squares matters only beside its own size.
    protected double LossScale => Math.Max(Math.Abs(BestLoss), objective.Loss.IsLogDensity ? 1 : 0);

    protected bool IsRough => scouting is not null;

    protected double NegligibleGain => Math.Max(IsRough ? NegligibleRoughGain : tolerance * LossScale, SmallestGain);

    private double NegligibleRoughGain => Math.Max(RoughShare * LossScale, objective.Loss.IsLogDensity ? RoughGain : 0);

    public static Curvature Needs(Optimizer optimizer) =>
        optimizer == Optimizer.LevenbergMarquardt ? Curvature.ForSearch : Curvature.None;

    public static Search Create(Optimizer optimizer, Objective objective, double tolerance) =>
        optimizer switch
        {
            Optimizer.NelderMead => new NelderMead(objective, tolerance),
            Optimizer.Parzen => new ParzenSearch(objective, tolerance),
            _ => new LevenbergMarquardt(objective, tolerance),
        };

    public void Start(ReadOnlySpan<double> point) => Start(point, Accuracy.Full);

    public void Start(ReadOnlySpan<double> point, Accuracy accuracy)
    {
        earlierEvaluations = 0;
        earlierLoss = double.PositiveInfinity;
        FirstLoss = double.NaN;
        Begin(point, accuracy);
    }

    /// <summary>Searches on rough solves first, and then goes on from there with finer ones.</summary>
    public void Scout(ReadOnlySpan<double> point, Scouting plan)
    {
        Start(point, plan.Rough);
        scouting = plan;
    }

    /// <summary>Goes on from the best point with another accuracy, under which its loss is yet to be found.</summary>
    public void Refine(Accuracy accuracy)
    {
        earlierEvaluations += Evaluations;
        earlierLoss = BestLoss;
        Begin(Best, accuracy);
    }

    /// <summary>Ends the search where it is. One that has only just changed its accuracy keeps the loss that it had.</summary>
    public void Halt(StopReason reason)
    {
        BestLoss = Evaluations == 0 ? earlierLoss : BestLoss;
        Stop = reason;
    }

    /// <summary>Takes the objective's sums at <see cref="Trial"/>, and either moves that on or stops.</summary>
    /// <param name="sums">The loss, which is NaN if the solve failed, and its derivatives.</param>
    /// <param name="failure">Why it failed, if it did.</param>
    public void Tell(ReadOnlySpan<double> sums, SolveFailure failure = SolveFailure.None)
    {
        double loss = sums[0],
            previousBest = BestLoss;
        foreach (double sum in sums)
            loss = double.IsFinite(sum) ? loss : double.PositiveInfinity;
        if (double.IsInfinity(loss) && Accuracy.Floor > 0 && failure != SolveFailure.StepLimit)
        {
            DropFloor();
            return;
        }

        if (loss < BestLoss)
        {
            BestLoss = loss;
            Trial.CopyTo(Best, 0);
            // A finer solve can show that the last rough gains were none.
            while (Path is [.., var last] && last.Loss <= loss)
                Path.RemoveAt(Path.Count - 1);
            Path?.Add(([.. Trial], loss));
        }

        FirstLoss = Evaluations++ == 0 && double.IsNaN(FirstLoss) ? loss : FirstLoss;
        if (double.IsInfinity(BestLoss))
            Stop = StopReason.Failed;
        else
            Continue(loss, previousBest - loss, sums[1..]);
        if (Evaluations >= Math.Min(EvaluationLimit, Patience))
            Stop ??= StopReason.EvaluationLimit;
        IsOverBudget = Stop == StopReason.Failed && failure == SolveFailure.StepLimit && Accuracy.MostSteps > 0;
        if (Stop is not null && scouting is { } plan && BestLoss < plan.WorthRefining)
            Refine(plan.Fine with { Floor = Accuracy.Floor > 0 ? plan.Fine.Floor : 0 });
    }

    protected void EndAtTrial(double gain)
    {
        Trial.CopyTo(Best, 0);
        (BestLoss, Stop) = (
            Math.Max(BestLoss - gain, objective.Loss.IsLogDensity ? double.NegativeInfinity : 0),
            StopReason.Converged
        );
    }

    /// <param name="loss">The trial's loss, or infinity if it has none.</param>
    /// <param name="gain">How far that lies below the best before it.</param>
    /// <param name="derivatives">The gradient and the information, if the objective has them.</param>
    protected abstract void Continue(double loss, double gain, ReadOnlySpan<double> derivatives);

    private void Begin(ReadOnlySpan<double> point, Accuracy accuracy)
    {
        point.CopyTo(Trial);
        Accuracy = accuracy;
        scouting = null;
        Stop = null;
        Evaluations = 0;
        BestLoss = double.PositiveInfinity;
    }

    // Beneath a floor a state may dip below zero, and make a count impossible that is only unlikely. The trial is solved again.
    private void DropFloor()
    {
        Accuracy = Accuracy with { Floor = 0 };
        earlierEvaluations++;
    }
}
