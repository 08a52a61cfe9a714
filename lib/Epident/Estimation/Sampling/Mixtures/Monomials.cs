namespace Epident.Estimation;

/// <summary>The lowest products of some variables, ordered so that those of the first few variables come first.</summary>
internal sealed class Monomials
{
    private const int MostDegree = 6;

    private readonly (int Parent, int Variable)[] terms;
    private readonly int[] ends;

    /// <summary>The constant and the variables themselves are always included. Where a degree does not fit, earlier variables are preferred.</summary>
    public Monomials(int variables, int most)
    {
        // Each is an earlier one times a variable no lower than any in it. The last variable predicts nothing, so it stays alone.
        List<(int Parent, int Variable)> all =
        [
            (0, -1),
            .. Enumerable.Range(0, variables).Select(variable => (0, variable)),
        ];
        for (int degree = 2, first = 1; degree <= MostDegree; degree++)
        {
            int end = all.Count;
            var next = Enumerable
                .Range(0, variables - 1)
                .SelectMany(variable =>
                    Enumerable
                        .Range(first, end - first)
                        .Where(parent => all[parent].Variable <= variable)
                        .Select(parent => (parent, variable))
                );
            all.AddRange([.. next.Take(most - all.Count)]);
            first = end;
        }

        var order = Enumerable.Range(0, all.Count).OrderBy(index => all[index].Variable).ToList();
        terms = [.. order.Select(index => (order.IndexOf(all[index].Parent), all[index].Variable))];
        ends =
        [
            .. Enumerable.Range(0, variables + 1).Select(variable => terms.Count(term => term.Variable < variable)),
        ];
    }

    public int Count => terms.Length;

    /// <summary>How many use only the variables before this one. The next is this variable itself.</summary>
    public int Before(int variable) => ends[variable];

    /// <summary>Computes those whose last variable is this one.</summary>
    public void Extend(Span<double> values, int variable, double value)
    {
        values[0] = 1;
        for (int index = ends[variable]; index < ends[variable + 1]; index++)
            values[index] = values[terms[index].Parent] * value;
    }
}
