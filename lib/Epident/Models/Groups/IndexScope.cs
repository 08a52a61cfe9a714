using System.Globalization;
using System.Text.RegularExpressions;

namespace Epident.Models;

/// <summary>A name that stands for each label of a group in turn.</summary>
internal sealed record IndexVariable(string Name, Group Group);

/// <summary>
/// What the indices of one line stand for. A line is first read as a pattern, which finds the groups that it names, and then
/// once for each member.
/// </summary>
internal sealed partial class IndexScope(GroupSet groups, bool isPattern)
{
    private readonly List<(IndexVariable Variable, int Place)> bound = [];

    public GroupSet Groups => groups;

    public bool IsPattern => isPattern;

    /// <summary>The variables that the whole line is repeated for, in the order of their first mention.</summary>
    public List<IndexVariable> Free { get; } = [];

    /// <summary>Whether a pattern differs from what it stands for, and so must be read again.</summary>
    public bool NeedsExpanding { get; set; }

    /// <summary>The tokens that one member has beyond the line's own, from its sums.</summary>
    public double SummedTokens { get; set; }

    /// <summary>The member being read, for messages.</summary>
    public string? Member { get; private init; }

    public static IndexScope For(GroupSet groups, IReadOnlyList<IndexVariable> variables, IReadOnlyList<int> places)
    {
        var choices = variables.Zip(places).ToList();
        var named = choices.Select(choice =>
            $"{choice.First.Name.TrimEnd('\'')} = {choice.First.Group.Labels[choice.Second]}"
        );
        var scope = new IndexScope(groups, isPattern: false)
        {
            Member = choices.Count == 0 ? null : string.Join(" and ", named),
        };
        scope.bound.AddRange(choices);
        return scope;
    }

    public void Enter(IndexVariable variable, int place) => bound.Add((variable, place));

    public void Leave() => bound.RemoveAt(bound.Count - 1);

    /// <summary>Declares a variable of the whole line. It joins <see cref="Free"/> where it is first used.</summary>
    public void Declare(IndexVariable variable) => bound.Insert(0, (variable, -1));

    /// <summary>The token with its labels joined to its text. In a pattern, the indices stay as they were typed.</summary>
    public Token Resolve(Token token)
    {
        if (token.Indices.Count == 0)
            return Member is null ? token : token with { Member = Member };

        NeedsExpanding = true;
        var meanings = token.Indices.Select(Read).ToList();
        if (isPattern)
            groups.Note(token, meanings.ConvertAll(meaning => meaning.Group));
        var labels = isPattern
            ? token.Indices.Select(index => index.Text.TrimEnd('\''))
            : meanings.Select((meaning, index) => Checked(token, index, meaning));
        return token with { Text = Names.Member(token.Text, labels), Indices = [], Member = Member };
    }

    /// <summary>If the name is an index variable, its number. In a pattern that is NaN.</summary>
    public double? NumberOf(Token name)
    {
        if (Lookup(name.Text) is not var (variable, place))
            return null;
        NeedsExpanding = true;
        if (!variable.Group.IsNumbered)
            throw name.Error(
                $"'{name.Text}' stands for a label, which is no number. Use it as an index, or choose members with: for {name.Text} = {variable.Group.Labels[0]}"
            );
        return isPattern ? double.NaN : Group.WholeNumber(variable.Group.Labels[place]);
    }

    /// <summary>What one index stands for: a variable, a label or a whole constant, or one of those with an offset.</summary>
    public IndexMeaning Read(Token index)
    {
        string text = index.Text;
        if (Lookup(text) is var (variable, place))
            return Shifted(variable.Group, place, 0);
        if (groups.HasLabel(text))
            return new(null, text);
        if (groups.WholeNumber(text) is { } number)
            return new(null, Label(number));
        if (
            Offset().Match(text) is not { Success: true } match
            || groups.WholeNumber(match.Groups[3].Value) is not { } size
        )
            return new(null, text);

        long offset = match.Groups[2].Value == "+" ? size : -(long)size;
        if (Lookup(match.Groups[1].Value) is var (shifted, from))
            return Shifted(shifted.Group, from, offset);
        return new(null, groups.WholeNumber(match.Groups[1].Value) is { } start ? Label(start + offset) : text);
    }

    private static string Label(long number) => number.ToString(CultureInfo.InvariantCulture);

    private IndexMeaning Shifted(Group group, int place, long offset)
    {
        if (isPattern)
            return new(group, null);
        if (group.IsNumbered && offset != 0)
            return new(group, Label(Group.WholeNumber(group.Labels[place])!.Value + offset));
        bool isInside = place + offset >= 0 && place + offset < group.Labels.Count;
        return new(group, isInside ? group.Labels[(int)(place + offset)] : null);
    }

    private (IndexVariable Variable, int Place)? Lookup(string name)
    {
        int entry = bound.FindLastIndex(entry => entry.Variable.Name == name);
        if (entry < 0 && isPattern && groups.Find(name.TrimEnd('\'')) is { } group)
        {
            Declare(new IndexVariable(name, group));
            entry = 0;
        }

        if (entry < 0)
            return null;
        if (bound[entry].Place < 0 && !Free.Contains(bound[entry].Variable))
            Free.Add(bound[entry].Variable);
        return bound[entry];
    }

    private string Checked(Token name, int index, IndexMeaning meaning)
    {
        var typed = name.Indices[index] with { Member = Member };
        if (groups.IsKnot(name.Text, index))
            return meaning.Label ?? typed.Text;
        var allowed = groups.At(name.Text, index);
        if (meaning.Label is { } label && allowed.Any(group => group.Contains(label)))
            return label;

        if (meaning.Group is { } own)
        {
            string variable = Offset().Match(typed.Text).Groups[1].Value;
            string condition = typed.Text.Contains('+') ? $"< {own.Labels[^1]}" : $"> {own.Labels[0]}";
            throw typed.Error(
                $"'{typed.Text}' is out of the range of {own}. End the line with a condition such as: for {variable} {condition}"
            );
        }

        if (allowed.Count == 0)
            throw typed.Error(
                $"'{typed.Text}' is no group and no label. Declare a group, as in group age = child, adult."
            );
        var choices = groups.All.Select(group => group.Name).Concat(allowed.SelectMany(group => group.Labels));
        throw typed.Error(
            $"'{meaning.Label}' is no group, and no label of {Words.List(allowed.Select(group => group.Name), "or")}. {Spelling.Hint(typed.Text, choices)}"
        );
    }

    [GeneratedRegex(@"^(\w+)\s*([+−-])\s*(\w+)$")]
    private static partial Regex Offset();
}

/// <param name="Group">The group of the variable in the index, if it has one.</param>
/// <param name="Label">Null in a pattern, and beyond the ends of a group.</param>
internal readonly record struct IndexMeaning(Group? Group, string? Label);
