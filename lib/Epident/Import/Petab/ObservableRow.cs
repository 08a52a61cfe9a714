using System.Globalization;
using System.Text.RegularExpressions;
using Epident.Models;

namespace Epident.Import;

/// <summary>A row of the observable table. Its formulas hold placeholders, which each measurement fills in.</summary>
internal sealed partial class ObservableRow
{
    private readonly string[] meanPlaceholders;
    private readonly string[] noisePlaceholders;

    public ObservableRow(TableRow row, Vocabulary vocabulary, bool isFirstVersion)
    {
        Id = row.Required("observableId");
        string mean = row.Required("observableFormula");
        string noise = row.Required("noiseFormula");
        meanPlaceholders = isFirstVersion
            ? Numbered(row, "observable", $"{mean} {noise}")
            : row.List("observablePlaceholders");
        noisePlaceholders = isFirstVersion ? Numbered(row, "noise", noise) : row.List("noisePlaceholders");
        Placeholders = [.. meanPlaceholders, .. noisePlaceholders];
        Mean = vocabulary.Formula(row, mean, Placeholders.Contains);

        // The noise may name the observable itself.
        var network = vocabulary.Network;
        bool IsSelf(string id) => id == Id && !network.Entities.ContainsKey(id);
        var spread = vocabulary.Formula(row, noise, id => IsSelf(id) || Placeholders.Contains(id));
        spread = network.Graph.Replace(spread, id => IsSelf(id) ? Mean : null);

        string scale = row["observableTransformation"] is not ("" or "lin") and var given ? $"{given}-" : "";
        string distribution = scale + (row["noiseDistribution"] is not "" and var named ? named : "normal");
        Noise = distribution switch
        {
            "normal" => NoiseKind.Normal,
            "laplace" => NoiseKind.Laplace,
            "log-normal" or "log10-normal" => NoiseKind.LogNormal,
            "log-laplace" or "log10-laplace" => NoiseKind.LogLaplace,
            _ => throw row.Error($"the noise distribution '{distribution}' is not supported."),
        };
        bool isDecimal = distribution.StartsWith("log10", StringComparison.Ordinal);
        Spread = isDecimal ? spread * network.Graph.Constant(10).Apply(Op.Log) : spread;
    }

    public string Id { get; }

    public Expr Mean { get; }

    public NoiseKind Noise { get; }

    public Expr Spread { get; }

    public IReadOnlyList<string> Placeholders { get; }

    /// <summary>What a measurement gives for each of <see cref="Placeholders"/>.</summary>
    public IEnumerable<string> Fillings(TableRow measurement)
    {
        string[] Cells(string column, int count) =>
            measurement.List(column) is var cells && cells.Length == count
                ? cells
                : throw measurement.Error(
                    $"{column} has {Data.Wording.Count(cells.Length, "value")}, but '{Id}' has {Data.Wording.Count(count, "placeholder")} for them."
                );
        return
        [
            .. Cells("observableParameters", meanPlaceholders.Length),
            .. Cells("noiseParameters", noisePlaceholders.Length),
        ];
    }

    /// <summary>Version 1 knows its placeholders by their form, such as <c>noiseParameter1_cases</c>.</summary>
    private string[] Numbered(TableRow row, string kind, string formulas)
    {
        var found = Word()
            .Matches(formulas)
            .Select(match => match.Value)
            .Where(word =>
                word.StartsWith($"{kind}Parameter", StringComparison.Ordinal)
                && word.Split('_', 2) is [_, var owner]
                && owner == Id
            )
            .ToHashSet();
        string[] expected =
        [
            .. Enumerable
                .Range(1, found.Count)
                .Select(number => string.Create(CultureInfo.InvariantCulture, $"{kind}Parameter{number}_{Id}")),
        ];
        return found.SetEquals(expected)
            ? expected
            : throw row.Error($"the placeholders {Words.List(found)} must be numbered from 1, with none left out.");
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
