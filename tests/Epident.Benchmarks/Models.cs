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

    /// <summary>SEIR in 16 ages with a full contact matrix. Nothing depends on the recovered, so neither side solves for them.</summary>
    public static Model Contacts { get; } =
        Model.Parse(
            """
            group age = 0..15
            group band = 1..5
            param beta = 0.1
            param sigma = 0.3
            param gamma = 0.2
            param relative[band] = 0.8, 0.9, 1.1, 1.2, 1.3
            known contact[age, b] = 1e-4/(1 + abs(age - b)) for b in age
            let susceptibility[age] = sum(b in band, if(3*b - 3 < age <= 3*b, relative[b], 0))
            let susceptibility[0] = 1
            S[age] -> E[age] : beta*susceptibility[age]*S[age]*sum(b in age, contact[age, b]*I[b])
            E[age] -> I[age] : sigma*E[age]
            I[age] -> R[age] : gamma*I[age]
            S[age](0) = 9990
            E[age](0) = 0
            I[age](0) = 10
            R[age](0) = 0
            observe I[age]
            """
        );

    /// <summary>SEIR in separate regions, each with two unknowns of its own and one that all share.</summary>
    public static Model Regions(int count) =>
        Model.Parse(
            $"""
            group region = 1..{count}
            param beta[region] = 0.5
            param I0[region] = 10
            param gamma = 0.2
            S[region] -> E[region] : beta[region]*S[region]*I[region]/1e5
            E[region] -> I[region] : 0.3*E[region]
            I[region] -> : gamma*I[region]
            C[region]' = 0.3*E[region]
            S[region](0) = 1e5
            E[region](0) = 0
            I[region](0) = I0[region]
            C[region](0) = 0
            observe cases[region] = increase(C[region]) ~ poisson
            infected E, I
            """
        );
}
