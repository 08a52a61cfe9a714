using System.Runtime.CompilerServices;

namespace Epident.Estimation;

/// <summary>
/// A trust-region search whose quadratic model is the information matrix: Gauss–Newton for squares, scoring for a
/// likelihood. It adds a learned correction for as long as that predicts the gains better.
/// </summary>
internal sealed class LevenbergMarquardt : Search
{
    private const double FirstRadius = 1,
        LargestRadius = 8,
        FastFall = 0.01,
        FastestExpectedFall = 1e-3,
        ShortestSlide = 1e-3;
    private const int MostSlides = 3;

    // The solver's own error hides a shorter step, or a smaller fraction of the loss.
    private const double ShortestStep = 1e-7,
        UnresolvedStep = 1e-5,
        UnresolvedGain = 1e-6,
        LevelSlope = 1e-3;

    private readonly BoundedStep model,
        wall;
    private readonly CurvatureCorrection correction;
    private LocalShape here,
        tried;
    private double radius,
        promised,
        length,
        lastEnd,
        fall,
        expectedFall = double.NaN;
    private bool nearlyDone,
        corrected;
    private int slides;

    public LevenbergMarquardt(Objective objective, double tolerance)
        : base(objective, tolerance) =>
        (model, wall, correction, here, tried) = (
            new(Axes.Length),
            new(Axes.Length),
            new(Axes.Length),
            new(Axes),
            new(Axes)
        );

    protected override int EvaluationLimit => 500 + (50 * Axes.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Continue(double loss, double gain, ReadOnlySpan<double> derivatives)
    {
        // In a narrow valley that bends, a good step ends part of the way up the wall. It is judged by where it can slide back to.
        slides = Evaluations > 1 ? slides : 0;
        bool slid = slides > 0;
        double slide =
            Evaluations > 1
            && slides < MostSlides
            && gain < 0.75 * promised
            && length > ShortestSlide
            && double.IsFinite(loss)
                ? PlanSlide(derivatives)
                : 0;
        slides = gain <= 0 && gain + slide > 0.25 * promised ? slides + 1 : 0;
        if (slides > 0)
        {
            for (int i = 0; i < Axes.Length; i++)
                Trial[i] = Axes[i].Value(tried.Position[i] + wall.Step[i]);
            return;
        }

        radius =
            Evaluations == 1 ? FirstRadius
            : gain > 0 && gain + slide > 0.75 * promised
                ? Math.Min(Math.Max(radius, (slid ? 1.5 : 2) * length), LargestRadius)
            : gain > 0.25 * promised ? radius
            : (gain > 0 ? 0.5 : 0.25) * length;
        double lastGain = Evaluations > 1 && !slid && model.IsFull && gain > 0.75 * promised ? promised : 0;
        if (double.IsFinite(loss))
            Absorb(gain, derivatives, slid);

        // A wrong correction can block a direction, so it may end a search only twice running at the same loss.
        Plan();
        if (corrected && IsExhausted && !(lastEnd - BestLoss <= 10 * NegligibleGain))
        {
            correction.Clear();
            (corrected, lastEnd) = (false, BestLoss);
            Plan();
        }

        bool unhindered = model.IsFull || radius >= 0.01;
        nearlyDone =
            (nearlyDone && Evaluations > 1 && gain <= UnresolvedGain * LossScale)
            || (
                unhindered
                && (promised <= Math.Max(UnresolvedGain * LossScale, SmallestGain) || length <= UnresolvedStep)
            )
            || promised <= LevelSlope * length * LossScale;
        if (IsExhausted)
            Stop = nearlyDone ? StopReason.Converged : StopReason.Stalled;
        for (int i = 0; i < Axes.Length && Stop is null; i++)
            Trial[i] = Axes[i].Value(here.Position[i] + (model.Step[i] * (1 + 1e-12)));

        // Gains that fall this fast go on falling, so the solve after this step would only confirm it.
        fall = Evaluations == 1 ? expectedFall : promised / lastGain;
        expectedFall = double.NaN;
        if (Stop is null && TrustsLastStep && model.IsFull && fall < FastFall && promised * fall <= NegligibleGain)
            EndAtTrial(promised);
    }

    /// <summary>Starts where a search of nearly the same loss ended, and expects the gains to fall as fast as they did there.</summary>
    public void Resume(LevenbergMarquardt earlier)
    {
        Start(earlier.Best);
        (expectedFall, FirstLoss) = (Math.Max(earlier.fall, FastestExpectedFall), earlier.FirstLoss);
    }

    private bool IsExhausted => !(promised > NegligibleGain) || length <= ShortestStep;

    private void Absorb(double gain, ReadOnlySpan<double> derivatives, bool slid)
    {
        tried.Set(Trial, derivatives);
        if (Evaluations == 1 || slid)
        {
            correction.Clear();
            (corrected, lastEnd) = (false, double.NaN);
        }
        else
        {
            double plain = here.Gain(model.Step),
                plainMiss = Math.Abs(plain - gain);
            corrected =
                Math.Abs(plain - correction.Cost(model.Step) - gain) < 0.5 * plainMiss
                && plainMiss > 0.05 * Math.Abs(gain);
            correction.Learn(model.Step, here, tried);
        }

        if (gain > 0)
            (here, tried) = (tried, here);
    }

    private double PlanSlide(ReadOnlySpan<double> derivatives)
    {
        tried.Set(Trial, derivatives);
        tried.Gradient.CopyTo(wall.Gradient, 0);
        tried.Information.CopyTo(wall.Hessian, 0);
        return wall.Find(tried.Position, Axes, 0.25 * length);
    }

    private void Plan()
    {
        here.Gradient.CopyTo(model.Gradient, 0);
        for (int cell = 0; cell < model.Hessian.Length; cell++)
            model.Hessian[cell] = here.Information[cell] + (corrected ? correction.Matrix[cell] : 0);
        promised = model.Find(here.Position, Axes, radius);
        length = Math.Sqrt(SmallMatrix.Dot(model.Step, model.Step));
    }
}
