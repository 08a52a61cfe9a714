using static Epident.Benchmarks.Timing;

namespace Epident.Benchmarks;

/// <summary>The models that are timed. Their twins for the peers are in the Peers folder.</summary>
internal static class Models
{
    public static Model Seir => Model.Read(DataFile("models/seir.txt"));

    public static Model Seird => Model.Read(DataFile("models/seird.txt"));

    /// <summary>Robertson's reactions, the usual test of a stiff solver.</summary>
    public static Model Robertson =>
        Model.Parse(
            """
            param a = 0.04
            param b = 1e4
            param c = 3e7
            X -> Y : a*X
            Y -> X : b*Y*Z
            Y -> Z : c*Y^2
            X(0) = 1
            Y(0) = 0
            Z(0) = 0
            observe X
            observe Y
            observe Z
            """
        );

    /// <summary>Model 4thA, with the bounds of its paper.</summary>
    public static Model Fourth
    {
        get
        {
            string[] bounds =
            [
                "0.05, 0.7",
                "0.05, 0.7",
                "0.04, 0.3",
                "0.05, 0.4",
                "1, 60",
                "100, 250",
                "2e-4, 7e-4",
                "1e-8, 8e-8",
                "5e-9, 3e-8",
                "1e-8, 4e-8",
                "2e-9, 8e-9",
                "2e-8, 5e-7",
            ];
            int next = 0;
            return Model.Parse(
                string.Join(
                    '\n',
                    File.ReadLines(DataFile("models/structural/4tha.txt"))
                        .Select(line =>
                            line.StartsWith("param", StringComparison.Ordinal) ? $"{line} in [{bounds[next++]}]" : line
                        )
                )
            );
        }
    }

    /// <summary>SEIR with waning immunity, so that all four states of each age group matter. A group meets those within four of it.</summary>
    public static Model Ages(int groups)
    {
        var all = Enumerable.Range(0, groups).ToList();
        return Model.Parse(
            "param beta = 0.2\nparam sigma = 0.3\nparam gamma = 0.2\nparam omega = 0.01\n"
                + string.Join(
                    '\n',
                    all.Select(g =>
                        $"""
                            S{g} -> E{g} : beta*S{g}*({string.Join(
                                " + ",
                                all.Where(h => Math.Abs(g - h) <= 4).Select(h =>
                                    $"{1e-4 / (1 + Math.Abs(g - h)):R}*I{h}"
                                )
                            )})
                            E{g} -> I{g} : sigma*E{g}
                            I{g} -> R{g} : gamma*I{g}
                            R{g} -> S{g} : omega*R{g}
                            S{g}(0) = 9990
                            E{g}(0) = 0
                            I{g}(0) = 10
                            R{g}(0) = 0
                            observe I{g}
                            """
                    )
                )
        );
    }
}
