using System.Runtime.CompilerServices;

namespace Epident.Estimation;

/// <summary>
/// A trust-region search whose quadratic model is the information matrix: Gauss–Newton for squares, scoring for a
/// likelihood. It adds a learned correction for as long as that predicts the gains better.
/// </summary>
internal sealed class LevenbergMarquardt : Search
{
    // Steps are relative, so these are factors of e and of about 3,000 in an unknown.
    private const double FirstRadius = 1;
    private const double LargestRadius = 8;

    // The usual marks of a trust region (Nocedal and Wright), as shares of the gain that was promised.
    private const double GoodShare = 0.75;
    private const double FairShare = 0.25;

    // A valley's wall is no obstacle to a step shorter than this, and more slides seldom pay for their solves.
    private const double ShortestSlide = 1e-3;
    private const int MostSlides = 3;

    // Gains that fall a hundredfold in a step show the last, quadratic, phase. No resumed search counts on over a thousandfold.
    private const double FastFall = 0.01;
    private const double FastestExpectedFall = 1e-3;

    // The solver's own error hides a shorter step, or a smaller fraction of the loss.
    private const double ShortestStep = 1e-7;
    private const double ShortestRoughStep = 1e-4;
    private const double UnresolvedStep = 1e-5;
    private const double UnresolvedGain = 1e-6;

    // A loss that changes by a smaller share than this, for a factor of e in the unknowns, is level.
    private const double LevelSlope = 1e-3;

    // Within a smaller radius, a small promise is the radius' doing and no sign of an optimum.
    private const double FreeRadius = 0.01;

    // Along a ridge that bends, a search can creep for a thousand steps. It ends when a stretch of them gains a tenth of
    // what tells two log-likelihoods apart. Any ordinary approach to an optimum is shorter than one stretch.
    private const int Stretch = 30;
    private const double CreepingGain = 1e-5;

    // Rounding must not leave a step that was meant to reach a bound just short of it.
    private const double Overshoot = 1 + 1e-12;

    private readonly bool isLogDensity;
    private readonly BoundedStep model;
    private readonly BoundedStep wall;
    private readonly CurvatureCorrection correction;
    private readonly Kinks kinks;
    private LocalShape here;
    private LocalShape tried;
    private double radius;
    private double promised;
    private double length;
    private double fall;
    private double expectedFall = double.NaN;
    private double lossAtCorrectedEnd;
    private double lossAtKinkedEnd;
    private double lossBeforeStretch;
    private bool nearlyDone;
    private bool corrected;
    private int slides;

    public LevenbergMarquardt(Objective objective, double tolerance)
        : base(objective, tolerance)
    {
        isLogDensity = objective.Loss.IsLogDensity;
        model = new(Axes.Length);
        wall = new(Axes.Length);
        correction = new(Axes.Length);
        kinks = new(Axes.Length);
        here = new(Axes);
        tried = new(Axes);
    }

    protected override int EvaluationLimit => 500 + (50 * Axes.Length);

    // The correction ties every unknown to every other, and so would cost many regions the cube of their number.
    private bool IsSparse =>
        Axes.Length >= SmallMatrix.Large && 2 * here.Information.Count(0.0) > here.Information.Length;

    private bool IsFirst => Evaluations == 1;

    private bool IsExhausted => !(promised > NegligibleGain) || length <= (IsRough ? ShortestRoughStep : ShortestStep);

    /// <summary>Starts where a search of nearly the same loss ended, and expects the gains to fall as fast as they did there.</summary>
    public void Resume(LevenbergMarquardt earlier)
    {
        Start(earlier.Best);
        expectedFall = Math.Max(earlier.fall, FastestExpectedFall);
        FirstLoss = earlier.FirstLoss;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Continue(double loss, double gain, ReadOnlySpan<double> derivatives)
    {
        if (IsFirst)
            Begin();
        if (Evaluations % Stretch == 0 && EndStretch())
            return;

        // In a narrow valley that bends, a good step ends part of the way up the wall. It is judged by where it can slide back to.
        bool slid = slides > 0;
        double slideGain = MaySlide(loss, gain) ? PlanSlide(derivatives) : 0;
        if (gain <= 0 && gain + slideGain > FairShare * promised)
        {
            Slide();
            return;
        }

        slides = 0;
        bool keptPromise = !IsFirst && !slid && model.IsFull && gain > GoodShare * promised;
        double lastGain = keptPromise ? promised : 0;
        if (!IsFirst)
            radius = NextRadius(gain, slideGain, slid);
        if (double.IsFinite(loss))
            Absorb(gain, derivatives, slid);

        Plan();
        DoubtCorrection();
        nearlyDone = (nearlyDone && gain <= UnresolvedGain * LossScale) || PromisesLittle();
        while (Stop is null && IsExhausted)
            EndOrChangeCourse();
        if (Stop is null)
            MoveTrial(here, model.Step, Overshoot);
        SkipLastSolve(lastGain);
    }

    private void Begin()
    {
        radius = FirstRadius;
        slides = 0;
        nearlyDone = false;
        lossAtKinkedEnd = double.NaN;
        lossBeforeStretch = BestLoss;
        kinks.Clear();
    }

    private bool EndStretch()
    {
        bool hasCrept = isLogDensity && nearlyDone && lossBeforeStretch - BestLoss < CreepingGain;
        lossBeforeStretch = BestLoss;
        if (hasCrept)
            Stop = StopReason.Converged;
        return hasCrept;
    }

    private bool MaySlide(double loss, double gain) =>
        !IsFirst
        && double.IsFinite(loss)
        && gain < GoodShare * promised
        && slides < MostSlides
        && length > ShortestSlide;

    private double PlanSlide(ReadOnlySpan<double> derivatives)
    {
        tried.Set(Trial, derivatives);
        tried.Gradient.CopyTo(wall.Gradient, 0);
        tried.Information.CopyTo(wall.Hessian, 0);
        if (kinks.Count > 0)
            kinks.Confine(wall.Gradient, wall.Hessian);
        return wall.Find(tried.Position, Axes, 0.25 * length);
    }

    private void Slide()
    {
        slides++;
        MoveTrial(tried, wall.Step, 1);
    }

    private void MoveTrial(LocalShape from, double[] step, double factor)
    {
        for (int i = 0; i < Axes.Length; i++)
            Trial[i] = Axes[i].Value(from.Position[i] + (step[i] * factor));
    }

    private double NextRadius(double gain, double slideGain, bool slid)
    {
        if (gain > 0 && gain + slideGain > GoodShare * promised)
        {
            double growth = slid ? 1.5 : 2;
            return Math.Min(Math.Max(radius, growth * length), LargestRadius);
        }

        if (gain > FairShare * promised)
            return radius;
        return (gain > 0 ? 0.5 : 0.25) * length;
    }

    private void Absorb(double gain, ReadOnlySpan<double> derivatives, bool slid)
    {
        tried.Set(Trial, derivatives);
        if (IsFirst || slid)
        {
            ForgetCorrection();
            lossAtCorrectedEnd = double.NaN;
        }
        else
        {
            if (!IsSparse)
            {
                corrected = CorrectionPredictedBetter(gain);
                correction.Learn(model.Step, here, tried);
            }
            if (gain <= 0)
                kinks.Notice(model.Step, gain, here, tried);
        }

        if (gain > 0)
            (here, tried) = (tried, here);
    }

    // It must halve the plain model's error, and that error must be over 5% of the gain to be worth the risk.
    private bool CorrectionPredictedBetter(double gain)
    {
        double plain = here.Gain(model.Step);
        double plainMiss = Math.Abs(plain - gain);
        double correctedMiss = Math.Abs(plain - correction.Cost(model.Step) - gain);
        return correctedMiss < 0.5 * plainMiss && plainMiss > 0.05 * Math.Abs(gain);
    }

    private void ForgetCorrection()
    {
        correction.Clear();
        corrected = false;
    }

    private void Plan()
    {
        here.Gradient.CopyTo(model.Gradient, 0);
        here.Information.CopyTo(model.Hessian, 0);
        for (int cell = 0; corrected && cell < model.Hessian.Length; cell++)
            model.Hessian[cell] += correction.Matrix[cell];
        if (kinks.Count > 0)
            kinks.Confine(model.Gradient, model.Hessian);
        promised = model.Find(here.Position, Axes, radius);
        length = Math.Sqrt(SmallMatrix.Dot(model.Step, model.Step));
    }

    // A wrong correction can block a direction, so it may end a search only twice running at the same loss.
    private void DoubtCorrection()
    {
        bool endedHereBefore = lossAtCorrectedEnd - BestLoss <= 10 * NegligibleGain;
        if (!corrected || !IsExhausted || endedHereBefore)
            return;
        ForgetCorrection();
        lossAtCorrectedEnd = BestLoss;
        Plan();
    }

    private bool PromisesLittle()
    {
        bool unhindered = model.IsFull || radius >= FreeRadius;
        bool isUnresolved = promised <= Math.Max(UnresolvedGain * LossScale, SmallestGain) || length <= UnresolvedStep;
        bool isLevel = promised <= LevelSlope * length * LossScale;
        return (unhindered && isUnresolved) || isLevel;
    }

    /// <summary>
    /// No step is worth taking. A search that a crease has stopped goes on along it, and from the lowest point there tries to
    /// leave it. If that gains nothing, the point is a minimum.
    /// </summary>
    private void EndOrChangeCourse()
    {
        bool isBackAtKink = lossAtKinkedEnd - BestLoss <= UnresolvedGain * LossScale;
        if (IsRough || (kinks.Count == 0 && (nearlyDone || isBackAtKink)))
        {
            Stop = StopReason.Converged;
        }
        else if (nearlyDone)
        {
            lossAtKinkedEnd = BestLoss;
            kinks.Clear();
            Restart();
        }
        else if (kinks.Follow())
        {
            Restart();
        }
        else
        {
            Stop = StopReason.Stalled;
        }
    }

    private void Restart()
    {
        radius = FreeRadius;
        ForgetCorrection();
        Plan();
        nearlyDone = PromisesLittle();
    }

    // Gains that fall this fast go on falling, so the solve after this step would only confirm it.
    private void SkipLastSolve(double lastGain)
    {
        fall = IsFirst ? expectedFall : promised / lastGain;
        expectedFall = double.NaN;
        bool isLastStep = model.IsFull && fall < FastFall && promised * fall <= NegligibleGain;
        if (Stop is null && TrustsLastStep && isLastStep && kinks.Count == 0)
            EndAtTrial(promised);
    }
}
