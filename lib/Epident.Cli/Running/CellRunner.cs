using System.Text.Json.Nodes;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace Epident.Cli.Running;

/// <summary>Runs cells in the .NET Interactive C# kernel, and turns its events into Jupyter outputs.</summary>
internal sealed class CellRunner : IDisposable
{
    private readonly CompositeKernel kernel = new() { new CSharpKernel().UseKernelHelpers() };

    public CellRunner() => kernel.DefaultKernelName = "csharp";

    public async Task<(JsonArray Outputs, string? Error)> Run(string code, int executionCount)
    {
        var result = await kernel.SendAsync(new SubmitCode(code));
        var outputs = new List<JsonObject>();
        var displays = new Dictionary<string, JsonObject>();
        string? error = null;
        foreach (var happening in result.Events)
        {
            switch (happening)
            {
                case CommandFailed failed:
                    error = failed.Exception is InputException input ? input.Message : failed.Message;
                    break;
                case StandardOutputValueProduced or StandardErrorValueProduced or ErrorProduced:
                    AppendText(
                        outputs,
                        happening is StandardOutputValueProduced ? "stdout" : "stderr",
                        (DisplayEvent)happening
                    );
                    break;
                case DisplayedValueUpdated update:
                    if (displays.TryGetValue(update.ValueId, out var earlier))
                        earlier["data"] = Data(update);
                    break;
                case DisplayEvent shown:
                    var output = new JsonObject
                    {
                        ["output_type"] = shown is ReturnValueProduced ? "execute_result" : "display_data",
                        ["data"] = Data(shown),
                        ["metadata"] = new JsonObject(),
                    };
                    if (shown is ReturnValueProduced)
                        output["execution_count"] = executionCount;
                    if (shown.ValueId is { } id)
                        displays[id] = output;
                    if (shown is not ReturnValueProduced { Value: DisplayedValue })
                        outputs.Add(output);
                    break;
            }
        }

        return ([.. outputs], error);
    }

    public void Dispose() => kernel.Dispose();

    private static JsonObject Data(DisplayEvent shown) =>
        new(
            shown
                .FormattedValues.DistinctBy(value => value.MimeType)
                .Select(value => KeyValuePair.Create<string, JsonNode?>(value.MimeType, value.Value))
        );

    private static void AppendText(List<JsonObject> outputs, string stream, DisplayEvent written)
    {
        if (outputs.Count == 0 || (string?)outputs[^1]["name"] != stream)
            outputs.Add(
                new JsonObject
                {
                    ["output_type"] = "stream",
                    ["name"] = stream,
                    ["text"] = new JsonArray(),
                }
            );
        outputs[^1]["text"]!
            .AsArray()
            .Add(
                (JsonNode)(
                    written is ErrorProduced problem
                        ? problem.Message
                        : written.FormattedValues.FirstOrDefault()?.Value ?? ""
                )
            );
    }
}
