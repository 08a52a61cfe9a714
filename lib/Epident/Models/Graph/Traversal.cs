namespace Epident.Models;

/// <summary>Walks over expressions. None recurses, since a long sum or a chain of lets is thousands of nodes deep.</summary>
internal static class Traversal
{
    /// <summary>Every node under the roots, once, after its arguments.</summary>
    public static List<Expr> PostOrder(IEnumerable<Expr> roots) => PostOrder(roots, _ => true);

    private static List<Expr> PostOrder(IEnumerable<Expr> roots, Func<Expr, bool> enters)
    {
        var order = new List<Expr>();
        var seen = new HashSet<Expr>();
        var path = new Stack<(Expr Node, int Next)>();
        foreach (var root in roots.Where(seen.Add))
        {
            path.Push((root, 0));
            while (path.TryPop(out var top))
            {
                if (top.Next == top.Node.Arguments.Count)
                {
                    order.Add(top.Node);
                    continue;
                }

                path.Push((top.Node, top.Next + 1));
                if (seen.Add(top.Node[top.Next]) && enters(top.Node[top.Next]))
                    path.Push((top.Node[top.Next], 0));
            }
        }

        return order;
    }

    /// <summary>A value for every node, made from the values of its arguments.</summary>
    public static Dictionary<Expr, T> Annotate<T>(IEnumerable<Expr> roots, Func<Expr, T[], T> combine)
    {
        var values = new Dictionary<Expr, T>();
        Fill(values, PostOrder(roots), combine);
        return values;
    }

    /// <summary>The value of one more root, made with those that earlier calls have left in <paramref name="values"/>.</summary>
    public static T Extend<T>(Dictionary<Expr, T> values, Expr root, Func<Expr, T[], T> combine)
    {
        if (!values.ContainsKey(root))
            Fill(values, PostOrder([root], node => !values.ContainsKey(node)), combine);
        return values[root];
    }

    public static T[] Fold<T>(IReadOnlyList<Expr> roots, Func<Expr, T[], T> combine)
    {
        var values = Annotate(roots, combine);
        return [.. roots.Select(root => values[root])];
    }

    public static IEnumerable<string> Names(params IEnumerable<Expr> roots) =>
        PostOrder(roots).Where(node => node.Op == Op.Symbol).Select(node => node.Name);

    public static bool Contains(this Expr root, Op op) => PostOrder([root]).Exists(node => node.Op == op);

    private static void Fill<T>(Dictionary<Expr, T> values, List<Expr> order, Func<Expr, T[], T> combine)
    {
        foreach (var node in order)
        {
            T[] arguments = node.Arguments.Count == 0 ? [] : new T[node.Arguments.Count];
            for (int i = 0; i < arguments.Length; i++)
                arguments[i] = values[node[i]];
            values[node] = combine(node, arguments);
        }
    }
}
