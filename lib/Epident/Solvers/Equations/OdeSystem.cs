using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// A model's equations with their forward sensitivities, compiled. The components come in blocks: first the variables,
/// then their derivatives by each varied input. Kernels take the frame, the components, their results and a direction.
/// </summary>
internal sealed class OdeSystem
{
    public const int ComponentBuffer = 1,
        ResultBuffer = 2,
        DirectionBuffer = 3;

    private readonly Frame frame;
    private readonly Lazy<Linearisation> linearisation;
    private readonly Lazy<UnrolledStep?> unrolled;

    /// <param name="model">The model.</param>
    /// <param name="outputs">The expressions that will be read from the solution.</param>
    /// <param name="varied">The positions, among the model's inputs, of those to take derivatives by.</param>
    public OdeSystem(ModelDefinition model, IReadOnlyList<Expr> outputs, IReadOnlyList<int> varied)
    {
        Inputs = model.Inputs;
        Varied = [.. varied];
        Variables = new Variables(model, outputs);
        (States, BlockSize, Blocks) = (Variables.States.Count, Variables.Rates.Count, varied.Count + 1);
        if (Size > ModelLimits.Equations)
        {
            throw new InputException(
                $"{BlockSize} states and their sensitivities to {varied.Count} unknowns make {Size} equations, "
                    + $"and the limit is {ModelLimits.Equations}. Declare some unknowns as known."
            );
        }

        frame = new Frame(new ExpressionGraph(), Inputs.Count);
        var places = Inputs
            .Select((name, index) => (name, frame.Input(index)))
            .Concat(Variables.States.Select((state, index) => (state.Name, Component(index))))
            .Append((Names.Time, frame.Time))
            .ToDictionary();
        Expr[] Place(IEnumerable<Expr> roots) =>
            frame.Graph.Substitute([.. roots], node => node.Op == Op.Symbol ? places[node.Name] : null);

        var freezer = new SwitchFreezer(frame);
        var rates = Cancellation.ForgiveRoots(freezer.Freeze(Place(Variables.Rates)));
        DependsOnTime = Traversal.PostOrder(rates).Contains(frame.Time);
        Switches = freezer.Switches.Count == 0 ? null : new SwitchKernels(freezer.Switches, rates, this, frame);

        var allRates = WithSlopes(rates);
        var hoistedRates = frame.Hoist(allRates);
        Rates = Kernel.Filling(ResultBuffer, hoistedRates);
        Steep = new SteepRates(hoistedRates[..BlockSize], this, frame);
        Magnitudes = Kernel.Filling(ResultBuffer, Cancellation.Magnitudes(hoistedRates));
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
    }

    public IReadOnlyList<string> Inputs { get; }

    public int[] Varied { get; }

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

    public Expr Component(int index) => frame.Graph.Slot(ComponentBuffer, index);

    /// <summary>The total derivatives by one varied input, through the states too.</summary>
    public Expr[] Slopes(IReadOnlyList<Expr> roots, int varied) => Derivatives.Along(roots, leaf => leaf
            == frame.Input(Varied[varied])
                ? frame.Graph.One
            : leaf is { Op: Op.Slot, Slot.Buffer: ComponentBuffer }
                ? Component(((varied + 1) * BlockSize) + leaf.Slot.Index)
            : null);

    private Expr[] WithSlopes(Expr[] roots) =>
        [.. roots, .. Enumerable.Range(0, Varied.Length).SelectMany(varied => Slopes(roots, varied))];
}
