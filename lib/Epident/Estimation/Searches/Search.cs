namespace Epident.Estimation;

/// <summary>
/// A minimiser turned inside out: it offers a trial point and is told the result, so that many can share one batched solve.
/// It is reused from fit to fit, and allocates nothing.
/// </summary>
internal abstract class Search(Objective objective, double tolerance)
{
    public double[] Trial { get; } = new double[objective.Fitted.Length];

    public double[] Best { get; } = new double[objective.Fitted.Length];

    public double BestLoss { get; private set; }

    public double FirstLoss { get; protected set; }

    /// <summary>Null while the search goes on.</summary>
    public StopReason? Stop { get; protected set; }

    public int Evaluations { get; private set; }

    /// <summary>If set, receives each point that improves on all before it.</summary>
    public List<(double[] Point, double Loss)>? Path { get; set; }

    /// <summary>Whether the search may end on a point that it has not tried, with a predicted loss. That saves one solve of two or three.</summary>
    public bool TrustsLastStep { get; set; }

    /// <summary>A gain in loss below this is not worth a step, however small the loss.</summary>
    public double SmallestGain { get; set; }

    /// <summary>Lowers the limit on evaluations, for a search that is only a long shot.</summary>
    public int Patience { get; set; } = int.MaxValue;

    protected Axis[] Axes { get; } = [.. objective.Unknowns.Select(unknown => new Axis(unknown))];

    protected abstract int EvaluationLimit { get; }

    // A log-likelihood has units of its own, while a sum of squares matters only beside its own size.
    protected double LossScale => Math.Max(Math.Abs(BestLoss), objective.Loss.IsLogDensity ? 1 : 0);

    protected double NegligibleGain => Math.Max(tolerance * LossScale, SmallestGain);

    public static Curvature Needs(Optimizer optimizer) =>
        optimizer == Optimizer.LevenbergMarquardt ? Curvature.ForSearch : Curvature.None;

    public static Search Create(Optimizer optimizer, Objective objective, double tolerance) =>
        optimizer switch
        {
            Optimizer.NelderMead => new NelderMead(objective, tolerance),
            Optimizer.Parzen => new ParzenSearch(objective, tolerance),
            _ => new LevenbergMarquardt(objective, tolerance),
        };

    public void Start(ReadOnlySpan<double> point)
    {
        point.CopyTo(Trial);
        (Stop, Evaluations, BestLoss, FirstLoss) = (null, 0, double.PositiveInfinity, double.NaN);
    }

    /// <summary>Takes the objective's sums at <see cref="Trial"/>, and either moves that on or stops.</summary>
    public void Tell(ReadOnlySpan<double> sums)
    {
        double loss = sums[0],
            previousBest = BestLoss;
        foreach (double sum in sums)
            loss = double.IsFinite(sum) ? loss : double.PositiveInfinity;
        if (loss < BestLoss)
        {
            BestLoss = loss;
            Trial.CopyTo(Best, 0);
            Path?.Add(([.. Trial], loss));
        }

        FirstLoss = Evaluations++ == 0 && double.IsNaN(FirstLoss) ? loss : FirstLoss;
        if (double.IsInfinity(BestLoss))
            Stop = StopReason.Failed;
        else
            Continue(loss, previousBest - loss, sums[1..]);
        if (Evaluations >= Math.Min(EvaluationLimit, Patience))
            Stop ??= StopReason.EvaluationLimit;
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
}
