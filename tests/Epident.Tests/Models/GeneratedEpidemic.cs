using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.LinearAlgebra;

namespace Epident.Tests.Models;

/// <summary>
/// A random compartment model. Each rate is both a text and a C# function, and the generator knows which flows are new
/// infections, so its R0 owes nothing to the library.
/// </summary>
internal sealed class GeneratedEpidemic
{
    private readonly Random random;
    private readonly Dictionary<string, (double Value, int PerTime, int People)> constants = [];
    private readonly Dictionary<string, double> initial = [];
    private readonly Dictionary<string, double> healthy = [];
    private readonly List<string> infected = [];
    private readonly List<(string From, string To, Rate Rate, bool IsInfection)> flows = [];

    public GeneratedEpidemic(int seed)
    {
        random = new Random(seed);
        int groups = random.Next(1, 4);
        bool hasBirths = Chance();
        bool hasWater = Chance();
        var forces = Enumerable.Range(0, groups).Select(group => Force(group, groups, hasWater)).ToList();
        for (int group = 0; group < groups; group++)
            AddGroup(group, forces[group], hasBirths);
        if (hasWater)
            AddWater();
    }

    /// <summary>The model's text, with its names and its units changed, its constants written as numbers, or its flows as derivatives.</summary>
    public string Text(
        bool renamed = false,
        bool asNumbers = false,
        bool asDerivatives = false,
        double timeUnit = 1,
        double peopleUnit = 1
    )
    {
        string Value(string name) =>
            Number(
                constants[name].Value
                    * Math.Pow(timeUnit, constants[name].PerTime)
                    / Math.Pow(peopleUnit, constants[name].People)
            );
        string Derivative(string state) =>
            $"{{{state}}}' = 0"
            + string.Concat(flows.Where(flow => flow.To == state).Select(flow => $" + {flow.Rate.Text}"))
            + string.Concat(flows.Where(flow => flow.From == state).Select(flow => $" - {flow.Rate.Text}"));
        static string End(string state) => state is null ? "" : $"{{{state}}}";

        List<string> lines =
        [
            .. asDerivatives
                ? initial.Keys.Select(Derivative)
                : flows.Select(flow => $"{End(flow.From)} -> {End(flow.To)} : {flow.Rate.Text}"),
            .. initial.Select(state => $"{End(state.Key)}(0) = {Number(state.Value / peopleUnit)}"),
            $"infected {string.Join(", ", infected.Select(End))}",
        ];
        if (!asNumbers)
            lines.AddRange(
                constants.Keys.Select((name, i) => $"{(i % 3 == 0 ? "param" : "known")} {{{name}}} = {Value(name)}")
            );

        var aliases = new Dictionary<string, string>();
        string Alias(string name) =>
            aliases.TryGetValue(name, out string alias)
                ? alias
                : aliases[name] = $"{(char)('a' + random.Next(26))}_{aliases.Count}";
        return Regex.Replace(string.Join('\n', lines), @"\{(\w+)\}", match =>
        {
            string name = match.Groups[1].Value;
            if (asNumbers && constants.ContainsKey(name))
                return Value(name);
            return renamed ? Alias(name) : name;
        });
    }

    /// <summary>The spectral radius of F V⁻¹, from differences of the rates at the disease-free state.</summary>
    public double R0()
    {
        double Change(string state, bool byInfection, string nudged, double amount)
        {
            double At(string name) => name == nudged ? amount : healthy.GetValueOrDefault(name);
            return flows
                    .Where(flow => flow.To == state && flow.IsInfection == byInfection)
                    .Sum(flow => flow.Rate.At(At))
                - (byInfection ? 0 : flows.Where(flow => flow.From == state).Sum(flow => flow.Rate.At(At)));
        }

        // One-sided differences of second order.
        const double Step = 1e-3;
        Matrix<double> Slopes(bool byInfection) =>
            Matrix<double>.Build.Dense(infected.Count, infected.Count, (row, column) =>
                (
                    (4 * Change(infected[row], byInfection, infected[column], Step))
                    - Change(infected[row], byInfection, infected[column], 2 * Step)
                ) / (2 * Step)
            );
        return (Slopes(byInfection: true) * -Slopes(byInfection: false).Inverse())
            .Evd()
            .EigenValues.Max(value => value.Magnitude);
    }

    private static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private static Rate State(string name) => new($"{{{name}}}", at => at(name));

    private bool Chance() => random.Next(2) == 0;

    private Rate Constant(string stem, double low, double high, int perTime = 0, int people = 0)
    {
        string name = stem + constants.Count;
        double value = Math.Round(low + (random.NextDouble() * (high - low)), 5);
        constants[name] = (value, perTime, people);
        return new Rate($"{{{name}}}", _ => value);
    }

    private Rate PerTime(string stem) => Constant(stem, 0.1, 0.9, perTime: 1);

    private Rate Force(int group, int groups, bool hasWater)
    {
        var sources = Enumerable
            .Range(0, groups)
            .Where(other => other == group || Chance())
            .Select(other => $"I{other}");
        if (hasWater)
            sources = sources.Append("W");
        return sources.Select(source => Contact() * Response(State(source))).Aggregate((sum, term) => sum + term);
    }

    private Rate Contact()
    {
        var beta = PerTime("beta");
        var warmth = Constant("T", 10.5, 12) - 10;
        return random.Next(4) switch
        {
            0 => beta * Rate.Call("max", x => Math.Max(x[0], x[1]), 0, warmth),
            1 => beta * Rate.If(warmth, 1, 0),
            _ => beta,
        };
    }

    private Rate Response(Rate source)
    {
        var x = source / Constant("K", 300, 2000, people: 1);
        var other = Constant("a", 0.5, 2);
        return random.Next(10) switch
        {
            0 => x / (1 + (other * x)),
            1 => 1 - Rate.Call("exp", y => Math.Exp(y[0]), 0 - x),
            2 => 1 / (1 + (1 / x)),
            3 => Rate.Call("min", y => Math.Min(y[0], y[1]), x, other),
            4 => Rate.If(source, x, 0),
            5 => Rate.Call("max", y => Math.Max(y[0], y[1]), x, 0),
            6 => Rate.Call("log", y => Math.Log(y[0]), 1 + (other * x)),
            7 => 1 - Rate.Power(1 + x, 0 - other),
            8 => x + Rate.Power(x, 3),
            _ => x,
        };
    }

    private void AddGroup(int group, Rate force, bool hasBirths)
    {
        string s = $"S{group}",
            e = $"E{group}",
            i = $"I{group}",
            r = $"R_{group}",
            v = $"V{group}";
        void Move(string from, string to, Rate rate) => flows.Add((from, to, rate * State(from), false));
        double ValueOf(Rate rate) => rate.At(_ => 0);

        initial[s] = random.Next(500, 1500);
        string first = Chance() ? e : i;
        List<string> people = [.. new[] { s, first, i, r }.Distinct()];
        people.ForEach(state => initial.TryAdd(state, random.Next(0, 30)));
        double size = people.Sum(state => initial[state]);
        infected.AddRange(people[1..^1]);
        flows.Add((s, first, force * State(s), true));
        if (first == e)
            Move(e, i, PerTime("sigma"));
        Move(i, r, PerTime("gamma"));

        Rate deaths = 0;
        if (hasBirths)
        {
            deaths = Constant("mu", 0.01, 0.05, perTime: 1);
            var births = Constant("births", 10, 40, perTime: 1, people: 1);
            flows.Add((null, s, births, false));
            size = ValueOf(births) / ValueOf(deaths);
        }

        if (hasBirths && Chance())
        {
            infected.Add(r);
            Move(r, i, Constant("relapse", 0.01, 0.1, perTime: 1));
        }
        else if (Chance())
        {
            Move(r, s, PerTime("waning"));
        }

        healthy[s] = size;
        if (Chance())
        {
            var (doses, fading) = (PerTime("nu"), PerTime("fading"));
            initial[v] = 0;
            people.Add(v);
            Move(s, v, doses);
            Move(v, s, fading);
            flows.Add((v, first, (1 - Constant("efficacy", 0.2, 0.9)) * force * State(v), true));
            healthy[v] = size * ValueOf(doses) / (ValueOf(doses) + ValueOf(fading) + ValueOf(deaths));
            healthy[s] = size - healthy[v];
        }

        if (hasBirths)
            people.ForEach(state => Move(state, null, deaths));
    }

    private void AddWater()
    {
        initial["W"] = random.Next(0, 30);
        infected.Add("W");
        flows.Add((null, "W", PerTime("shedding") * State("I0"), false));
        flows.Add(("W", null, PerTime("decay") * State("W"), false));
    }

    private sealed record Rate(string Text, Func<Func<string, double>, double> At)
    {
        public static implicit operator Rate(double value) => new(Number(value), _ => value);

        public static Rate operator +(Rate a, Rate b) => new($"({a.Text} + {b.Text})", at => a.At(at) + b.At(at));

        public static Rate operator -(Rate a, Rate b) => new($"({a.Text} - {b.Text})", at => a.At(at) - b.At(at));

        public static Rate operator *(Rate a, Rate b) => new($"{a.Text}*{b.Text}", at => a.At(at) * b.At(at));

        public static Rate operator /(Rate a, Rate b) => new($"{a.Text}/({b.Text})", at => a.At(at) / b.At(at));

        public static Rate Power(Rate a, Rate b) => new($"({a.Text})^({b.Text})", at => Math.Pow(a.At(at), b.At(at)));

        public static Rate If(Rate guard, Rate then, Rate otherwise) =>
            new($"if({guard.Text} > 0, {then.Text}, {otherwise.Text})", at =>
                (guard.At(at) > 0 ? then : otherwise).At(at)
            );

        public static Rate Call(string name, Func<double[], double> function, params Rate[] arguments) =>
            new($"{name}({string.Join(", ", arguments.Select(argument => argument.Text))})", at =>
                function(Array.ConvertAll(arguments, argument => argument.At(at)))
            );
    }
}
