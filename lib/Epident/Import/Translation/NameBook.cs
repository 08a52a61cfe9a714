using Epident.Models;

namespace Epident.Import;

/// <summary>Gives each id a name that the model language can take. Nearly always that is the id itself.</summary>
internal sealed class NameBook
{
    public const string ExperimentGroup = "experiment",
        ReplicateGroup = "replicate";

    // These would be read as time, a group, a part of a statement or, as in exp(0), a call.
    private static readonly string[] Unfit =
    [
        Names.Time,
        ExperimentGroup,
        ReplicateGroup,
        .. "at for in inf exp log sqrt sin cos abs min max if increase".Split(' '),
    ];

    private readonly HashSet<string> taken = [.. Unfit];

    public string Claim(string id)
    {
        const int RoomForNumber = 6;
        string stem = string.Concat(id.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        if (stem == "" || char.IsAsciiDigit(stem[0]))
            stem = $"_{stem}";
        if (
            stem.Length > ModelLimits.NameLength - RoomForNumber
            && (stem.Length > ModelLimits.NameLength || taken.Contains(stem))
        )
            stem = stem[..(ModelLimits.NameLength - RoomForNumber)];
        string name = stem;
        for (int number = 2; !taken.Add(name); number++)
            name = $"{stem}_{number}";
        return name;
    }
}
