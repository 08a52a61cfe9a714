namespace Epident.CrossCheck;

internal enum Kind
{
    Rational,
    Input,
    Regions,
    Exponential,
    Wave,
    Power,
    Switch,
    Move,
}

/// <summary>A flow's rate in the model language, and as a polynomial before and after any switch.</summary>
internal sealed record Flow(string? From, string? To, string Text, string Early, string Late)
{
    public static Flow Plain(string? from, string? to, string rate) => new(from, to, rate, rate, rate);

    public Flow Times(string text, string early, string late) =>
        new(From, To, $"{text}*{Text}", $"{early}*{Early}", $"{late}*{Late}");
}

/// <summary>
/// A small compartment model, written twice: in the model language, and by hand as polynomials for Singular. One of its flows
/// has a feature of the kind asked for.
/// </summary>
internal sealed class RandomModel
{
    private const int InputDegree = 12;

    private readonly Random random;
    private readonly List<string> compartments;
    private readonly List<Flow> flows = [];
    private readonly List<string> lines = [];
    private readonly List<string> rates = [];

    public RandomModel(Kind kind, Random random)
    {
        this.random = random;
        int size = random.Next(2, kind == Kind.Rational ? 5 : 4);
        compartments = [.. Enumerable.Range(1, size).Select(i => $"x{i}")];
        AddFlows();
        AddInitialValues(firstIsOne: kind == Kind.Power);
        AddOutputs();
        AddFeature(kind);
        lines.AddRange(flows.Select(flow => $"{flow.From} -> {flow.To} : {flow.Text}"));
        lines.AddRange(Outputs.Select((output, i) => $"observe y{i} = {output}"));
    }

    public string Text => string.Join('\n', lines);

    /// <summary>Each of Singular's unknowns, with the quantity of the model that it stands for.</summary>
    public OrderedDictionary<string, string> Unknowns { get; } = [];

    /// <summary>Each state's initial value, the compartments first.</summary>
    public OrderedDictionary<string, string> Initials { get; } = [];

    public List<string> Outputs { get; } = [];

    /// <summary>The states that a move changes at the switch, with their new values.</summary>
    public Dictionary<string, string> Jumps { get; } = [];

    /// <summary>The cosine and the sine of a phase, if there is one. They lie on a circle.</summary>
    public (string Cos, string Sin)? Phase { get; private set; }

    public bool Switches { get; private set; }

    // The rates of the states that stand for terms.
    private Dictionary<string, string> AddedRates { get; } = [];

    public string Rate(string state, bool late)
    {
        if (AddedRates.TryGetValue(state, out string? added))
            return added;
        string Of(Flow flow) => late ? flow.Late : flow.Early;
        var gains = flows.Where(flow => flow.To == state).Select(flow => $" + {Of(flow)}");
        var losses = flows.Where(flow => flow.From == state).Select(flow => $" - {Of(flow)}");
        return $"(0{string.Concat(gains.Concat(losses))})";
    }

    private bool Chance(double probability) => random.NextDouble() < probability;

    private string AnyCompartment() => compartments[random.Next(compartments.Count)];

    private string Unknown(string name, string? quantity = null)
    {
        Unknowns[name] = quantity ?? name;
        return name;
    }

    // A rate that two flows share is what makes twins and ties.
    private string RateConstant()
    {
        if (rates.Count > 0 && Chance(0.2))
            return rates[random.Next(rates.Count)];
        rates.Add(Unknown($"a{rates.Count + 1}"));
        return rates[^1];
    }

    private void AddFlows()
    {
        foreach (var (from, to) in compartments.Zip(compartments.Skip(1)))
        {
            string contact = from == "x1" && Chance(0.5) ? $"*{compartments[random.Next(1, compartments.Count)]}" : "";
            flows.Add(Flow.Plain(from, to, $"{RateConstant()}*{from}{contact}"));
        }

        string last = compartments[^1];
        flows.Add(Flow.Plain(last, Chance(0.3) ? "x1" : null, $"{RateConstant()}*{last}"));
        if (Chance(0.3) && AnyCompartment() is var leaking)
            flows.Add(Flow.Plain(leaking, null, $"{RateConstant()}*{leaking}"));
    }

    private void AddInitialValues(bool firstIsOne)
    {
        foreach (var (i, state) in compartments.Index())
        {
            int? known = Chance(0.5) ? null : random.Next(i == 0 ? 1 : 0, 3);
            known = i == 0 && firstIsOne ? 1 : known;
            Initials[state] = known is null ? Unknown($"s{i + 1}", $"{state}(0)") : $"{known}";
            if (known is not null)
                lines.Add($"{state}(0) = {known}");
        }
    }

    private void AddOutputs()
    {
        Outputs.Add(Chance(0.4) ? $"{Unknown("k")}*{compartments[^1]}" : compartments[^1]);
        if (Chance(0.2))
            Outputs.Add($"x1 + {AnyCompartment()}");
    }

    private void AddState(string name, string rate, string initial)
    {
        AddedRates[name] = rate;
        Initials[name] = initial;
    }

    private void AddFeature(Kind kind)
    {
        int chosen = kind == Kind.Power ? 0 : random.Next(flows.Count);
        void Multiply(string text, string early, string? late = null) =>
            flows[chosen] = flows[chosen].Times(text, early, late ?? early);
        switch (kind)
        {
            case Kind.Input:
                lines.Add("input u");
                AddState("clock", "1", "0");
                var terms = Enumerable.Range(0, InputDegree).Select(power => $"{random.Next(1, 1000)}*clock^{power}");
                Multiply("(1 + u)", $"(1 + {string.Join(" + ", terms)})");
                break;
            case Kind.Regions:
                AddSecondRegion();
                break;
            case Kind.Exponential:
                string decay = RateConstant();
                bool isShifted = Chance(0.5);
                AddState("z", $"-{decay}*z", isShifted ? Unknown("level", "c") : "1");
                Multiply($"(1 + exp({(isShifted ? "c" : "")} - {decay}*t))", "(1 + z)");
                break;
            case Kind.Wave:
                string frequency = Chance(0.5) ? RateConstant() : "2";
                Phase = Chance(0.5) ? (Unknown("pc", "cos(c)"), Unknown("ps", "sin(c)")) : null;
                AddState("zc", $"-{frequency}*zs", Phase?.Cos ?? "1");
                AddState("zs", $"{frequency}*zc", Phase?.Sin ?? "0");
                string amplitude = RateConstant();
                Multiply(
                    $"(1 + {amplitude}*cos({frequency}*t{(Phase is null ? "" : " + c")}))",
                    $"(1 + {amplitude}*zc)"
                );
                break;
            case Kind.Power:
                Multiply($"x1^{Unknown("p")}", "z");
                AddState("z", $"p*z*w*{Rate("x1", late: false)}", "1");
                AddState("w", $"-w^2*{Rate("x1", late: false)}", "1");
                break;
            case Kind.Switch:
                Switches = true;
                string factor = RateConstant();
                Multiply($"if(t < 3, 1, {factor})", "1", factor);
                break;
            case Kind.Move:
                Switches = true;
                string share = RateConstant();
                string target = compartments[random.Next(1, compartments.Count)];
                lines.Add($"at 3: x1 -> {target} : {share}*x1");
                Jumps["x1"] = $"x1 - {share}*x1";
                Jumps[target] = $"{target} + {share}*x1";
                break;
        }
    }

    /// <summary>The same flows again, from other initial values and with one rate of their own.</summary>
    private void AddSecondRegion()
    {
        string own = Unknown("b");
        string Renamed(string text) => text.Replace('x', 'v').Replace("a1", own);
        flows.AddRange([
            .. flows.Select(flow => Flow.Plain(Renamed(flow.From!), flow.To?.Replace('x', 'v'), Renamed(flow.Text))),
        ]);
        Outputs.Add(Renamed(Outputs[0]));
        foreach (string state in compartments.Select(Renamed))
        {
            Initials[state] = $"{random.Next(1, 5)}";
            lines.Add($"{state}(0) = {Initials[state]}");
        }
    }
}
