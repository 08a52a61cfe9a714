using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Finds the series that feeds each of a model's observables.</summary>
internal static class ObservableMatching
{
    public static List<Series> Match(IReadOnlyList<string> observables, IReadOnlyList<Series> all, Remarks remarks)
    {
        if (observables.Count == 0)
            throw new InputException(
                "The model observes nothing, so it cannot be compared with data. Add a line such as 'observe cases = I'."
            );
        var matched = new List<Series>();
        var unmatched = new List<string>();
        var claims = new Dictionary<string, string>();
        var offered = all.Where(series => !series.IsText).Select(series => series.Name).ToList();
        var exact = all.ToLookup(series => series.Name);
        var free = all.ExceptBy(observables, series => series.Name).ToLookup(series => Labels.Key(series.Name));
        bool hasOneFamily =
            observables.Where(name => name.Contains('[')).DistinctBy(name => name.Split('[')[0]).Count() == 1;
        foreach (string observable in observables)
        {
            List<Series> found = [.. exact.Contains(observable) ? exact[observable] : free[Labels.Key(observable)]];

            // Where only one observable has members, their labels alone will do as headers.
            if (found.Count == 0 && hasOneFamily && observable.Split('[', ']') is [_, var label, _])
                found = [.. free[Labels.Key(label)]];
            if (found.Exists(series => series.IsChosen))
                found = found.FindAll(series => series.IsChosen);
            if (observables.Count == 1 && all is [{ IsNameless: true } only])
                found = [only];
            if (found.Count > 1)
                throw remarks.Error(
                    $"any of {SomeQuoted(found.Select(series => series.Name))} could feed the observable '{observable}'. Choose with {ColumnOption}."
                );
            if (found is not [var match])
            {
                unmatched.Add(observable);
                continue;
            }

            if (!claims.TryAdd(match.Name, observable))
                throw remarks.Error(
                    $"{Quote(match.Name)} could feed '{claims[match.Name]}' or '{observable}'. Choose with {ColumnOption}."
                );
            if (match.FirstFlaw is { } flaw)
                throw flaw.Error(remarks.Source);
            if (match.Name != observable)
                remarks.Notes.Add($"{Quote(match.Name)} feeds the observable '{observable}'.");
            matched.Add(match with { Name = observable, IsNameless = false });
        }

        var unused = offered.FindAll(name => !claims.ContainsKey(name));
        if (matched.Count == 0)
        {
            string example = Spelling.Nearest(observables[0], unused) ?? (unused is [var single] ? single : "HEADER");
            throw remarks.Error(
                $"no series is named after an observable. The model observes {SomeQuoted(observables)}, and the data have {SomeQuoted(offered)}. "
                    + $"Say which feeds which with --column {Quote($"{observables[0]}={example}")} (ReadOptions.Columns)."
            );
        }

        // The wording does not depend on the unused series, so that matching twice warns once.
        remarks.Warnings.AddRange(
            unmatched
                .GroupBy(name => name.Split('[')[0])
                .Select(family =>
                    family.ToList() is [var name]
                        ? $"The data have no series for the observable '{name}', so it plays no part. To give it one, use {ColumnOption}."
                        : $"The data have no series for the observables {SomeQuoted(family)}, so they play no part."
                )
        );
        remarks.Warnings.AddRange(
            all.Where(series => series.IsChosen && !claims.ContainsKey(series.Name))
                .Select(series =>
                    $"The model has no observable {Quote(series.Name)}, so that column plays no part. {Spelling.Hint(series.Name, observables)}"
                )
        );
        if (unused.Count > 0)
            remarks.Notes.Add($"No observable uses {SomeQuoted(unused)}.");
        return matched;
    }
}
