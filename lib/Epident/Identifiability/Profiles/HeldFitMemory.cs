using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Epident.Solvers;

namespace Epident.Identifiability;

/// <summary>
/// Lets the quantities of one profile run on different machines. They affect each other, as when one finds a better optimum,
/// but the end of each search depends on its own inputs alone. So each part remembers its searches, and the merge runs the
/// whole profile and searches only where no part has.
/// </summary>
internal sealed class HeldFitMemory(IEnumerable<HeldFitMemory.Entry> known)
{
    // Too many bits for two searches ever to share them.
    private const int KeyBytes = 16;

    private static readonly JsonSerializerOptions AnyNumber = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private readonly ConcurrentDictionary<string, Entry> entries = new(
        known.DistinctBy(entry => entry.Key).Select(entry => KeyValuePair.Create(entry.Key, entry))
    );
    private int added;

    public IEnumerable<Entry> Entries => entries.Values.OrderBy(entry => entry.Key, StringComparer.Ordinal);

    /// <summary>How many searches were not known, and had to be run.</summary>
    public int Added => added;

    public Entry? Find(HeldFit fit, Accuracy accuracy) => entries.GetValueOrDefault(Key(fit, accuracy));

    public void Add(HeldFit fit, Accuracy accuracy, IReadOnlyDictionary<SolveFailure, long> failedSolves)
    {
        var end = fit.End;
        var entry = new Entry(Key(fit, accuracy), end.Value, end.Loss, end.Point, end.IsSettled, failedSolves);
        entries[entry.Key] = entry;
        Interlocked.Increment(ref added);
    }

    private static string Key(HeldFit fit, Accuracy accuracy)
    {
        var inputs = new
        {
            fit.Start,
            fit.Held,
            fit.Pull,
            fit.Patience,
            fit.Scouting,
            accuracy,
        };
        byte[] text = JsonSerializer.SerializeToUtf8Bytes(inputs, AnyNumber);
        return Convert.ToHexStringLower(SHA256.HashData(text), 0, KeyBytes);
    }

    /// <summary>Where one search ended, and the solves that failed on its way.</summary>
    internal sealed record Entry(
        string Key,
        double Value,
        double Loss,
        double[] Point,
        bool IsSettled,
        IReadOnlyDictionary<SolveFailure, long> FailedSolves
    );
}
