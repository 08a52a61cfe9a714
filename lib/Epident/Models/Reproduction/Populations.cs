namespace Epident.Models;

/// <summary>Finds the sets of states that one population moves through, such as the age groups of a model, or its hosts and vectors.</summary>
internal static class Populations
{
    public static List<HashSet<string>> Of(
        IReadOnlyList<State> states,
        IReadOnlyList<Statement> statements,
        IReadOnlyDictionary<string, List<Summand>> terms
    )
    {
        var flows = statements
            .Where(statement => statement is { From: not null, To: not null })
            .Select(flow => (flow.From!.Text, flow.To!.Text));
        var written = statements
            .Where(statement => statement.Kind == StatementKind.Derivative)
            .Select(statement => statement.Name.Text)
            .ToHashSet();
        var rates = states.ToDictionary(state => state.Name, state => state.Rate);

        // Derivatives do not say who goes where, so a guess from their terms stands only if its total never changes.
        return
        [
            .. Join(flows),
            .. Join(Guess(states, written, terms))
                .Where(group =>
                    Math.Abs(group.Sum(name => LinearEquations.Sample(rates[name])))
                    <= 1e-11 * group.Sum(name => Math.Abs(LinearEquations.Sample(rates[name])))
                ),
        ];
    }

    private static IEnumerable<(string, string)> Guess(
        IReadOnlyList<State> states,
        HashSet<string> written,
        IReadOnlyDictionary<string, List<Summand>> terms
    )
    {
        var read = Traversal.Names(states.Select(state => state.Rate)).ToHashSet();
        var inflows = new HashSet<Expr>();
        var sources = written
            .SelectMany(name => terms[name].Where(term => term.Sign < 0).Select(term => (term.Value, Name: name)))
            .ToLookup(outflow => outflow.Value, outflow => outflow.Name);
        foreach (
            string name in states
                .Select(state => state.Name)
                .Where(written.Contains)
                .OrderBy(name => !read.Contains(name))
        )
        {
            // A state that nothing reads, and that repeats another's inflow, only counts.
            foreach (
                var term in terms[name].Where(term => term.Sign > 0 && (inflows.Add(term.Value) || read.Contains(name)))
            )
            {
                foreach (
                    string source in sources.Contains(term.Value)
                        ? sources[term.Value]
                        : Traversal.Names(term.Value).Where(written.Contains)
                )
                    yield return (source, name);
            }
        }
    }

    private static List<HashSet<string>> Join(IEnumerable<(string From, string To)> links)
    {
        List<HashSet<string>> groups = [];
        foreach (var (from, to) in links)
        {
            var touched = groups.FindAll(group => group.Contains(from) || group.Contains(to));
            groups.RemoveAll(touched.Contains);
            groups.Add([from, to, .. touched.SelectMany(group => group)]);
        }

        return groups;
    }
}
