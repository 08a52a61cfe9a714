namespace Epident.Models;

/// <summary>Changes what a model observes by rewriting its text.</summary>
internal static class ObservableEdits
{
    public static string Observe(Model model, IEnumerable<string> observables)
    {
        var edits = new TextEdits(model.Text.TrimEnd());
        foreach (var pattern in Lines(model))
            edits.Remove(pattern.First.Line);
        foreach (string observable in observables)
            edits.Append($"observe {observable}");
        return edits.ToString();
    }

    /// <summary>Turns the other observables into comments. A line that loses only some of its members is repeated for the rest.</summary>
    public static string Keep(Model model, IReadOnlyList<string> names)
    {
        var edits = new TextEdits(model.Text);
        var wanted = names.ToHashSet();
        var members = model.Statements.ToLookup(statement => statement.Pattern);
        foreach (var pattern in Lines(model))
        {
            var kept = members[pattern].Where(member => wanted.Contains(member.Name.Text)).ToList();
            if (kept.Count == pattern.Count)
                continue;
            edits.InsertBefore(pattern.First.Line, "# ");
            kept.ForEach(member => edits.Append(ForMember(pattern, member)));
        }

        return edits.ToString();
    }

    /// <summary>Gives each observable the noise that <paramref name="noise"/> returns for its present one, or leaves it if that is null.</summary>
    public static string SetNoise(Model model, Func<NoiseKind, string?> noise)
    {
        var edits = new TextEdits(model.Text);
        foreach (var pattern in Lines(model))
        {
            if (noise(pattern.Written.Noise) is { } text)
                edits.ReplaceAfter(pattern.First.Line, pattern.Written.Value!.End, pattern.Last, $" ~ {text}");
        }

        return edits.ToString();
    }

    private static IEnumerable<Pattern> Lines(Model model) =>
        model.Patterns.Where(pattern => pattern.Written.Kind == StatementKind.Observe);

    private static string ForMember(Pattern pattern, Statement member)
    {
        var choices = pattern.Variables.Zip(member.Labels, (variable, label) => $"{variable.Name} = \"{label}\"");
        string opening = pattern.Clause.Text == "" ? "for" : $"{pattern.Clause.Text},";
        return $"{pattern.First.Line.Text[..pattern.Last.End]} {opening} {string.Join(", ", choices)}";
    }
}
