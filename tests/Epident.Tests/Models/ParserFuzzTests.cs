using System.Diagnostics;
using System.Text.RegularExpressions;
using static Epident.Tests.Examples;

namespace Epident.Tests.Models;

/// <summary>Edits whole words and lines, so that many texts still parse, and reach name resolution and the next-generation matrix.</summary>
public sealed partial class ParserFuzzTests
{
    private static readonly string[] Samples =
    [
        Seird.Text.Replace("derive R0 = beta/(gamma + mu)", "infected E, I"),
        "param b = 1 in [0, 5];known N = 9;-> S : m*N;S -> V : v*S;S -> I : if(t < T, b, q)*S*I/N;V -> I : p*V*I;S -> : m*S;V -> : m*V;I -> : g*I;C' = b*S*I;observe y = increase(C, 7) ~ negbin(k);infected I;derive h = 1 - 1/R0",
        "H' = b*(1 - H)*X - g*H;X' = p*Y*H - m*X;Y' = m - m*Y - p*Y*H;H(0) = 0.1;param X(0) = 1 in [0, 2];observe H ~ lognormal(0.1);infected H, X;derive R0 = sqrt(b*p/(g*m))",
        "let f = a*I + b*J + K;S -> I : S*f;U -> J : U*(I + c*J);W -> K : W*(J + d*K);I -> R : g*I;J -> R : g*J;K -> R : min(K, 2);R -> S : R;S(0) = 5;observe R;infected I, J, K",
    ];

    private static readonly string[] Scraps =
    [
        "",
        "0",
        "-1",
        "1e308",
        "1e-320",
        "9e14",
        "inf",
        "t",
        "R0",
        "infected",
        "known",
        "derive",
        "*",
        "/",
        "^",
        "-",
        "+",
        "(",
        ")",
        ",",
        "0*",
        "log(0)",
        "exp(I)",
        "I^0.5",
        "(S - I)",
        "I(0)",
    ];

    [Fact(Timeout = 120_000)]
    public async Task DamagedModelsAreReadOrRefusedButNeverCrash()
    {
        const int Cases = 4000;
        int read = await Task.Run(() => Enumerable.Range(0, Cases).Count(IsRead));
        Assert.InRange(read, Cases / 5, Cases - (Cases / 5));
    }

    private static bool IsRead(int seed)
    {
        var random = new Random(seed);
        List<string> lines =
        [
            .. Samples[random.Next(Samples.Length)].Split(';', '\n').Where(line => line is [not '#', ..]),
        ];
        string Any(IReadOnlyList<string> items) => items[random.Next(items.Count)];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(lines.Count);
            string[] words = [.. Word().Matches(string.Join(' ', lines)).Select(word => word.Value)];
            int chosen = random.Next(Word().Count(lines[at])),
                seen = 0;
            lines[at] = random.Next(8) switch
            {
                0 => "",
                1 => $"{lines[at]}\n{Any(Any(Samples).Split(';', '\n'))}",
                2 => $"{lines[at]} {Any(["+", "-", "*", "/", "^", ","])} {Any(words)}",
                var kind => Word()
                    .Replace(lines[at], word => seen++ == chosen ? Any(kind < 5 ? Scraps : words) : word.Value),
            };
        }

        string text = string.Join('\n', lines);
        var clock = Stopwatch.StartNew();
        var error = Record.Exception(() => Model.Parse(text));
        Assert.True(error is null or InputException, $"Seed {seed}:\n{text}\n{error}");
        Assert.True(clock.Elapsed.TotalSeconds < 10, $"Seed {seed} took {clock.Elapsed}:\n{text}");
        return error is null;
    }

    [GeneratedRegex(@"[\w.]+")]
    private static partial Regex Word();
}
