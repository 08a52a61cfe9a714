namespace Epident.Models;

/// <summary>
/// Looks for slips of the finger. They need a check of their own because a mistyped name is legal: it is a new unknown.
/// </summary>
internal static class TypoCheck
{
    /// <summary>Throws where a slip is all but certain, and returns a warning for each that is only likely.</summary>
    public static List<string> Run(IReadOnlyList<Statement> statements, Scope scope)
    {
        var used = statements
            .SelectMany(statement => statement.Formulas)
            .SelectMany(formula => formula.Uses)
            .Select(use => use.Text)
            .ToHashSet();
        var declared = scope
            .Declared.Values.Where(statement =>
                statement.Kind != StatementKind.Derive && Names.StateOf(statement.Name.Text) is null
            )
            .Select(statement => statement.Name.Text)
            .ToList();
        var unused = declared.Where(name => !used.Contains(name)).ToList();

        var warnings = new List<string>();
        foreach (var use in scope.Undeclared.Values)
        {
            if (Spelling.Nearest(use.Text, unused.Where(name => CouldBeSlip(use.Text, name, shortest: 1))) is { } meant)
                throw use.Error(
                    $"'{use.Text}' is not declared, and '{meant}' is never used. Did you mean '{meant}'? If not, add the line: param {use.Text}"
                );
            if (
                Spelling.Nearest(
                    use.Text,
                    declared.Concat(scope.States.Keys).Where(name => CouldBeSlip(use.Text, name, shortest: 4))
                ) is
                { } near
            )
                warnings.Add(
                    $"Line {use.Line.Number}: '{use.Text}' is not declared, so it is a new unknown. Did you mean '{near}'?"
                );
        }

        return warnings;
    }

    // Families such as beta, beta1, betaA and beta_F differ on purpose, and so do most short names.
    private static bool CouldBeSlip(string typed, string candidate, int shortest) =>
        string.Equals(typed, candidate, StringComparison.OrdinalIgnoreCase)
            ? typed.Length >= shortest
            : Math.Max(typed.Length, candidate.Length) >= 4 && Stem(typed) != Stem(candidate);

    private static string Stem(string name) => name[0] + string.Concat(name.Skip(1).TakeWhile(char.IsLower));
}
