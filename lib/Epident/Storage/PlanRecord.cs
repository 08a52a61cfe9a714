using System.Collections;
using System.Reflection;
using System.Text.Json;

namespace Epident.Storage;

/// <summary>The cases of a study. Thousands may differ in their data set alone, so each points to a setting that it may share.</summary>
internal sealed record PlanRecord(
    IReadOnlyList<string> Factors,
    IReadOnlyList<SettingRecord> Settings,
    IReadOnlyList<CaseRecord> Cases
)
{
    private static readonly PropertyInfo[] SharedProperties =
    [
        .. typeof(Setting)
            .GetProperties()
            .Where(property => property.GetIndexParameters().Length == 0 && property.Name != nameof(Setting.DataSet)),
    ];

    private static readonly EqualityComparer<object?[]> SameItems = EqualityComparer<object?[]>.Create(
        StructuralComparisons.StructuralEqualityComparer.Equals,
        StructuralComparisons.StructuralEqualityComparer.GetHashCode
    );

    public static PlanRecord Of(StudyPlan plan)
    {
        List<SettingRecord> settings = [];
        Dictionary<object?[], int> places = new(SameItems);
        List<CaseRecord> cases = [];
        foreach (var one in plan.Cases)
        {
            var setting = one.Setting;
            object?[] shared =
            [
                setting.DataSet is null,
                .. SharedProperties.Select(property => property.GetValue(setting)),
                .. setting.Values,
            ];
            if (places.TryAdd(shared, settings.Count))
                settings.Add(new(setting, setting.Values));
            var levels = one.Levels.ToDictionary(level => level.Key, level => LevelRecord(level.Value));
            cases.Add(new(levels, places[shared], setting.DataSet));
        }

        return new(plan.Factors, settings, cases);
    }

    public StudyPlan Restore()
    {
        var settings = Settings.Select(setting => setting.Restore()).ToList();
        StudyCase Case(CaseRecord saved)
        {
            var levels = saved.Levels.Select(level => KeyValuePair.Create(level.Key, Level(level.Value)));
            return new(new(levels), new Setting { DataSet = saved.DataSet }.Over(settings[saved.Setting]));
        }

        return new(Factors, [.. Cases.Select(Case)]);
    }

    // Infinity is written as a word, so it goes in a list, which tells it from a level that is a word.
    private static JsonElement LevelRecord(object level) =>
        JsonSerializer.SerializeToElement(
            level is double number && !double.IsFinite(number) ? new[] { number } : level,
            SavedJson.Compact
        );

    private static object Level(JsonElement saved) =>
        saved.ValueKind switch
        {
            JsonValueKind.String => saved.GetString()!,
            JsonValueKind.Array => saved[0].Deserialize<double>(SavedJson.Compact),
            _ => saved.GetDouble(),
        };
}

/// <summary>A setting, under the names of its public properties, and the values of the model that it changes.</summary>
internal sealed record SettingRecord(Setting Options, IReadOnlyDictionary<string, double> Values)
{
    public Setting Restore() =>
        Values.Aggregate(Options, (setting, value) => new Setting { [value.Key] = value.Value }.Over(setting));
}

/// <summary>One case: its levels, the position of its setting, and its data set.</summary>
internal sealed record CaseRecord(IReadOnlyDictionary<string, JsonElement> Levels, int Setting, int? DataSet = null);
