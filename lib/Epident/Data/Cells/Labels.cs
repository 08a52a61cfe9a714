using System.Text;
using System.Text.RegularExpressions;

namespace Epident.Data;

/// <summary>Compares headers and labels as a person would, and knows the words that agencies use for time.</summary>
internal static partial class Labels
{
    /// <summary>Single spaces, composed accents, ordinary widths, and nothing invisible.</summary>
    public static string Tidy(ReadOnlySpan<char> text)
    {
        if (!text.ContainsAnyExceptInRange('!', '~'))
            return text.ToString();
        var kept = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            if (Rune.IsWhiteSpace(rune) || Rune.IsControl(rune))
                kept.Append(kept.Length > 0 && kept[^1] != ' ' ? " " : "");
            else if (rune.Value is not (0x200B or 0xFEFF or 0xFFFE))
                kept.Append(rune.ToString());
        }

        return kept.ToString().TrimEnd().Normalize(NormalizationForm.FormC);
    }

    public static string Key(ReadOnlySpan<char> text) =>
        Tidy(text).Normalize(NormalizationForm.FormKC).ToUpperInvariant();

    /// <summary>The letters and digits alone, without accents.</summary>
    public static string Skeleton(string text) =>
        string.Concat(Key(text).Normalize(NormalizationForm.FormD).Where(char.IsLetterOrDigit));

    /// <summary>The positions of the exact matches if there are any, or else of those that differ in case and spaces only.</summary>
    public static List<int> Find(string name, IReadOnlyList<string> names)
    {
        string key = Key(name);
        var loose = Enumerable.Range(0, names.Count).Where(i => Key(names[i]) == key).ToList();
        return loose.FindAll(i => names[i] == name) is { Count: > 0 } exact ? exact : loose;
    }

    public static bool NamesTimeItself(string header) => TimeItself().IsMatch(header);

    public static bool NamesTime(string header) => TimeUnit().IsMatch(header);

    /// <summary>Whether the header counts in something shorter than years.</summary>
    public static bool NamesShortUnit(string header) => ShortUnit().IsMatch(header);

    public static bool NamesDate(string header) => DateWord().IsMatch(header);

    public static bool NamesDateAlone(string header) =>
        DateWord().Match(header) is { Success: true } word && word.Length == header.Length;

    public static bool MentionsWeek(string header) => WeekWord().IsMatch(header);

    public static bool NamesWeek(string header) => Week().IsMatch(header);

    public static bool NamesYear(string header) => Year().IsMatch(header);

    public static bool NamesMonth(string header) => Key(header) is "MONTH" or "MONAT" or "MES" or "MOIS";

    public static bool NamesDay(string header) => Key(header) is "DAY" or "TAG" or "DIA" or "DÍA" or "JOUR";

    public static bool NamesTotal(ReadOnlySpan<char> label) => Total().IsMatch(label);

    public static bool IsUnit(ReadOnlySpan<char> label) => Unit().IsMatch(label);

    public static WeekNumbering? WeeksNamedIn(string header) =>
        MmwrWord().IsMatch(header) ? WeekNumbering.Mmwr
        : IsoWord().IsMatch(header) ? WeekNumbering.Iso
        : null;

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    [GeneratedRegex(@"^(t|times?)([ _]?[(\[].*|[ _](in[ _])?(days|weeks|months|years|hours))?$", AnyCase)]
    private static partial Regex TimeItself();

    [GeneratedRegex(
        @"^(t|times?|timestamp|days?|weeks?|months?|years?|hours?|tage?|zeit|woche|jours?|temps|semaine|d[ií]as?|tiempo|tempo|semana|giorno)([ _]?[(\[].*|[ _.]?(number|no|index|since.*|days|weeks))?$",
        AnyCase
    )]
    private static partial Regex TimeUnit();

    [GeneratedRegex(
        @"(?<!up|candi|vali)date(?!d)|datum|fecha|^data$|timestamp|week.?(end|start|begin)|дата|日付|日期|날짜",
        AnyCase
    )]
    private static partial Regex DateWord();

    [GeneratedRegex("day|week|month|hour|minute|second|tag|woche|jour|semaine|d[ií]a|semana|giorn", AnyCase)]
    private static partial Regex ShortUnit();

    [GeneratedRegex("week(?!ly|day)|woche|semaine|semana|^kw$", AnyCase)]
    private static partial Regex WeekWord();

    [GeneratedRegex(
        @"^(mmwr|iso|epi|cdc|melde|kalender)?[ _.-]?(week|wk|woche|kw|semaine|semana)([ _.]?(number|num|no))?$",
        AnyCase
    )]
    private static partial Regex Week();

    [GeneratedRegex(@"^(current )?(mmwr|iso|epi|cdc|melde)?[ _.-]?(year|yr|jahr|ann[ée]e|a[ñn]o|anno)$", AnyCase)]
    private static partial Regex Year();

    [GeneratedRegex(
        @"^((grand |sub)?totals?\b.*|sum|summe|gesamt|insgesamt|totale|totaal|all|all ages|all regions|overall|world|global):?$",
        AnyCase
    )]
    private static partial Regex Total();

    [GeneratedRegex(
        @"^([(\[].*[)\]]|#.*|%|-+|n|d|days?|weeks?|counts?|number|persons|people|units?|yyyy.*|dd.mm.*|mm.dd.*)$",
        AnyCase
    )]
    private static partial Regex Unit();

    [GeneratedRegex("mmwr|cdc|epi", AnyCase)]
    private static partial Regex MmwrWord();

    [GeneratedRegex("iso|woche|semaine|kw|year.week", AnyCase)]
    private static partial Regex IsoWord();
}
