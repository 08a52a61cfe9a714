using System.Diagnostics;
using System.Globalization;
using System.Numerics;

namespace Epident.CrossCheck;

/// <summary>What Singular found before its time ran out. The lists follow the model's unknowns.</summary>
internal sealed record Answer(int? Rank, bool[]? Isolated, bool[]? Single, int? Solutions);

/// <summary>Runs verdicts.sing on a model. It shares no parser, series, prime or algebra with the library.</summary>
internal static class Singular
{
    private const int Prime = int.MaxValue;

    // Known initial values can keep an unknown out of the first few derivatives.
    private const int SpareOrders = 4;

    public static Answer Judge(RandomModel model, Random random, TimeSpan patience)
    {
        string procedure = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "verdicts.sing"));
        string output = Run(Definitions(model, random) + procedure, patience);
        if (output.Contains('?'))
            throw new InvalidOperationException($"Singular refused this model:\n{model.Text}\n{output}");

        var lines = output.Split('\n').Select(line => line.Split(' ')).Where(words => words.Length == 2);
        var values = lines.ToDictionary(words => words[0], words => words[1]);
        int? Number(string name) =>
            values.TryGetValue(name, out string? text) ? int.Parse(text, CultureInfo.InvariantCulture) : null;
        bool[]? Flags(string name) => values.GetValueOrDefault(name)?.Split(',').Select(flag => flag == "1").ToArray();
        return new(Number("rank"), Flags("isolated"), Flags("single"), Number("solutions"));
    }

    private static string Definitions(RandomModel model, Random random)
    {
        var unknowns = model.Unknowns.Keys;
        var states = model.Initials.Keys;
        string Images(Func<string, string> ofUnknown, Func<string, string> ofState) =>
            string.Join(", ", unknowns.Select(ofUnknown).Concat(states.Select(ofState)));

        var truth = unknowns.ToDictionary(name => name, _ => new BigInteger(random.Next(2, Prime)));
        string circle = "0";
        if (model.Phase is var (cos, sin))
        {
            var tangent = truth[cos];
            var scale = BigInteger.ModPow(1 + (tangent * tangent), Prime - 2, Prime);
            (truth[cos], truth[sin]) = ((1 - (tangent * tangent)) * scale % Prime, 2 * tangent * scale % Prime);
            circle = $"{cos}^2 + {sin}^2 - 1";
        }

        return $"""
            ring space = {Prime}, ({Images(name => name, name => name)}), dp;
            int unknowns = {unknowns.Count};
            int orders = {unknowns.Count + SpareOrders};
            int switches = {(model.Switches ? 1 : 0)};
            ideal early = {Images(_ => "0", state => model.Rate(state, late: false))};
            ideal late = {Images(_ => "0", state => model.Rate(state, late: true))};
            map jump = space, {Images(name => name, state => model.Jumps.GetValueOrDefault(state, state))};
            map start = space, {Images(name => name, state => model.Initials[state])};
            map truth = space, {Images(name => $"{truth[name]}", _ => "0")};
            ideal outputs = {string.Join(", ", model.Outputs)};
            ideal constraints = {circle};

            """;
    }

    private static string Run(string script, TimeSpan patience)
    {
        var start = new ProcessStartInfo("Singular", ["--quiet", "--no-rc", "--no-tty", "--no-warn"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        process.StandardInput.Write(script);
        process.StandardInput.Close();
        if (!process.WaitForExit(patience))
            process.Kill();
        return output.GetAwaiter().GetResult();
    }
}
