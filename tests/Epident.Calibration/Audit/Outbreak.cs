namespace Epident.Calibration;

/// <summary>A compartment model drawn at random, with true values in days and persons.</summary>
internal sealed record Outbreak
{
    public required double Population { get; init; }

    /// <summary>The unknowns' true values. Which are present decides which compartments and flows the model has.</summary>
    public required IReadOnlyDictionary<string, double> Values { get; init; }

    /// <summary>Latent stages, whose rate is known unless <see cref="Values"/> has sigma.</summary>
    public int LatentStages { get; init; }

    public double Sigma { get; init; }

    public bool SeesCases { get; init; }

    public bool SeesIll { get; init; }

    /// <summary>When the number ill is highest.</summary>
    public double PeakDay { get; private init; }

    public static Outbreak Draw(Random random)
    {
        double gamma = random.Between(0.12, 0.5);
        var values = new OrderedDictionary<string, double>
        {
            ["beta"] = gamma * random.Between(1.6, 4),
            ["gamma"] = gamma,
            ["I0"] = random.Between(10, 50),
        };
        int stages = random.Next(3);
        double sigma = random.Between(0.2, 0.6);
        int seen = random.Next(3);
        bool seesBoth = seen == 2;
        if (stages > 0 && seesBoth)
            values["sigma"] = sigma;
        if (random.Next(4) == 0)
            values["omega"] = random.Between(0.01, 0.04);
        var outbreak = new Outbreak
        {
            Population = Math.Round(random.Between(1e4, 1e6)),
            Values = values,
            LatentStages = stages,
            Sigma = sigma,
            SeesCases = seen != 0,
            SeesIll = seen != 1,
        };

        var days = Times.Range(1, 600);
        var ill = outbreak.Write(new()).Simulate(days)["I"];
        outbreak = outbreak with { PeakDay = days[ill.Index().MaxBy(day => day.Item).Index] };
        return random.Next(4) == 0 ? outbreak.WithLockdown(random) : outbreak;
    }

    /// <summary>Some 15 to 100 whole days, evenly spaced, up to this multiple of the day of the peak.</summary>
    public IReadOnlyList<double> Days(double peaks, Random random)
    {
        double last = Math.Max(Math.Round(peaks * PeakDay), 8);
        double step = Math.Max(Math.Floor(last / random.Between(15, 50)), 1);
        return Times.Range(step, last, step);
    }

    public Model Write(Style style)
    {
        List<string> lines = [.. Values.Keys.Select(name => style.Declare(name, True(name, style)))];
        string size = style.Constant("N", Population * style.PerPerson, lines);
        string contact = Values.ContainsKey("start") ? "beta*if(t < start, 1, 1 - cut)" : "beta";
        string infection = style.IsMassAction ? $"{contact}*S*I" : $"{contact}*S*I/{size}";
        string sigma =
            Values.ContainsKey("sigma") || LatentStages == 0
                ? "sigma"
                : style.Constant("sigma", Sigma / style.PerDay, lines);

        string source = "S";
        string rate = infection;
        for (int stage = 1; stage <= LatentStages; stage++)
        {
            lines.Add($"{source} -> E{stage} : {rate}");
            lines.Add($"E{stage}(0) = 0");
            source = $"E{stage}";
            rate = $"{LatentStages}*{sigma}*{source}";
        }

        lines.AddRange([$"{source} -> I : {rate}", "I -> R : gamma*I", $"C' = {rate}"]);
        if (Values.ContainsKey("omega"))
            lines.Add("R -> S : omega*R");
        lines.AddRange([$"S(0) = {size} - I0", "I(0) = I0", "R(0) = 0", "C(0) = 0"]);
        lines.Add(style.IsMassAction ? $"derive R0 = beta*{size}/gamma" : "derive R0 = beta/gamma");
        string noise = style.Noise.Length > 0 ? $" ~ {style.Noise}" : "";
        if (SeesCases)
            lines.Add($"observe cases = {(style.SeesTotals ? "C" : "increase(C)")}{noise}");
        if (SeesIll)
            lines.Add($"observe ill = I{noise.Replace("(sd)", "(spread)", StringComparison.Ordinal)}");
        return Model.Parse(style.Rename(string.Join('\n', lines)));
    }

    /// <summary>The true value of an unknown or of R0, in a style's units.</summary>
    public double True(string name, Style style) =>
        (name == "R0" ? Values["beta"] / Values["gamma"] : Values[name]) * Unit(name, style);

    /// <summary>What a style's units multiply a quantity by.</summary>
    public double Unit(string name, Style style) =>
        name switch
        {
            "beta" when style.IsMassAction => 1 / (style.PerDay * Population * style.PerPerson),
            "beta" or "gamma" or "sigma" or "omega" => 1 / style.PerDay,
            "start" => style.PerDay,
            "I0" => style.PerPerson,
            _ => 1,
        };

    private Outbreak WithLockdown(Random random) =>
        this with
        {
            Values = new OrderedDictionary<string, double>(Values)
            {
                ["start"] = PeakDay * random.Between(0.55, 0.8),
                ["cut"] = random.Between(0.3, 0.6),
            },
        };
}
