namespace Epident.Models;

/// <summary>A gain or a loss of one state.</summary>
internal sealed class Entry(string state, Piece piece, Flow flow)
{
    public string State => state;

    public Piece Piece => piece;

    public Flow Flow => flow;

    public bool IsGain => piece.Sign > 0;

    /// <summary>What it adds to the state's rate.</summary>
    public Expr Change => piece.Sign * piece.Size;

    /// <summary>The state that a gain comes from or a loss goes to, or null for the outside.</summary>
    public string? Other { get; set; }

    public bool Mentions(IReadOnlySet<string> names) => Traversal.Names(piece.Size).Any(names.Contains);
}

/// <summary>
/// Each state's gains and losses, and who goes where. Flows say so. Among derivatives, a term that one state loses and
/// others gain is taken for a flow, so that both ways of writing a model mean the same.
/// </summary>
internal sealed class Ledger
{
    // Subsets of this many gains are tried against a loss.
    private const int MostShares = 10;

    private readonly Facts facts;
    private readonly RateSplitter splitter;
    private readonly ILookup<string, Entry> byState;

    /// <param name="flows">The flows, with their rates in a graph that the caller owns.</param>
    /// <param name="facts">What is known of the names.</param>
    /// <param name="lastSources">States that give a term only if no other loses it, as a virus is lost with the cell it infects.</param>
    public Ledger(IReadOnlyList<Flow> flows, Facts facts, IReadOnlySet<string> lastSources)
    {
        this.facts = facts;
        splitter = new RateSplitter(
            flows.SelectMany(flow => new[] { flow.From, flow.To }).OfType<string>().ToHashSet()
        );
        Entries = [.. flows.SelectMany(EntriesOf)];
        byState = Entries.ToLookup(entry => entry.State);

        // A state that nothing reads may only count what another gains, so the other comes first.
        var read = Traversal.Names(flows.Select(flow => flow.Rate)).ToHashSet();
        var derived = Entries.Where(entry => entry.Flow.IsDerivative && entry.Piece.Factors.Count > 0);
        foreach (var alike in derived.GroupBy(entry => entry.Piece.Shape))
        {
            var gains = alike.Where(entry => entry.IsGain).OrderBy(entry => !read.Contains(entry.State)).ToList();
            var losses = alike.Where(entry => !entry.IsGain).GroupBy(entry => entry.State);
            foreach (var loss in losses.OrderBy(loss => lastSources.Contains(loss.Key)))
                Match([.. loss], gains.FindAll(gain => gain.Other is null && gain.State != loss.Key));
        }
    }

    public IReadOnlyList<Entry> Entries { get; }

    public IEnumerable<Entry> this[string state] => byState[state];

    private IEnumerable<Entry> EntriesOf(Flow flow)
    {
        if (flow is { From: { } from, To: { } to })
            return Between(from, to, flow);
        string state = flow.To ?? flow.From!;
        var pieces = splitter.Split(flow.To is null ? -flow.Rate : flow.Rate);
        return pieces
            .GroupBy(piece => piece.Shape)
            .SelectMany(alike => Netted([.. alike], state))
            .Select(piece => new Entry(state, piece, flow));
    }

    // In b*S*I - e*b*S*I the second term is a share of the first, and only lessens it.
    private static List<Piece> Netted(List<Piece> alike, string state)
    {
        var whole = alike.MinBy(piece => Traversal.PostOrder([piece.Coefficient]).Count)!;
        var graph = whole.Size.Graph;
        bool Lessens(Piece piece)
        {
            var share = Terms.Ratio(piece.Coefficient, graph.One, whole.Coefficient);
            return piece.Sign != whole.Sign && Terms.Factors(share).Powers.Values.All(power => power >= 0);
        }

        bool needsOthers = whole.Numerators.Any(factor => factor.Name != state);
        var shares = needsOthers ? alike.FindAll(Lessens) : [];
        if (shares.Count == 0)
            return alike;
        var coefficient = whole.Coefficient - graph.Sum(shares.Select(piece => piece.Coefficient));
        var size = coefficient * Terms.Product(graph, whole.Factors);
        return
        [
            whole with
            {
                Coefficient = coefficient,
                Size = size,
            },
            .. alike.Where(piece => piece != whole && !Lessens(piece)),
        ];
    }

    // A net flow, such as m*(A - B) from A to B, is one flow each way.
    private IEnumerable<Entry> Between(string from, string to, Flow flow)
    {
        bool IsReturn(Piece piece) => piece.Sign < 0 && piece.HasFactor(to) && !piece.HasFactor(from);
        IEnumerable<Entry> Move(string source, string target, Expr rate)
        {
            var piece = splitter.Whole(new Summand(1, rate));
            yield return new Entry(source, piece with { Sign = -1, Size = rate }, flow) { Other = target };
            yield return new Entry(target, piece with { Sign = 1, Size = rate }, flow) { Other = source };
        }

        var pieces = splitter.Split(flow.Rate);
        var returns = pieces.FindAll(IsReturn);
        if (returns.Count == 0)
            return Move(from, to, flow.Rate);
        var onward = flow.Rate.Graph.Sum(
            pieces.Where(piece => !IsReturn(piece)).Select(piece => piece.Sign * piece.Size)
        );
        return [.. Move(from, to, onward), .. returns.SelectMany(piece => Move(to, from, piece.Size))];
    }

    // First the gains that are parts of the loss, as g is of g + m. Then those that share a part, as p*g and (1 - p)*g do.
    private void Match(List<Entry> losses, List<Entry> gains)
    {
        var graph = losses[0].Piece.Size.Graph;
        var parts = losses.SelectMany(loss => Terms.Expanded(loss.Piece.Coefficient)).ToList();
        void Link(IEnumerable<Entry> shares)
        {
            foreach (var gain in shares)
            {
                gain.Other = losses[0].State;
                losses.ForEach(loss => loss.Other ??= gain.State);
            }
        }

        foreach (var gain in gains)
        {
            int part = parts.FindIndex(part => part.Sign > 0 && Terms.AreAlike(part.Value, gain.Piece.Coefficient));
            if (part < 0)
                continue;
            parts.RemoveAt(part);
            Link([gain]);
        }

        Expr[] amounts = [.. parts.Select(part => part.Sign * part.Value)];
        List<Entry> Shares(Expr amount) => SharesOf(amount, gains.FindAll(gain => gain.Other is null));
        var ofAll = Shares(graph.Sum(amounts));
        Link(ofAll);
        foreach (var amount in ofAll.Count == 0 && amounts.Length > 1 ? amounts : [])
            Link(Shares(amount));
    }

    /// <summary>The first set of gains whose coefficients add up to the amount, or none.</summary>
    private List<Entry> SharesOf(Expr amount, List<Entry> gains)
    {
        int count = Math.Min(gains.Count, MostShares);
        var subsets = Enumerable
            .Range(1, (1 << count) - 1)
            .Select(bits => gains.Take(count).Where((_, index) => (bits >> index & 1) == 1).ToList());
        return subsets
            .Append(gains)
            .FirstOrDefault(shares =>
                facts.AreEqual(amount, amount.Graph.Sum(shares.Select(gain => gain.Piece.Coefficient)))
            )
            ?? [];
    }
}
