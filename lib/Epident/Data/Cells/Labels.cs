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

    public static bool MentionsMonth(string header) => MonthWord().IsMatch(header);

    public static bool NamesMonth(string header) => Month().IsMatch(header);

    public static bool NamesQuarter(string header) => Key(header) is "QUARTER" or "QTR" or "QUARTAL" or "TRIMESTRE";

    public static bool NamesDay(string header) => Day().IsMatch(header);

    /// <summary>Whether this is how a long table heads its one column of numbers.</summary>
    public static bool NamesValue(string header) => Value().IsMatch(header);

    public static bool NamesIdentifier(string header) => Identifier().IsMatch(header);

    /// <summary>Whether the header is of a number that describes a person or a place, and cannot be added up.</summary>
    public static bool NamesTrait(string header) => NamesIdentifier(header) || Trait().IsMatch(header);

    /// <summary>Whether the labels under this header tell which season or release a row is from.</summary>
    public static bool NamesVersion(string header) =>
        Version().IsMatch(header) || NamesDate(header) || NamesYear(header) || NamesTime(header);

    /// <summary>Whether the labels under this header tell what a row measures.</summary>
    public static bool NamesQuantityColumn(string header) => QuantityColumn().IsMatch(header);

    public static bool NamesQuantity(string label) => Quantity().IsMatch(label);

    public static bool NamesTotal(ReadOnlySpan<char> label) => Total().IsMatch(label);

    public static bool IsUnit(ReadOnlySpan<char> label) => Unit().IsMatch(label);

    /// <summary>The numbering that a header names outright.</summary>
    public static WeekNumbering? WeeksNamedIn(string header) =>
        (IsoName().IsMatch(header), MmwrName().IsMatch(header)) switch
        {
            (true, false) => WeekNumbering.Iso,
            (false, true) => WeekNumbering.Mmwr,
            _ => null,
        };

    /// <summary>The numbering that is usual where people write such a header.</summary>
    public static WeekNumbering? WeeksUsualFor(string header)
    {
        if (AmericanWeek().IsMatch(header))
            return WeekNumbering.Mmwr;
        return EuropeanWeek().IsMatch(header) ? WeekNumbering.Iso : null;
    }

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    [GeneratedRegex(@"^(t|times?)([ _]?[(\[].*|[ _](in[ _])?(days|weeks|months|years|hours))?$", AnyCase)]
    private static partial Regex TimeItself();

    [GeneratedRegex(
        @"^(t|times?|timestamp|days?|weeks?|months?|years?|hours?|tage?|zeit|woche|jours?|temps|semaine|d[ií]as?|tiempo|tempo|semana|giorno|[dhw]p[ie]|doy)([ _]?[(\[].*|[ _.]?(number|no|index|days|weeks|(since|post|after|from).*|of[ _.].*))?$",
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

    [GeneratedRegex("week(?!ly|day)|woche|semaine|semana|^kw$|yyyyww", AnyCase)]
    private static partial Regex WeekWord();

    [GeneratedRegex(
        @"^(mmwr|iso|epi|cdc|melde|kalender)?[ _.-]?(week|wk|woche|kw|semaine|semana)([ _.]?(number|num|no))?$",
        AnyCase
    )]
    private static partial Regex Week();

    [GeneratedRegex(
        @"^(current )?(mmwr|iso|epi|cdc|melde)?[ _.-]?(year|yr|yyyy|jahr|ann[ée]e|a[ñn]o|anno|jaar|年)$",
        AnyCase
    )]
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

    [GeneratedRegex("month(?!ly)|monat|^m[eê]s$|mois|mese|yyyymm$|^ym$|年月$", AnyCase)]
    private static partial Regex MonthWord();

    [GeneratedRegex(@"^(month|mon|mo|mm|monat|m[eê]s|mois|mese|maand|月)([ _.]?(name|number|num|no))?$", AnyCase)]
    private static partial Regex Month();

    [GeneratedRegex(
        @"^(day([ _.]?of[ _.]?(the )?(month|year))?|dd|dom|doy|yday|tag|d[ií]a|jour|giorno|dag|日)$",
        AnyCase
    )]
    private static partial Regex Day();

    [GeneratedRegex(
        @"^((obs|metric)[ _.]?)?(values?|val|counts?|n|number|measurement|wert|anzahl|valeur|valor|valore)$",
        AnyCase
    )]
    private static partial Regex Value();

    [GeneratedRegex(
        @"(^|[ _.-])(id|code|fips)$|^id[ _.-]|^(case|patient|person|record|row)[ _.]?(id|no|nr)\.?$|^(patient|row|index|no|nr|#)\.?$",
        AnyCase
    )]
    private static partial Regex Identifier();

    [GeneratedRegex(
        @"(^|[ _.-])(age|alter|edad|idade|sex|gender|lat|latitude|lon|long|longitude|zip|postcode|weight|height)($|[ _.(-])",
        AnyCase
    )]
    private static partial Regex Trait();

    [GeneratedRegex("season|saison|version|release|vintage|as.?of|scenario|replicate|quantile", AnyCase)]
    private static partial Regex Version();

    [GeneratedRegex(
        @"^(variable|var|indicator|metric|measure|observable|quantity|compartment|signal|target)s?([ _.]?(name|id))?$",
        AnyCase
    )]
    private static partial Regex QuantityColumn();

    [GeneratedRegex(
        @"case|confirmed|death|died|deceased|recover|hospital|admission|icu|tests|tested|vaccin|^[SEIRD]$",
        AnyCase
    )]
    private static partial Regex Quantity();

    [GeneratedRegex(@"(?<![a-z])iso($|[^a-z]|week|year|wk|epi)", AnyCase)]
    private static partial Regex IsoName();

    [GeneratedRegex("mmwr|(?<!e)cdc", AnyCase)]
    private static partial Regex MmwrName();

    [GeneratedRegex("epi(?!sode)", AnyCase)]
    private static partial Regex AmericanWeek();

    [GeneratedRegex("ecdc|woche|semaine|kw|year.week", AnyCase)]
    private static partial Regex EuropeanWeek();
}
