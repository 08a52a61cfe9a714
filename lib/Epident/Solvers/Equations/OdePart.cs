using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// One part of a model's equations with its forward sensitivities, compiled. The components come in blocks: first the variables,
/// then their derivatives by each varied input. It numbers its inputs by itself, so that regions alike in form share their kernels.
/// </summary>
internal sealed class OdePart
{
    private readonly Frame frame;
    private readonly Lazy<Linearisation> linearisation;
    private readonly Lazy<UnrolledStep?> unrolled;

    // For each varied input, the states that it can move. The others' derivatives by it stay zero.
    private readonly HashSet<int>[] moved;

    /// <param name="model">The model.</param>
    /// <param name="variables">What to integrate.</param>
    /// <param name="inputs">The position of each of the model's inputs.</param>
    /// <param name="varied">For those positions that are varied, their order among the whole system's derivatives.</param>
    public OdePart(
        ModelDefinition model,
        Variables variables,
        IReadOnlyDictionary<string, int> inputs,
        IReadOnlyDictionary<int, int> varied
    )
    {
        Variables = variables;
        List<string> own = [.. variables.Influences.Where(inputs.ContainsKey)];
        InputPlaces = [.. own.Select(name => inputs[name])];
        Varied = [.. Enumerable.Range(0, own.Count).Where(input => varied.ContainsKey(InputPlaces[input]))];
        VariedPlaces = Array.ConvertAll(Varied, input => varied[InputPlaces[input]]);
        States = variables.States.Count;
        BlockSize = States + variables.Counted.Count;
        Blocks = Varied.Length + 1;
        moved = Reached(model, Array.ConvertAll(Varied, input => own[input]));
        if (Size > ModelLimits.Equations)
        {
            throw new InputException(
                $"{BlockSize} states and their sensitivities to {Varied.Length} unknowns make {Size} equations, "
                    + $"and the limit is {ModelLimits.Equations}. Declare some unknowns as known."
            );
        }

        frame = new Frame(new ExpressionGraph(), own.Count);
        Forcings =
        [
            .. model
                .Forcings.Where(forcing => variables.Influences.Contains(forcing.Name))
                .Select(forcing => new ForcingSlots(forcing, frame)),
        ];
        var places = own.Select((name, index) => (name, frame.Input(index)))
            .Concat(Variables.States.Select((state, index) => (state.Name, Component(index))))
            .Concat(Forcings.Select(slots => (slots.Forcing.Name, slots.Current)))
            .Append((Names.Time, frame.Time))
            .ToDictionary();
        Expr[] Place(IEnumerable<Expr> roots) =>
            frame.Graph.Substitute([.. roots], node => node.Op == Op.Symbol ? places[node.Name] : null);

        var freezer = new SwitchFreezer(frame);
        var rates = Cancellation.ForgiveRoots(freezer.Freeze(Place(Variables.Rates())));
        DependsOnTime = Traversal.PostOrder(rates).Contains(frame.Time);
        Switches = freezer.Switches.Count == 0 ? null : new SwitchKernels(freezer.Switches, rates, this, frame);

        var moments = variables
            .Moments()
            .ConvertAll(moment => new Moment(Place([moment.Time])[0], Place(moment.Changes)));
        Jumps = moments.Count == 0 ? null : new JumpKernels(moments, this, frame);

        var allRates = WithSlopes(rates);
        var hoistedRates = frame.Hoist(allRates);
        Rates = Kernel.Filling(OdeSystem.ResultBuffer, hoistedRates);
        Steep = new SteepRates(hoistedRates[..BlockSize], this, frame);
        Magnitudes = Kernel.Filling(OdeSystem.ResultBuffer, Cancellation.Magnitudes(hoistedRates));
        var initial = WithSlopes([
            .. Place(Variables.States.Select(state => state.Initial)),
            .. Variables.Counted.Select(_ => frame.Graph.Zero),
        ]);
        Start = Kernel.Compile(
            frame.Preparation.Concat(initial.Select((value, index) => new Assignment(Component(index).Slot, value)))
        );
        int[] recorded = [.. Variables.Shown, .. Enumerable.Range(States, Variables.Counted.Count)];
        Recorded =
        [
            .. Enumerable.Range(0, Blocks).SelectMany(block => recorded.Select(index => (block * BlockSize) + index)),
        ];
        unrolled = new(() => UnrolledStep.IfSmall(this, hoistedRates));
        linearisation = new(() => new Linearisation(allRates, this, frame));
        RunIn = variables.States.Any(state => model.Steady.Contains(state.Name))
            ? new(model, this, inputs, varied)
            : null;
    }

    /// <summary>The position among the model's inputs of each of its own.</summary>
    public int[] InputPlaces { get; }

    /// <summary>The positions among its own inputs of those that are varied.</summary>
    public int[] Varied { get; }

    /// <summary>The order of each of those among the whole system's derivatives.</summary>
    public int[] VariedPlaces { get; }

    public IReadOnlyList<ForcingSlots> Forcings { get; }

    public JumpKernels? Jumps { get; }

    /// <summary>Set if some of its states start steady.</summary>
    public RunIn? RunIn { get; }

    public Variables Variables { get; }

    public int States { get; }

    public int BlockSize { get; }

    public int Blocks { get; }

    public int Size => BlockSize * Blocks;

    /// <summary>The number of components, padded so that loops over them can be unrolled.</summary>
    public int Stride => (Size + Combination.Unroll - 1) / Combination.Unroll * Combination.Unroll;

    /// <summary>The components that the outputs read, block by block.</summary>
    public int[] Recorded { get; }

    public UnrolledStep? Unrolled => unrolled.Value;

    public int FrameSize => frame.Size;

    public bool DependsOnTime { get; }

    /// <summary>Completes the frame and sets the initial values.</summary>
    public Kernel Start { get; }

    public Kernel Rates { get; }

    /// <summary>The size of the terms in each rate, before they cancel.</summary>
    public Kernel Magnitudes { get; }

    public SteepRates Steep { get; }

    public SwitchKernels? Switches { get; }

    /// <summary>Compiled when a solve first turns stiff.</summary>
    public Linearisation Linearisation => linearisation.Value;

    public Expr Component(int index) => frame.Graph.Slot(OdeSystem.ComponentBuffer, index);

    /// <summary>The total derivatives by one varied input, through the states too.</summary>
    public Expr[] Slopes(IReadOnlyList<Expr> roots, int varied)
    {
        Expr? Seed(Expr leaf)
        {
            if (leaf == frame.Input(Varied[varied]))
                return frame.Graph.One;
            bool isMoved =
                leaf is { Op: Op.Slot, Slot.Buffer: OdeSystem.ComponentBuffer }
                && moved[varied].Contains(leaf.Slot.Index);
            return isMoved ? Component(((varied + 1) * BlockSize) + leaf.Slot.Index) : null;
        }

        return Derivatives.Along(roots, Seed);
    }

    private HashSet<int>[] Reached(ModelDefinition model, string[] inputs)
    {
        if (inputs.Length == 0)
            return [];
        var states = Variables.States;
        var readers = states
            .Index()
            .SelectMany(
                state => Traversal.Names([state.Item.Rate, state.Item.Initial, .. model.JumpTerms(state.Item.Name)]),
                (state, name) => (name, state.Index)
            )
            .ToLookup(read => read.name, read => read.Index);
        return Array.ConvertAll(inputs, input =>
            Reach.From(readers[input], state => readers[states[state].Name]).ToHashSet()
        );
    }

    public Expr[] WithSlopes(Expr[] roots) =>
        [.. roots, .. Enumerable.Range(0, Varied.Length).SelectMany(varied => Slopes(roots, varied))];
}
