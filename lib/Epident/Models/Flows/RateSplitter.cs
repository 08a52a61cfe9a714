namespace Epident.Models;

/// <summary>A term of a rate, as a sign, a coefficient without states, and a product of factors with states.</summary>
internal sealed record Piece(int Sign, Expr Coefficient, IReadOnlyDictionary<Expr, int> Factors, Expr Size)
{
    /// <summary>The same for pieces that differ only in their signs and coefficients.</summary>
    public string Shape { get; } = ShapeOf(Factors);

    public IEnumerable<Expr> Numerators => Factors.Where(factor => factor.Value > 0).Select(factor => factor.Key);

    public bool HasFactor(string? state) => Numerators.Any(factor => factor.Op == Op.Symbol && factor.Name == state);

    public string ShapeTimes(Expr factor) =>
        ShapeOf(new Dictionary<Expr, int>(Factors) { [factor] = Factors.GetValueOrDefault(factor) + 1 });

    private static string ShapeOf(IReadOnlyDictionary<Expr, int> factors) =>
        string.Join(' ', factors.OrderBy(factor => factor.Key.Id).Select(factor => $"{factor.Key.Id}^{factor.Value}"));
}

/// <summary>Takes a rate apart into its gains and losses, as a reader would: <c>I*(b*S - g)</c> has two, <c>b*(N - I)*I</c> one.</summary>
internal sealed class RateSplitter(IReadOnlySet<string> states)
{
    // A chain of lets can stand for a sum of any length.
    private const int MostOpenings = 4096;

    private readonly Dictionary<Expr, bool> hasState = [];

    public bool HasState(Expr expr) =>
        Traversal.Extend(hasState, expr, (node, parts) =>
            parts.Contains(true) || (node.Op == Op.Symbol && states.Contains(node.Name))
        );

    public List<Piece> Split(Expr rate)
    {
        var pieces = new List<Piece>();
        var pending = new Stack<Summand>(Enumerable.Reverse(Terms.Of(rate)));
        for (int openings = 0; pending.TryPop(out var term); openings++)
        {
            var piece = Whole(term);
            var sum = piece.Numerators.FirstOrDefault(factor => Opens(factor, piece));
            if (sum is null || openings > MostOpenings)
            {
                pieces.Add(piece);
                continue;
            }

            foreach (var part in Enumerable.Reverse(Terms.Of(sum)))
                pending.Push(new Summand(piece.Sign * part.Sign, Terms.Ratio(piece.Size, part.Value, sum)));
        }

        return pieces;
    }

    public Piece Whole(Summand term)
    {
        var (sign, powers) = Terms.Factors(term.Value);
        var changing = powers.Where(factor => factor.Value != 0 && HasState(factor.Key)).ToDictionary();
        var coefficient = Terms.Product(term.Value.Graph, powers.Where(factor => !HasState(factor.Key)));
        return new Piece(term.Sign * sign, coefficient, changing, sign * term.Value);
    }

    // What is left of a whole, such as N - I or 1 - exp(-k*I), is one quantity and not a gain beside a loss.
    private bool Opens(Expr factor, Piece piece)
    {
        if (factor.Op is not (Op.Add or Op.Subtract) || piece.Factors[factor] > 1)
            return false;
        var parts = Terms.Of(factor);
        var taken = parts.FindAll(part => part.Sign < 0);
        if (parts.Count == 1 || taken.Count == 0)
            return parts.Count > 1;
        bool isFromConstant = parts.Exists(part => part.Sign > 0 && !HasState(part.Value));
        bool takesStates = taken.TrueForAll(part => part.Value.Op == Op.Symbol && HasState(part.Value));
        return !isFromConstant && !(takesStates && piece.Numerators.Count() > 1);
    }
}
