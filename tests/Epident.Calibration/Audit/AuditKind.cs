using MathNet.Numerics.Distributions;

namespace Epident.Calibration;

/// <summary>One kind of case for the audit of the combined check.</summary>
/// <param name="Name">Its row in the table.</param>
/// <param name="Weight">Its number of cases, beside the others'.</param>
/// <param name="Make">Makes a case.</param>
internal sealed record AuditKind(string Name, int Weight, Func<Random, AuditCase> Make)
{
    // The wave has passed by this multiple of the day of its peak.
    private const double WholeWave = 2;

    // Half of the precision that a check wants by default, so that chance seldom carries an interval past that.
    private const double WellDeterminedMargin = 0.125;

    /// <summary>Cases whose equations are right. The audit's targets are for these.</summary>
    public static IReadOnlyList<AuditKind> RightEquations { get; } =
    [
        new("Right noise", 3, random => Right(random, WholeWave, new())),
        new("Early data", 1, random => Right(random, random.Between(0.25, 0.7), new())),
        new("Poor scaling", 2, random => Right(random, WholeWave, PoorlyScaled(random))),
        new("Twins", 1, Twins),
        new("Overdispersed counts as Poisson", 1, random => Wrong(random, NegativeBinomial(random), "poisson")),
        new("Counts with one size of error", 1, random =>
            Wrong(random, Counts(random), random.OneOf("", "normal(sd)"))
        ),
        new("Correlated errors", 1, Correlated),
        new("Running totals", 1, Totals),
    ];

    /// <summary>Cases whose equations or constants are wrong, in ways that the fit can partly or wholly absorb.</summary>
    public static IReadOnlyList<AuditKind> WrongEquations { get; } =
    [
        new("A latent stage left out", 1, random => Mistaken(random, WithoutLatency)),
        new("The population taken 30% too large", 1, random => Mistaken(random, WithMorePeople)),
    ];

    private static string NegativeBinomial(Random random) => $"negbin({Style.Text(random.Between(5, 200))})";

    private static string Counts(Random random) => random.OneOf("poisson", NegativeBinomial(random));

    // A modeller's values are within a factor of two.
    private static Style Guessed(Style style, Random random) =>
        style with
        {
            Guess = (_, truth) => truth * random.Between(0.5, 2),
            BoundsRates = true,
        };

    private static Style PoorlyScaled(Random random)
    {
        var style = new Style { IsMassAction = true, PerDay = random.OneOf(1, 1 / 7.0, 1 / 365.0, 24, 86_400) };
        double beta = random.Between(1e-3, 1);
        return random.Next(2) == 0
            ? style with
            {
                Guess = (_, _) => null,
            }
            : style with
            {
                Guess = (name, truth) => name == "beta" ? beta : truth * random.Between(0.5, 2),
            };
    }

    private static AuditCase Right(Random random, double peaks, Style style)
    {
        var outbreak = Outbreak.Draw(random);
        var (noise, fitted) = random.OneOf(
            ("poisson", "poisson"),
            (NegativeBinomial(random), "negbin(k)"),
            ($"lognormal({Style.Text(random.Between(0.05, 0.3))})", "lognormal(sd)")
        );
        var truth = outbreak.Write(style with { Noise = noise, Guess = (_, value) => value });
        double[] times = [.. outbreak.Days(peaks, random).Select(day => day * style.PerDay)];
        var data = truth.Synthesize(times, seed: random.Next());
        var written = (style.IsMassAction ? style : Guessed(style, random)) with { Noise = fitted };

        // This asks the Fisher information at the truth, which the check never sees.
        var errors = truth.Fisher(times).StandardErrors;

        // A date is wanted to a share of a quarter of the data's span.
        double Size(string name) => name == "start" ? (times[^1] - times[0]) / 4 : truth[name];
        var sharp = errors.Keys.Where(name => 1.96 * errors[name] <= WellDeterminedMargin * Size(name));
        return new(outbreak.Write(written), data, TruthOf(outbreak, style), [.. sharp]);
    }

    private static AuditCase Wrong(Random random, string noise, string fitted)
    {
        var outbreak = Outbreak.Draw(random);
        var data = outbreak
            .Write(new() { Noise = noise })
            .Synthesize(outbreak.Days(WholeWave, random), seed: random.Next());
        return Unsound(outbreak, new() { Noise = fitted }, data, random);
    }

    private static AuditCase Correlated(Random random)
    {
        var outbreak = Outbreak.Draw(random);
        var days = outbreak.Days(WholeWave, random);
        var simulation = outbreak.Write(new()).Simulate(days);
        double correlation = random.Between(0.2, 0.9);
        double size = random.Between(0.05, 0.3);

        List<(string, IEnumerable<double>)> series = [];
        foreach (string name in simulation.Observables)
        {
            List<double> values = [];
            double error = Normal.Sample(random, 0, size);
            foreach (double mean in simulation[name])
            {
                values.Add(mean * Math.Exp(error));
                error =
                    (correlation * error) + Normal.Sample(random, 0, size * Math.Sqrt(1 - (correlation * correlation)));
            }

            series.Add((name, values));
        }

        return Unsound(outbreak, new() { Noise = "lognormal(sd)" }, Observations.From(days, series), random);
    }

    private static AuditCase Totals(Random random)
    {
        var outbreak = Outbreak.Draw(random) with { SeesCases = true, SeesIll = false };
        var days = outbreak.Days(random.Between(0.7, WholeWave), random);
        var truth = outbreak.Write(new() { Noise = Counts(random), SeesTotals = true });
        var data = truth.Synthesize(days, seed: random.Next(), noiseOnIncrements: true);
        return Unsound(
            outbreak,
            new() { Noise = random.OneOf("poisson", "negbin(k)", ""), SeesTotals = true },
            data,
            random
        );
    }

    // With the initial values open, the latent and the infectious period can change places.
    private static AuditCase Twins(Random random)
    {
        static Model Seir(IEnumerable<KeyValuePair<string, double>> values) =>
            Model
                .Parse(
                    """
                    known N = 100000
                    param beta in [0, 10]
                    param sigma in [0, 10]
                    param gamma in [0, 10]
                    S -> E : beta*S*I/N
                    E -> I : sigma*E
                    I -> : gamma*I
                    S(0) = S0
                    E(0) = E0
                    I(0) = 20
                    observe I ~ poisson
                    """
                )
                .With(values);

        double gamma = random.Between(0.1, 0.2);
        var truth = new Dictionary<string, double>
        {
            ["beta"] = gamma * random.Between(4, 9),
            ["sigma"] = gamma * random.Between(2, 5),
            ["gamma"] = gamma,
            ["S0"] = random.Between(7e4, 1e5),
            ["E0"] = random.Between(100, 400),
        };
        if (random.Next(2) == 0)
            (truth["sigma"], truth["gamma"]) = (truth["gamma"], truth["sigma"]);
        var data = Seir(truth).Synthesize(Times.Range(1, 90), seed: random.Next());
        var guesses = truth.ToDictionary(pair => pair.Key, pair => pair.Value * random.Between(1 / 3.0, 3));
        return new(Seir(guesses), data, truth, []);
    }

    private static AuditCase Mistaken(Random random, Func<Outbreak, Outbreak> mistake)
    {
        var outbreak = Outbreak.Draw(random);
        while (outbreak.LatentStages == 0)
            outbreak = Outbreak.Draw(random);
        var truth = outbreak.Write(new() { Noise = NegativeBinomial(random) });
        var data = truth.Synthesize(outbreak.Days(WholeWave, random), seed: random.Next());
        return Unsound(mistake(outbreak), new() { Noise = "negbin(k)" }, data, random);
    }

    private static Outbreak WithoutLatency(Outbreak outbreak) =>
        outbreak with
        {
            LatentStages = 0,
            Values = outbreak.Values.Where(pair => pair.Key != "sigma").ToDictionary(),
        };

    private static Outbreak WithMorePeople(Outbreak outbreak) =>
        outbreak with
        {
            Population = 1.3 * outbreak.Population,
        };

    private static AuditCase Unsound(Outbreak outbreak, Style style, Observations data, Random random) =>
        new(outbreak.Write(Guessed(style, random)), data, TruthOf(outbreak, style), []);

    private static Dictionary<string, double> TruthOf(Outbreak outbreak, Style style) =>
        outbreak.Values.Keys.Append("R0").ToDictionary(name => name, name => outbreak.True(name, style));
}
