namespace Epident.Tests.Storage;

/// <summary>Small problems that between them use what a file must keep: dates, gaps, groups, inputs, priors and a ridge.</summary>
internal static class Outbreaks
{
    public static Model School { get; } =
        Model.Parse(
            """
            # Influenza in a boarding school: "beds" are pupils confined to bed, 1978 – España too
            param beta = 2 in [0.1, 10]
            param gamma = 0.5 in [0.05, 5]
            param k = 10 in [0.1, 1000]
            S -> I : beta*S*I/763
            I -> R : gamma*I
            S(0) = 762
            I(0) = 1
            R(0) = 0
            observe beds = I ~ negbin(k)
            derive R0 = beta/gamma
            """
        );

    public static Observations Beds { get; } = Observations.Read(Examples.DataFile("boarding-school-1978.csv"));

    public static Model Towns { get; } =
        Model.Parse(
            """
            group town = Ayr, St Ives
            input open = 1, 0.5 at 10, 30
            param beta[town] = 0.5, 0.7 in [0, 3]
            S[town] -> I[town] : beta[town]*open*S[town]*I[town]/1000
            I[town] -> : 0.2*I[town]
            C[town]' = beta[town]*open*S[town]*I[town]/1000
            at 15: S[town] -> : 0.1*S[town]
            S[town](0) = 995
            I[town](0) = 5
            C[town](0) = 0
            observe cases[town] = increase(C[town]) ~ poisson
            """
        );

    /// <summary>Only the product of a and b can be learned.</summary>
    public static Model Ridge { get; } =
        Examples.Inline("param a = 0.5; param b = 0.4; X' = -a*b*X; X(0) = 100; observe X ~ normal(2)");

    public static Observations Gappy { get; } = Observations.From([1, 2, 3, 5, 8], "X", [83, 66, double.NaN, 38, 19]);

    public static FitResult Fit(string name) =>
        name switch
        {
            "school" => School.Fit(Beds, starts: 6),
            "towns" => Towns.Fit(Towns.Synthesize(Times.Range(2, 30, 2)), starts: 4),
            "ridge" => Ridge.Fit(Gappy, starts: 4),
            _ => Ridge.Fit(
                Gappy,
                starts: 2,
                loss: Loss.LeastSquares.WithVariancePrior(2, 1).WithPrior(Prior.LogNormal(1 / 3.0, 0.2)),
                optimizer: Optimizer.NelderMead
            ),
        };
}
