using System.Runtime.CompilerServices;

namespace Epident.Solvers;

/// <summary>
/// Chooses each lane's steps. Every lane starts with the explicit method; those that turn out stiff wait, and the stiff
/// method then takes them on from where they stopped.
/// </summary>
internal sealed unsafe class LaneSolver<T>
    where T : unmanaged, ILanes<T>
{
    private const int StepLimit = 100_000;
    private const double Safety = 0.9,
        MostGrowth = 8,
        MostShrinkage = 0.2,
        Huge = 1e250;

    // Rates that depend on t might hide a pulse between the stages of a long step.
    private const double FewestForcedSteps = 50;

    // Under a forcing that swings to and fro, the explicit method's error estimate passes through zero now and then. Its steps
    // then keep a margin on the squared error, and may not leap on the strength of one estimate.
    private const double ForcedMargin = 1e3,
        MostForcedGrowth = 1.25;

    // A lane is stiff after enough steps held back by a fast decay, if many more would follow.
    private const int StepsBeforeStiffTest = 40;
    private const double StiffStep = 1.5,
        StiffEvidence = 15,
        StiffStepsAhead = 500;

    // A fast decay that is forced can limit the steps by their error, before it threatens their stability. So a lane that is
    // on course to run out of steps goes to the stiff method whatever the evidence.
    private const double StepsBeforeGivingUp = 500;

    // Beside the time so far, a cramped step hints that a state is about to come to rest, and a step of a few roundings is the
    // end of a method. At time zero only underflow limits a step.
    private const double CrampedStep = 1e-13,
        RoundingStep = 1e-15,
        ShortestStep = 1e-250;

    // Each step fills every row that any lane passes. On a dense grid it therefore pays to make leading lanes wait a turn,
    // which changes none of their numbers. A lane in trouble must not hold them for long.
    private const int DenseGrid = 100,
        MostPacedSteps = 300;

    private readonly int pacedSteps;
    private readonly TimeGrid schedule;
    private readonly Arena arena;
    private readonly Position<T> at;
    private readonly ErrorWeights<T> allowed;
    private readonly DormandPrince<T> explicitMethod;
    private readonly Recorder<T> recorder;
    private readonly Interruptions<T>? interruptions;
    private readonly StepGuard<T>? guard;
    private Settler<T>? settler;
    private Rodas<T>? stiffMethod;
    private T proposed,
        stiffSteps,
        hadRates,
        limit;

    public LaneSolver(OdePart system, TimeGrid schedule, RowTarget target, Arena arena)
    {
        (this.schedule, this.arena) = (schedule, arena);
        pacedSteps = schedule.Grid.Length >= DenseGrid ? MostPacedSteps : 0;
        at = new Position<T>(system, arena);
        allowed = new ErrorWeights<T>(at, schedule, arena);
        explicitMethod = new DormandPrince<T>(at, allowed, arena);
        recorder = new Recorder<T>(at, schedule, target, arena);
        interruptions = Interruptions<T>.IfAny(at, schedule, recorder, arena);
        guard = system.Steep.IsEmpty ? null : new StepGuard<T>(system.Steep, at, schedule, arena);
    }

    public T* Inputs => at.Frame + Frame.FirstInput;

    /// <summary>Where a solve starts, if not at the initial values.</summary>
    public GivenStart<T>? Given { get; init; }

    public SolveFailure[] Failures { get; } = new SolveFailure[Lanes.Count];

    public (int Explicit, int Stiff) Steps { get; private set; }

    public double TimeReached(int lane)
    {
        T time = at.Time;
        return Lanes.At(&time, lane);
    }

    public void Solve(int lanes, Accuracy[] accuracies, CancellationToken cancellation)
    {
        SetAccuracy(accuracies);
        T wanted = 0;
        for (int lane = 0; lane < Lanes.Count; lane++)
            (Lanes.At(&wanted, lane), Failures[lane]) = ((lanes >> lane) & 1, SolveFailure.None);

        T running = Start(wanted > 0);
        T stiff = Advance(explicitMethod, running, cancellation, out int explicitSteps);
        int implicitSteps = 0;
        if (T.Any(stiff))
        {
            proposed = T.Max(proposed, 1e-12 * at.Time);
            T stuck = Advance(
                stiffMethod ??= new Rodas<T>(at, allowed, schedule, arena),
                stiff,
                cancellation,
                out implicitSteps
            );
            if (T.Any(stuck))
                FailStuck(stuck);
        }

        Steps = (explicitSteps, implicitSteps);
        recorder.Finish();
    }

    private void SetAccuracy(Accuracy[] accuracies)
    {
        T looseness = 0;
        T floor = 0;
        T steps = 0;
        for (int lane = 0; lane < accuracies.Length; lane++)
        {
            Lanes.At(&looseness, lane) = accuracies[lane].Looseness;
            Lanes.At(&floor, lane) = accuracies[lane].Floor;
            Lanes.At(&steps, lane) = accuracies[lane].MostSteps;
        }

        allowed.Set(looseness, floor);
        limit = T.Select((steps > 0) & (steps < StepLimit), steps, StepLimit) + (2 * schedule.Grid.Length);
    }

    private T Start(T lanes)
    {
        (at.Time, stiffSteps) = (0, 0);
        at.System.Start.Run(at.Frame, at.Values, null);
        Given?.WriteTo(at.Values);
        interruptions?.Start(lanes);
        at.Evaluate(0, at.Values, at.Rates);
        allowed.Start();
        recorder.Start();

        T step = schedule.End / FewestForcedSteps;
        for (int j = 0; j < at.System.States; j++)
        {
            T timeScale = 0.2 * T.Abs(at.Values[j] / at.Rates[j]);
            step = T.Select((timeScale < step) & (timeScale > 0), timeScale, step);
        }

        proposed = step;
        T undefined = lanes & ~LaneMath<T>.IsFinite(at.Total(at.Values) + at.Total(at.Rates));
        Fail(undefined, SolveFailure.NotANumber);
        return lanes & ~undefined & (at.Time < schedule.End);
    }

    /// <summary>Steps these lanes to the end, and returns those that the method could not take there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Advance(Stepper<T> method, T running, CancellationToken cancellation, out int steps)
    {
        double firstLimit = Lanes.Lowest(limit);
        var (margin, usualGrowth) =
            at.System.DependsOnTime && method == explicitMethod ? (ForcedMargin, MostForcedGrowth) : (1, MostGrowth);
        T givenUp = 0,
            tried = 0,
            cap = double.PositiveInfinity,
            mostGrowth = usualGrowth;
        T longest = at.System.DependsOnTime ? schedule.End / FewestForcedSteps : schedule.End;
        for (steps = 0; T.Any(running); steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (steps >= firstLimit)
            {
                Fail(running & (tried >= limit), SolveFailure.StepLimit);
                running &= tried < limit;
            }

            T end = T.Min(at.Time + T.Min(T.Min(proposed, cap), longest), T.Min(method.Barrier(), schedule.End));
            if (interruptions is not null)
                end = T.Min(end, interruptions.NextTime);
            T moving =
                steps < pacedSteps
                    ? running & (at.Time <= Lanes.Lowest(T.Select(running, end, double.PositiveInfinity)))
                    : running;
            tried += moving & 1;
            T step = moving & (end - at.Time);
            T squaredError = margin * method.Attempt(step),
                total = at.Total(at.NextValues);
            hadRates = T.Select(moving, LaneMath<T>.IsFinite(at.Total(at.NextRates)), hadRates);
            T passed = moving & (squaredError <= 1) & LaneMath<T>.IsFinite(total) & hadRates;
            T troubled = 0;
            if (guard is not null)
                passed = guard.Allowed(passed, step, out troubled);
            Propose(moving, passed, step, Safety * method.Growth(squaredError), mostGrowth);
            mostGrowth = T.Select(moving, T.Select(passed, usualGrowth, 1), mostGrowth);

            troubled |= moving & (proposed < T.MultiplyAdd(at.Time, CrampedStep, ShortestStep));
            T leaving = 0;
            if (steps >= StepsBeforeStiffTest && method == explicitMethod)
                leaving =
                    TurnsStiff(passed & (tried > StepsBeforeStiffTest), step)
                    | WillRunOut(passed & (tried > StepsBeforeGivingUp), tried);
            if (interruptions is not null)
            {
                cap = T.Select(moving, interruptions.ShorterStep(passed, step), cap);
                passed &= cap >= step;
            }

            running &= ~Take(method, passed, step, end, total) & (at.Time < schedule.End);
            if (T.Any(troubled))
                leaving |= Rescue(method, running & troubled);
            givenUp |= running & leaving;
            running &= ~leaving;
        }

        return givenUp;
    }

    /// <summary>
    /// Settles what can be settled. Returns the lanes that this method should leave: those whose steps have shrunk to rounding,
    /// and, if it is the explicit one, those that a fast balance has made stiff.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T Rescue(Stepper<T> method, T lanes)
    {
        settler ??= new Settler<T>(at, arena);
        var (emptied, balanced) = settler.Settle(lanes);
        interruptions?.Arrive(emptied | balanced);
        T stuck = lanes & (proposed < T.MultiplyAdd(at.Time, RoundingStep, ShortestStep));
        return method == explicitMethod ? stuck | balanced : stuck;
    }

    // A step that was cut short by a barrier says nothing against the longer one proposed.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Propose(T lanes, T passed, T step, T growth, T mostGrowth)
    {
        T usable = (growth > MostShrinkage) & (passed | (growth < 1));
        T next = step * T.Select(usable, T.Min(growth, mostGrowth), MostShrinkage);
        proposed = T.Select(lanes, T.Select(passed & (step < 0.9 * proposed), T.Max(next, proposed), next), proposed);
    }

    private T WillRunOut(T lanes, T tried) =>
        lanes & (schedule.End - at.Time > proposed * (limit - tried)) & (tried * schedule.End > 0.5 * limit * at.Time);

    private T TurnsStiff(T passed, T step)
    {
        T heldBack = explicitMethod.Stiffness(step) > StiffStep;
        stiffSteps = T.Max(stiffSteps + (passed & T.Select(heldBack, 1, -0.5)), 0);
        T rowsAhead = schedule.Grid.Length * (1 - (at.Time / schedule.End));
        return passed
            & (stiffSteps >= StiffEvidence)
            & (schedule.End - at.Time > proposed * (StiffStepsAhead + rowsAhead));
    }

    /// <summary>Takes the step in these lanes, and returns those that fail at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Take(Stepper<T> method, T lanes, T step, T end, T total)
    {
        if (!T.Any(lanes))
            return lanes;
        recorder.Record(method, lanes, step, end);
        at.MoveOn(lanes, end);
        T failed = lanes & (total > Huge);
        if (T.Any(failed))
            Fail(failed, SolveFailure.BlowUp);
        if (interruptions is null)
            return failed;
        interruptions.Arrive(lanes);
        Fail(lanes & interruptions.Chattering, SolveFailure.Chattering);
        return failed | (lanes & interruptions.Chattering);
    }

    // A lane may stick just short of where a root or a logarithm ends, so this looks a moment ahead.
    private void FailStuck(T lanes)
    {
        T moment = 10 * CrampedStep * at.Time;
        for (int j = 0; j < at.Stride; j++)
            at.NextValues[j] = T.MultiplyAdd(moment, at.Rates[j], at.Values[j]);
        at.Evaluate(at.Time + moment, at.NextValues, at.NextRates);
        T defined = hadRates;
        for (int j = 0; j < at.System.States; j++)
            defined &= T.Equal(at.NextRates[j], at.NextRates[j]);
        Fail(lanes & defined, SolveFailure.BlowUp);
        Fail(lanes & ~defined, SolveFailure.NotANumber);
    }

    private void Fail(T lanes, SolveFailure failure)
    {
        for (int lane = 0; T.Any(lanes) && lane < Lanes.Count; lane++)
        {
            if (Lanes.IsSet(lanes, lane))
                Failures[lane] = failure;
        }
    }
}
