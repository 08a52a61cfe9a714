namespace Epident.Models;

/// <summary>
/// Decides what an undeclared <c>pi</c> is. Modellers use the name for a rate of recruitment too, so it is the constant
/// only if the model needs it nowhere but inside <c>sin</c> or <c>cos</c>.
/// </summary>
internal static class Pi
{
    public static IReadOnlyList<string> Spellings { get; } = ["pi", "π"];

    /// <summary>Whether a name appears only in angles, if need be through lets, or else in a value or a bound, where no unknown may.</summary>
    public static bool IsOnlyInAngles(string name, IReadOnlyList<Statement> statements)
    {
        var lets = statements.Where(statement => statement.Kind == StatementKind.Let).ToList();
        var valueOf = lets.DistinctBy(let => let.Name.Text).ToDictionary(let => let.Name.Text, let => let.Value!.Expr);
        var pending = new Stack<Expr>(
            statements
                .Where(statement =>
                    statement.Kind is not (StatementKind.Let or StatementKind.Known or StatementKind.Param)
                )
                .SelectMany(statement => statement.Formulas)
                .Select(formula => formula.Expr)
        );
        var seen = new HashSet<Expr>();
        while (pending.TryPop(out var node))
        {
            if (node.Op is Op.Sin or Op.Cos || !seen.Add(node))
                continue;
            if (node.Op == Op.Symbol && node.Name == name)
                return false;
            if (node.Op == Op.Symbol && valueOf.TryGetValue(node.Name, out var value))
                pending.Push(value);
            foreach (var argument in node.Arguments)
                pending.Push(argument);
        }

        return true;
    }
}
