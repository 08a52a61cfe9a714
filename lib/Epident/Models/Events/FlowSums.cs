namespace Epident.Models;

/// <summary>A flow, by its place in a list, and the constant that multiplies it in a sum.</summary>
internal readonly record struct WeightedFlow(int Flow, Expr Weight);

/// <summary>Reads an expression as a sum of the rates of flows, each times a constant.</summary>
/// <param name="rates">The flows' rates. Of two that are equal, the earlier is taken first.</param>
/// <param name="facts">Decides identities. It must know no constant's value, or two rates could be equal by accident.</param>
/// <param name="isConstant">Whether an expression holds neither states nor time.</param>
internal sealed class FlowSums(IReadOnlyList<Expr> rates, Facts facts, Func<Expr, bool> isConstant)
{
    // Every subset of this many flows is tried.
    private const int MostCandidates = 10;

    // As in rho*p*sigma*E, where rho and p are both shares of a flow.
    private const int MostWeights = 2;

    private List<HashSet<string>> Monomials => field ??= [.. rates.Select(MonomialsOf)];

    /// <summary>Null if it is no such sum.</summary>
    public List<WeightedFlow>? Read(Expr sum)
    {
        // The reading with the fewest weights is the plainest.
        for (int weights = 0; weights <= MostWeights; weights++)
        {
            if (Read(sum, weights, []) is { } flows)
                return flows;
        }

        return null;
    }

    /// <summary>The other flows with the very same rate.</summary>
    public IEnumerable<int> TwinsOf(int flow) => EqualTo(rates[flow]).Where(other => other != flow);

    private static HashSet<string> MonomialsOf(Expr rate)
    {
        static string Key(Summand term)
        {
            var powers = Terms.Factors(term.Value).Powers.Where(factor => factor.Key.Op != Op.Constant);
            return string.Join(' ', powers.Select(factor => $"{factor.Key.Id}^{factor.Value}").Order());
        }

        return [.. Terms.Expanded(rate).Select(Key)];
    }

    private IEnumerable<int> EqualTo(Expr rate) =>
        Enumerable.Range(0, rates.Count).Where(flow => facts.AreEqual(rates[flow], rate));

    private List<WeightedFlow>? Read(Expr sum, int weights, List<WeightedFlow> taken)
    {
        if (facts.IsZero(sum))
            return [];
        var equal = EqualTo(sum).OrderBy(flow => taken.Exists(other => other.Flow == flow));
        foreach (int flow in equal)
            return [new(flow, sum.Graph.One)];
        return ByTerms(sum, weights) ?? Regrouped(sum) ?? (weights > 0 ? Weighted(sum, weights) : null);
    }

    private List<WeightedFlow>? ByTerms(Expr sum, int weights)
    {
        var terms = Terms.Of(sum);
        if (terms is [{ Sign: > 0 }])
            return null;
        List<WeightedFlow> all = [];
        foreach (var (sign, term) in terms)
        {
            if (Read(term, weights, all) is not { } flows)
                return null;
            all.AddRange(flows.Select(flow => flow with { Weight = sign * flow.Weight }));
        }

        return all;
    }

    // As gamma*I is the sum of p*gamma*I and (1 - p)*gamma*I, or force*(S + V) of force*S and force*V.
    private List<WeightedFlow>? Regrouped(Expr sum)
    {
        IEnumerable<int> Sharing(HashSet<string> monomials) =>
            Enumerable.Range(0, rates.Count).Where(flow => Monomials[flow].Overlaps(monomials));
        var candidates = Reach.From(Sharing(MonomialsOf(sum)), flow => Sharing(Monomials[flow]));
        int subsets = candidates.Count <= MostCandidates ? 1 << candidates.Count : 0;
        var found = Enumerable
            .Range(0, subsets)
            .Select(bits => candidates.Where((_, place) => (bits >> place & 1) == 1).ToList())
            .Append(candidates)
            .FirstOrDefault(flows => facts.AreEqual(sum, sum.Graph.Sum(flows.Select(flow => rates[flow]))));
        return found?.ConvertAll(flow => new WeightedFlow(flow, sum.Graph.One));
    }

    private List<WeightedFlow>? Weighted(Expr product, int weights)
    {
        foreach (var (factor, power) in Terms.Factors(product).Powers)
        {
            if (power <= 0 || !isConstant(factor))
                continue;
            if (Read(Terms.Ratio(product, product.Graph.One, factor), weights - 1, []) is { } flows)
                return flows.ConvertAll(flow => flow with { Weight = factor * flow.Weight });
        }

        return null;
    }
}
