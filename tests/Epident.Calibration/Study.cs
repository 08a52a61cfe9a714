namespace Epident.Calibration;

/// <summary>An outbreak that is observed many times over. The data come from <paramref name="Truth"/>, and <paramref name="Fitted"/> is fitted to them.</summary>
internal sealed record Study(
    string Name,
    string Noise,
    Model Truth,
    Model Fitted,
    IReadOnlyList<double> Times,
    string[] Quantities
)
{
    private const string Common = """
        known N = 100000
        param beta = 0.4 in [0, 5]
        param gamma = 0.2 in [0, 5]
        I -> : gamma*I
        S(0) = N - 20
        I(0) = 20
        C(0) = 0
        derive R0 = beta/gamma

        """;

    private static readonly string[] Noises = ["poisson", "negbin(k)", "relative(sd)"];

    public static IReadOnlyList<Study> WellDetermined { get; } =
    [.. Noises.Select(noise => Sir(noise, 100)), .. Noises.Select(noise => Seir(noise, 160))];

    /// <summary>A quarter to a third of the way to the peak.</summary>
    public static IReadOnlyList<Study> BeforeThePeak { get; } =
    [.. Noises.Select(noise => Sir(noise, 10)), .. Noises.Select(noise => Seir(noise, 30, casesOnly: true))];

    public static Study WrongNoise { get; } =
        Sir("negbin(k)", 100) with
        {
            Noise = "negbin, fitted as poisson",
            Fitted = Sir("poisson", 100).Fitted,
        };

    private static Study Sir(string noise, int days) =>
        Of(
            "SIR",
            $"S -> I : beta*S*I/N\nC' = beta*S*I/N\nobserve cases = increase(C) ~ {noise}",
            noise,
            days,
            "beta",
            "gamma",
            "R0"
        );

    private static Study Seir(string noise, int days, bool casesOnly = false) =>
        Of(
            casesOnly ? "SEIR, cases only" : "SEIR",
            $"param sigma = 0.3 in [0, 5]\nS -> E : beta*S*I/N\nE -> I : sigma*E\nE(0) = 0\nC' = sigma*E\nobserve cases = increase(C) ~ {noise}"
                + (casesOnly ? "" : $"\nobserve ill = I ~ {noise}"),
            noise,
            days,
            "beta",
            "gamma",
            "R0",
            "sigma"
        );

    private static Study Of(string name, string text, string noise, int days, params string[] quantities)
    {
        var model = Model.Parse(
            Common
                + text
                + noise switch
                {
                    "negbin(k)" => "\nparam k = 20 in [0, 1e6]",
                    "relative(sd)" => "\nparam sd = 0.1",
                    _ => "",
                }
        );
        return new($"{name}, {days} days", noise.Split('(')[0], model, model, Epident.Times.Range(1, days), quantities);
    }
}
