using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Epident.Estimation;
using Epident.Identifiability;

namespace Epident.Storage;

/// <summary>How the library's types are written in saved files.</summary>
internal static class SavedJson
{
    public static JsonSerializerOptions Compact { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            IgnoreReadOnlyProperties = true,
            RespectRequiredConstructorParameters = true,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,

            // A field of a later release may change what the rest means, so it cannot be passed over.
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            Converters =
            {
                new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false),
                new NumberConverter(),
                new TimesConverter(),
                Written((Interval range) => new[] { range.Low, range.High }, ends => new(ends[0], ends[1])),
                Written(
                    ((string Name, IReadOnlyList<double> Values) list) => new NamedList(list.Name, [.. list.Values]),
                    list => (list.Name, list.Values)
                ),
                Written((Model model) => model.Text, Model.Edited),
                Written<Observations, DataRecord>(DataRecord.Of, record => record.Restore()),
                Written<Loss, LossRecord>(LossRecord.Of, record => record.Restore()),
                Written<StudyPlan, PlanRecord>(PlanRecord.Of, record => record.Restore()),
                Written<FitResult, FitRecord>(FitRecord.Of, record => new(record)),
                Written<ProfileResult, ProfileRecord>(ProfileRecord.Of, record => new(record)),
                Written<MonteCarloResult, MonteCarloRecord>(MonteCarloRecord.Of, record => record.Restore()),
                Written<BootstrapResult, BootstrapRecord>(BootstrapRecord.Of, record => record.Restore()),
                Written<Posterior, SampleRecord>(SampleRecord.Of, record => record.Restore()),
            },
        };

    /// <summary>A field a line, but what comes in thousands keeps to one.</summary>
    public static JsonSerializerOptions Indented { get; } =
        new(Compact)
        {
            WriteIndented = true,
            NewLine = "\n",
            Converters =
            {
                new OneLine<double[]>(),
                new OneLine<int[]>(),
                new OneLine<DateTime[]>(),
                new OneLine<StopReason[]>(),
                new OneLine<StopReason?[]>(),
                new OneLine<JsonElement>(),
                new OneLine<IReadOnlyList<CaseRecord>>(),
                new OneLine<IntervalSet>(),
                new OneLine<IReadOnlyList<Logbook.Log>>(),
                new OneLine<IReadOnlyList<HeldFitMemory.Entry>>(),
            },
        };

    private static Proxy<T, TRecord> Written<T, TRecord>(Func<T, TRecord> record, Func<TRecord, T> restore) =>
        new(record, restore);

    private sealed class Proxy<T, TRecord>(Func<T, TRecord> record, Func<TRecord, T> restore) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            restore(JsonSerializer.Deserialize<TRecord>(ref reader, options)!);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, record(value), options);
    }

    private sealed class OneLine<T> : JsonConverter<T>
    {
        public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonSerializer.Deserialize<T>(ref reader, Compact);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteRawValue(JsonSerializer.SerializeToUtf8Bytes(value, Compact), skipInputValidation: true);
    }
}

/// <summary>A list of numbers with its name.</summary>
internal sealed record NamedList(string Name, double[] Values);
