using System.Text.Json;
using System.Text.Json.Serialization;

namespace Epident.Storage;

/// <summary>A number with every digit. JSON has no NaN and no infinity, so they are written as both NumPy and jsonlite read them.</summary>
internal sealed class NumberConverter : JsonConverter<double>
{
    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType switch
        {
            JsonTokenType.Null => double.NaN,
            JsonTokenType.String when reader.ValueTextEquals("Inf") => double.PositiveInfinity,
            JsonTokenType.String when reader.ValueTextEquals("-Inf") => double.NegativeInfinity,
            _ => reader.GetDouble(),
        };

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
    {
        if (double.IsFinite(value))
            writer.WriteNumberValue(value);
        else if (double.IsNaN(value))
            writer.WriteNullValue();
        else
            writer.WriteStringValue(value > 0 ? "Inf" : "-Inf");
    }
}
