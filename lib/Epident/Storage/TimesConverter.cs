using System.Text.Json;
using System.Text.Json.Serialization;

namespace Epident.Storage;

/// <summary>A plain list, unless the times came from data that say how long each count covers.</summary>
internal sealed class TimesConverter : JsonConverter<IReadOnlyList<double>>
{
    public override IReadOnlyList<double>? Read(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    )
    {
        if (reader.TokenType == JsonTokenType.StartArray)
            return JsonSerializer.Deserialize<double[]>(ref reader, options);
        var reports = JsonSerializer.Deserialize<Reports>(ref reader, options)!;
        return new ReportTimes(
            reports.Times,
            reports.Covers,
            [.. reports.OwnCovers.Select(own => (own.Name, own.Values))]
        );
    }

    public override void Write(Utf8JsonWriter writer, IReadOnlyList<double> value, JsonSerializerOptions options)
    {
        if (value is not ReportTimes reports)
        {
            JsonSerializer.Serialize(writer, value.ToArray(), options);
            return;
        }

        NamedList[] own = [.. reports.OwnCovers.Select(series => new NamedList(series.Series, series.Covers))];
        JsonSerializer.Serialize(writer, new Reports([.. reports], reports.Covers, own), options);
    }

    private sealed record Reports(double[] Times, double[] Covers, NamedList[] OwnCovers);
}
