using System.Globalization;

namespace Epident.Models;

/// <summary>A list of labels that a name can have a member for, such as ages, stages or regions.</summary>
internal sealed class Group(string name, IReadOnlyList<string> labels)
{
    private readonly Dictionary<string, int> places = labels
        .Index()
        .ToDictionary(label => label.Item, label => label.Index);

    public string Name => name;

    public IReadOnlyList<string> Labels => labels;

    /// <summary>Whether every label is a whole number, and so can be counted with.</summary>
    public bool IsNumbered { get; } = labels.All(label => WholeNumber(label) is not null);

    public static int? WholeNumber(string text) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number) ? number : null;

    public bool Contains(string label) => places.ContainsKey(label);

    public int? PlaceOf(string label) => places.TryGetValue(label, out int place) ? place : null;

    public override string ToString() => $"{name} ({Words.List(labels)})";
}
