using static Epident.Benchmarks.Timing;

namespace Epident.Benchmarks;

/// <summary>The time to judge each paper's model, a large one, and five for which StructuralIdentifiability.jl publishes times, from other hardware.</summary>
internal static class StructuralAnalyses
{
    private const double Patience = 120;
    private const int Stages = 29;

    public static bool All()
    {
        static Model Read(string name) => Model.Read(DataFile($"models/{name}.txt"));
        string[] papers =
        [
            "seir",
            "seird",
            "structural/eaihrd",
            "structural/4tha",
            "structural/seiard",
            "structural/ebola",
        ];
        bool[] met =
        [
            .. papers.Select(name => Local(name, Read(name), 1) & Full(name, Read(name), 10)),
            Local($"{Stages + 1} states", Chain(), 10),
            Full("SIWR", Read("structural/siwr"), 10, published: 13),
            Full("Pharm", Read("structural/pharm"), 10, published: 101),
            Full("SLIQR", Read("structural/sliqr"), 10, published: 1.4),
            Full("Bilirubin", Read("structural/bilirubin"), 10, published: 4.1),
            Full("SEAIJRC", Read("structural/seaijrc"), 10, published: 76),
        ];
        return !met.Contains(false);
    }

    private static bool Local(string name, Model model, double target) =>
        Time($"{name}, local", model, 0, target, _ => true);

    private static bool Full(string name, Model model, double target, double? published = null) =>
        Time(published is null ? $"{name}, full" : $"{name} (peer {published} s)", model, Patience, target, result =>
            result.CombinationsComplete && !result.Verdicts.Values.Contains(Verdict.AtLeastLocal)
        );

    private static bool Time(
        string label,
        Model model,
        double allowed,
        double target,
        Func<StructuralResult, bool> finished
    )
    {
        List<StructuralResult> results = [];
        double[] seconds =
        [
            .. Enumerable.Range(1, 3).Select(seed => Seconds(() => results.Add(model.Structural(allowed, seed: seed)))),
        ];
        bool done = results.TrueForAll(result => finished(result));
        Console.WriteLine(
            $"  {label, -26} {Median(seconds), 7:F3} s (first {seconds[0]:F3} s; target {target} s), rank {results[0].Rank} of {model.Unknowns.Count}{(done ? "" : ", NOT FINISHED")}"
        );
        return done && seconds.Max() <= target;
    }

    /// <summary>Stages with rates of their own, seen only at the last, from unknown initial values.</summary>
    private static Model Chain()
    {
        var stages = Enumerable.Range(1, Stages).ToList();
        return Model.Parse(
            $"""
            S -> I1 : S*({string.Join(" + ", stages.Select(i => $"beta{i}*I{i}"))})
            {string.Join('\n', stages.Select(i => $"I{i} -> {(i < Stages ? $"I{i + 1}" : "")} : gamma{i}*I{i}"))}
            observe y = k*I{Stages}
            """
        );
    }
}
