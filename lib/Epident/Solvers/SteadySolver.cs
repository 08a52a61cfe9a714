namespace Epident.Solvers;

/// <summary>
/// Finds the steady state that a part's initial values lead to, with its sensitivities, by solving over ever longer rounds.
/// Unlike Newton's method, that keeps conserved totals and cannot end at an equilibrium that the model moves away from.
/// </summary>
internal sealed unsafe class SteadySolver<T>
    where T : unmanaged, ILanes<T>
{
    // The first round is as long as the solve that follows. A state that falls like 1/t needs a dozen.
    private const int MostRounds = 14;
    private const double RoundGrowth = 10;

    // A round is nine times as long as all before it, so what changes this little in one has far less still to go. Both are a
    // hundred times the solver's own tolerance. A second quiet round looks for a slower process.
    private const double StateChange = 1e-6,
        SensitivityChange = 3e-5;
    private const int QuietRounds = 2;

    // The share of the way back to its initial value that a state is pulled in one round.
    private const double Pull = 1e-30;

    // A state is on its way to zero if it halves in a round, and is this small beside its own peak or beside the largest state.
    // The second catches what only the pull sustains.
    private const double OfPeak = 1e-9,
        OfLargest = 1e-24;

    private readonly OdePart part;
    private readonly string form;
    private readonly SteadySolver<T>[] alike;
    private readonly Arena arena;
    private readonly double firstLength;
    private readonly int states;
    private readonly Accuracy[] accuracies = new Accuracy[Lanes.Count];
    private readonly LaneSolver<T>?[] rounds = new LaneSolver<T>?[MostRounds];

    // Each holds the states, and then their derivatives by each varied input.
    private readonly T* current,
        reached;
    private readonly T* peaks,
        vanishing;

    /// <param name="runIn">The equations.</param>
    /// <param name="span">The last time of the solve that follows.</param>
    /// <param name="earlier">Those of the parts that are solved before this one.</param>
    /// <param name="arena">Memory.</param>
    public SteadySolver(RunIn runIn, double span, IEnumerable<SteadySolver<T>> earlier, Arena arena)
    {
        form = runIn.Form;
        alike = [.. earlier.Where(other => other.form == form)];
        part = runIn.Part;
        this.arena = arena;
        firstLength = span > 0 ? span : 1;
        states = part.Recorded.Length / part.Blocks;
        current = (T*)arena.Vectors(part.Recorded.Length);
        reached = (T*)arena.Vectors(part.Recorded.Length);
        peaks = (T*)arena.Vectors(states);
        vanishing = (T*)arena.Vectors(states);
        Result = new(runIn.Targets, current);
    }

    /// <summary>The main part's start, once <see cref="Solve"/> has run.</summary>
    public GivenStart<T> Result { get; }

    /// <summary>Returns those of the lanes that came to rest, and writes down why the others did not.</summary>
    public int Solve(int lanes, BatchSolver owner, CancellationToken cancellation)
    {
        T* inputs = (T*)owner.Frame + Frame.FirstInput;

        // Experiments often begin from the same state.
        foreach (var other in alike)
        {
            if (!HasSameInputs(other, inputs, Mask(lanes)))
                continue;
            new Span<T>(other.current, part.Recorded.Length).CopyTo(new Span<T>(current, part.Recorded.Length));
            return lanes;
        }

        // A looser solve could not tell a quiet round from its own error.
        for (int lane = 0; lane < Lanes.Count; lane++)
            accuracies[lane] = Accuracy.Full with { MostSteps = owner.Accuracies[lane].MostSteps };
        new Span<T>(peaks, states).Clear();
        T quietRounds = 0;
        int running = lanes;
        for (int round = 0; round < MostRounds && running != 0; round++)
        {
            var solver = Prepared(round, inputs);
            solver.Solve(running, accuracies, cancellation);
            T quiet = TakeRound(Mask(running), solver.Inputs);
            quietRounds = round == 0 ? 0 : quiet & (quietRounds + 1);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                int bit = running & (1 << lane);
                bool isAtRest = Lanes.At(&quietRounds, lane) >= QuietRounds;
                bool hasFailed = solver.Failures[lane] != SolveFailure.None || (round == MostRounds - 1 && !isAtRest);
                if (bit != 0 && hasFailed)
                {
                    owner.Failures[lane] = Cause(solver.Failures[lane], accuracies[lane]);
                    lanes &= ~bit;
                }

                if (isAtRest || hasFailed)
                    running &= ~bit;
            }
        }

        for (int j = 0; j < part.Recorded.Length; j++)
            current[j] &= ~vanishing[j % states];
        return lanes;
    }

    private static T Mask(int lanes)
    {
        T flags = 0;
        for (int lane = 0; lane < Lanes.Count; lane++)
            Lanes.At(&flags, lane) = (lanes >> lane) & 1;
        return flags > 0;
    }

    // A search must learn that its own budget ran out, so that it can try again with more.
    private static SolveFailure Cause(SolveFailure failure, Accuracy accuracy) =>
        failure == SolveFailure.NotANumber || (failure == SolveFailure.StepLimit && accuracy.MostSteps > 0)
            ? failure
            : SolveFailure.NoSteadyState;

    private bool HasSameInputs(SteadySolver<T> other, T* inputs, T lanes)
    {
        for (int input = 0; input < part.InputPlaces.Length; input++)
        {
            int own = part.InputPlaces[input];
            int theirs = other.part.InputPlaces[input];
            if (own == theirs)
                continue;
            if (
                own == RunIn.PullPlace
                || theirs == RunIn.PullPlace
                || T.Any(lanes & ~T.Equal(inputs[own], inputs[theirs]))
            )
                return false;
        }

        return true;
    }

    private LaneSolver<T> Prepared(int round, T* inputs)
    {
        double[] end = [firstLength * Math.Pow(RoundGrowth, round)];
        var solver = rounds[round] ??= new(
            part,
            new TimeGrid(end, end, [], _ => 0),
            new RowTarget((double*)reached, part.Recorded.Length),
            arena
        )
        {
            Given = round == 0 ? null : new(part.Recorded, current),
        };
        for (int input = 0; input < part.InputPlaces.Length; input++)
            solver.Inputs[input] =
                part.InputPlaces[input] == RunIn.PullPlace ? Pull / end[0] : inputs[part.InputPlaces[input]];
        return solver;
    }

    /// <summary>Moves these lanes on to the end of a round, and returns those in which it changed nothing that matters.</summary>
    private T TakeRound(T lanes, T* ownInputs)
    {
        T largest = 0;
        for (int state = 0; state < states; state++)
        {
            peaks[state] = T.Select(lanes, T.Max(peaks[state], T.Abs(reached[state])), peaks[state]);
            largest = T.Max(largest, peaks[state]);
        }

        T quiet = lanes;
        for (int state = 0; state < states; state++)
        {
            T size = T.Abs(reached[state]);
            T isTiny = (size <= OfPeak * peaks[state]) | (size <= OfLargest * largest);
            T isFading = isTiny & (size < 0.5 * T.Abs(current[state]));
            vanishing[state] = T.Select(lanes, isFading, vanishing[state]);
            quiet &= isFading | IsStill(state, ownInputs);
        }

        for (int j = 0; j < part.Recorded.Length; j++)
            current[j] = T.Select(lanes, reached[j], current[j]);
        return quiet;
    }

    private T IsStill(int state, T* ownInputs)
    {
        const double Underflow = 1e-150;
        T size = T.Abs(reached[state]);
        T still = T.Abs(reached[state] - current[state]) <= (StateChange * size) + Underflow;
        for (int block = 1; block < part.Blocks; block++)
        {
            int j = (block * states) + state;
            T input = T.Abs(ownInputs[part.Varied[block - 1]]);
            T scale = T.Abs(reached[j]) + (size / T.Select(input > 0, input, 1));
            still &= T.Abs(reached[j] - current[j]) <= (SensitivityChange * scale) + Underflow;
        }

        return still;
    }
}
