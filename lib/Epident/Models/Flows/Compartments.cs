namespace Epident.Models;

/// <summary>Tells the states that hold an amount of something from those, such as a temperature, that may be negative.</summary>
internal static class Compartments
{
    /// <summary>
    /// The infected states, those of flows, and those whose derivatives pass something between them. An oscillator's can look
    /// like that, but one of them then has a loss that only other states drive.
    /// </summary>
    public static HashSet<string> Of(Ledger ledger, IEnumerable<string> infected)
    {
        var states = ledger.Entries.Select(entry => entry.State).ToHashSet();
        bool IsPull(Entry entry)
        {
            var read = Traversal.Names(entry.Piece.Size).Where(states.Contains).ToList();
            return !entry.IsGain && entry.Other is null && read.Count > 0 && !read.Contains(entry.State);
        }

        var derived = ledger.Entries.Where(entry => entry.Flow.IsDerivative).ToList();
        var links = derived.Where(entry => entry.Other is not null).ToList();
        var neighbours = links
            .SelectMany(entry => new[] { (From: entry.State, To: entry.Other!), (From: entry.Other!, To: entry.State) })
            .ToLookup(link => link.From, link => link.To);
        var swinging = Reach.From(derived.Where(IsPull).Select(entry => entry.State), state => neighbours[state]);
        return
        [
            .. infected,
            .. ledger.Entries.Where(entry => entry.Flow.From is not null).Select(entry => entry.State),
            .. links.Select(entry => entry.State).Except(swinging),
        ];
    }
}
