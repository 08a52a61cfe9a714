using System.Globalization;

namespace Epident.Estimation;

/// <summary>What to tell the user of the outbreaks that died out early.</summary>
internal static class OutbreakTally
{
    public static IEnumerable<string> Warnings(Chance chance, long diedOut, long replicates)
    {
        if (diedOut == 0)
            yield break;
        long drawn = chance.DropsMinor ? replicates + diedOut : replicates;
        string fate = chance.DropsMinor
            ? "Each was replaced by a new one, so the result is for outbreaks that take off."
            : "They are kept. To replace them, use --died-out drop (Chance.MajorOutbreaks).";
        yield return string.Create(
            CultureInfo.InvariantCulture,
            $"{diedOut:N0} of {drawn:N0} outbreaks died out early. {fate}"
        );
    }
}
