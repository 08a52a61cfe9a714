using System.Text.RegularExpressions;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Names new unknowns after their definitions where those are short, as in <c>beta_per_k</c> and <c>a_plus_s</c>.
/// </summary>
internal sealed partial class NewNames(Model model)
{
    private const int LongestName = 28;

    private readonly HashSet<string> taken =
    [
        .. model.Scope.Declared.Keys,
        .. model.Scope.Undeclared.Keys,
        .. model.States,
        .. model.Observables,
    ];

    /// <param name="definition">The definition's text.</param>
    /// <param name="otherwise">The name to take, with a number if need be, if the definition makes no good one.</param>
    public string For(string definition, string otherwise)
    {
        bool isSum = definition.Contains(' ');
        bool isPlain = !definition.Contains('^') && !(isSum && definition.AsSpan().ContainsAny('*', '/'));
        string spelled = Spell(definition);
        if (isPlain && char.IsLetter(spelled[0]) && spelled.Length <= LongestName && taken.Add(spelled))
            return spelled;
        var numbered = Enumerable.Range(2, int.MaxValue - 2).Select(number => $"{Spell(otherwise)}{number}");
        return numbered.Prepend(Spell(otherwise)).First(taken.Add);
    }

    private static string Spell(string text)
    {
        text = NumberedStart().Replace(text, "_0").Replace("(0)", "0");
        text = text.Replace("/", " per ").Replace("+", " plus ").Replace("-", " minus ");
        return Punctuation().Replace(text, "_").Trim('_');
    }

    [GeneratedRegex(@"(?<=[\d\]])\(0\)")]
    private static partial Regex NumberedStart();

    [GeneratedRegex(@"[\W_]+")]
    private static partial Regex Punctuation();
}
