using System.Text.Json;
using System.Text.Json.Serialization;

namespace Epident;

/// <summary>Whether made-up data come from the smooth curve, or from outbreaks with chance in every flow.</summary>
[JsonConverter(typeof(Converter))]
public readonly record struct Chance
{
    // Not an enum, since a literal 0 would then fit both this and a noise level.
    private Chance(bool dropsMinor)
    {
        IsOn = true;
        DropsMinor = dropsMinor;
    }

    /// <summary>The smooth curve of the differential equations.</summary>
    public static Chance None => default;

    /// <summary>Stochastic outbreaks as they come, including those that die out early.</summary>
    public static Chance AllOutbreaks => new(dropsMinor: false);

    /// <summary>Stochastic outbreaks that take off. One that dies out early is counted, and replaced by a new one.</summary>
    public static Chance MajorOutbreaks => new(dropsMinor: true);

    internal bool IsOn { get; }

    internal bool DropsMinor { get; }

    /// <summary>What a summary calls its data sets.</summary>
    internal string DataSets => IsOn ? "stochastic outbreaks" : "data sets";

    /// <summary>"none", "all outbreaks" or "major outbreaks".</summary>
    public override string ToString()
    {
        if (!IsOn)
            return "none";
        return DropsMinor ? "major outbreaks" : "all outbreaks";
    }

    internal static Chance Parse(string? text)
    {
        Chance[] all = [None, AllOutbreaks, MajorOutbreaks];
        foreach (var chance in all.Where(chance => chance.ToString() == text))
            return chance;
        throw new InputException(
            $"'{text}' is no kind of chance. Write {Words.List(all.Select(one => $"'{one}'"), "or")}."
        );
    }

    internal sealed class Converter : JsonConverter<Chance>
    {
        public override Chance Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Parse(reader.GetString());

        public override void Write(Utf8JsonWriter writer, Chance value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
