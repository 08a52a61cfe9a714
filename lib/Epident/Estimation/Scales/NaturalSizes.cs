using Epident.Models;

namespace Epident.Estimation;

/// <summary>
/// Finds the size at which each unknown would matter, by dimensional analysis: every flow turns its smaller state over on
/// the data's time scale, what is added is alike in size, and observables are as large as their data. So beta in
/// <c>beta*S*I</c> comes to about 1/(N × a few days), and a change of units changes each size just as it does the unknown.
/// </summary>
internal sealed class NaturalSizes
{
    // Each kind of wish settles only what the stronger kinds leave open.
    private const double Firm = 1;
    private const double Likely = 1e-2;
    private const double Loose = 1e-4;
    private const double LastResort = 1e-6;

    // The balance is a dense system, so a very large model's further sums take the size of one of their terms.
    private const int MostSizes = 400;

    private readonly ModelDefinition model;
    private readonly Balance balance = new();
    private readonly Dictionary<string, Magnitude?> symbols = [];
    private readonly Dictionary<string, double> values;
    private readonly Dictionary<Expr, Magnitude?> magnitudes;
    private readonly double[] logSizes;

    // How much larger the data are than the observables, as a logarithm.
    private readonly double shortfall;

    private NaturalSizes(ModelDefinition model, IReadOnlyList<Level> levels, Clock clock, double logActive)
    {
        this.model = model;
        values = model.Inputs.Zip(model.InputValues()).ToDictionary();
        var influences = model.Influences(levels.Select(level => level.Observable.Mean));
        var states = model.States.Where(state => influences.Contains(state.Name)).ToList();
        NameSymbols(states, clock, logActive);

        var terms = states.ToDictionary(state => state, state => SignedTerms.Of(state.Rate).Keys.ToList());
        List<Expr> roots =
        [
            .. terms.Values.SelectMany(own => own),
            .. states.Select(state => state.Initial),
            .. states.SelectMany(state => model.JumpTerms(state.Name)),
            .. levels.Select(level => level.Observable.Mean),
            .. levels.Select(level => level.Observable.NoiseArgument).OfType<Expr>(),
        ];
        magnitudes = Traversal.Annotate<Magnitude?>(roots, Measure);

        WishTurnover(terms, clock);
        WishInitialValues(states, logActive + levels.Average(level => Math.Log(level.First / level.Usual)));
        WishJumps(states, clock);
        WishObservables(levels);
        logSizes = balance.Solve();
        shortfall = levels
            .Where(level => magnitudes[level.Observable.Mean] is not null)
            .Select(level => Math.Log(level.Usual) - magnitudes[level.Observable.Mean]!.LogAt(logSizes))
            .DefaultIfEmpty()
            .Average();
    }

    /// <summary>A size for each of the model's unknowns, by name.</summary>
    public static Dictionary<string, double> Of(
        ModelDefinition model,
        IReadOnlyList<Observable> observables,
        IReadOnlyList<double> times,
        IReadOnlyList<IReadOnlyList<double>> series
    )
    {
        List<Level> levels = [.. observables.Zip(series, Level.Of)];
        var clock = Clock.Of(times);

        // The states that an outbreak fills are first taken to be as large as the data, and then as large as gives the data.
        double logActive = levels.Average(level => Math.Log(level.Usual));
        logActive += new NaturalSizes(model, levels, clock, logActive).shortfall;
        var sizes = new NaturalSizes(model, levels, clock, logActive);
        return model.Unknowns.Index().ToDictionary(entry => entry.Item.Name, entry => sizes.SizeOf(entry.Index));
    }

    private double SizeOf(int unknown)
    {
        // Squares of these are still numbers.
        const double FarthestLog = 200;
        double log = logSizes[unknown];
        return double.IsFinite(log) ? Math.Exp(Math.Clamp(log, -FarthestLog, FarthestLog)) : 1;
    }

    private void NameSymbols(List<State> states, Clock clock, double logActive)
    {
        foreach (var unknown in model.Unknowns)
        {
            var size = balance.NewSize();
            symbols[unknown.Name] = size;
            var guess = Magnitude.Of(unknown.Value ?? 0) ?? Magnitude.Of((unknown.Upper - unknown.Lower) / 2);
            balance.Wish(size, guess, LastResort);
        }

        foreach (var known in model.Knowns)
            symbols[known.Name] = Magnitude.Of(known.Value ?? 1);
        foreach (var forcing in model.Forcings.Where(forcing => forcing.HasValues))
            symbols[forcing.Name] = Magnitude.Of(forcing.Values.Average(Math.Abs));
        foreach (var state in states)
            symbols[state.Name] = Magnitude.FromLog(Math.Max(logActive, Math.Log(GivenStart(state))));
        symbols[Names.Time] = Magnitude.Of(clock.Middle);
    }

    /// <summary>The largest term of an initial value that the model gives a value, such as N in N − I0. Zero if none.</summary>
    private double GivenStart(State state) =>
        SignedTerms
            .Of(state.Initial)
            .Keys.Select(term => Math.Abs(ValueOf(term)))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();

    private double ValueOf(Expr expression) =>
        expression.Contains(Op.Increase)
            ? double.NaN
            : expression.Evaluate(name => values.GetValueOrDefault(name, double.NaN));

    private void WishTurnover(Dictionary<State, List<Expr>> terms, Clock clock)
    {
        var turnovers =
            from entry in terms
            from term in entry.Value
            where magnitudes[term] is { IsKnown: false }
            select magnitudes[term]!.Times(symbols[entry.Key.Name]!, -1);

        // Of the terms that hold the same unknowns, the one that turns its state over fastest sets their size.
        foreach (var alike in turnovers.GroupBy(turnover => string.Join(' ', turnover.Powers)))
            balance.Wish(alike.MaxBy(turnover => turnover.Log), Magnitude.Of(1 / clock.TimeScale), Firm);
    }

    private void WishInitialValues(List<State> states, double logFirst)
    {
        foreach (var state in states)
        {
            double logGiven = Math.Log(GivenStart(state));
            balance.Wish(magnitudes[state.Initial], Magnitude.FromLog(Math.Max(logFirst, logGiven)), Firm);
        }
    }

    private void WishJumps(List<State> states, Clock clock)
    {
        foreach (var state in states)
        {
            foreach (var (time, move) in model.JumpsOf[state.Name])
            {
                balance.Wish(magnitudes[time], Magnitude.Of(clock.Middle), Likely);
                balance.Wish(magnitudes[move.Rate], symbols[state.Name], Likely);
            }
        }
    }

    private void WishObservables(IReadOnlyList<Level> levels)
    {
        foreach (var (observable, usual, _) in levels)
        {
            balance.Wish(magnitudes[observable.Mean], Magnitude.Of(usual), Likely);
            if (observable.NoiseArgument is not { } argument)
                continue;
            double size = observable.Noise.Meaning().UsualArgument(usual);
            balance.Wish(magnitudes[argument], Magnitude.Of(size), Likely);
        }
    }

    private Magnitude? Measure(Expr node, Magnitude?[] arguments)
    {
        switch (node.Op)
        {
            case Op.Constant:
                return Magnitude.Of(node.Value);
            case Op.Symbol:
                return symbols.GetValueOrDefault(node.Name, Magnitude.One);
            case Op.Negate or Op.Abs or Op.Floor or Op.Increase:
                return arguments[0];
            case Op.Multiply or Op.Divide:
                return arguments[1] is { } factor ? arguments[0]?.Times(factor, node.Op == Op.Divide ? -1 : 1) : null;
            case Op.Sqrt:
                return Raise(arguments[0], 0.5);
            case Op.Power:
                balance.Wish(arguments[1], Magnitude.One, Likely);
                double exponent = ValueOf(node[1]);
                return Raise(arguments[0], double.IsFinite(exponent) ? exponent : 1);
            case Op.Add or Op.Subtract or Op.Min or Op.Max:
                return Blend(arguments[0], arguments[1]);
            case Op.Select:
                return Blend(arguments[1], arguments[2]);
            default:
                // What is left are functions such as exp, whose arguments and values are pure numbers.
                balance.Wish(arguments.FirstOrDefault(), Magnitude.One, Likely);
                return Magnitude.One;
        }
    }

    private static Magnitude? Raise(Magnitude? size, double power) =>
        size is null ? null : Magnitude.One.Times(size, power);

    // A known term may be negligible, as mu is in gamma + mu, so it counts only where nothing else sets the sum's size.
    private Magnitude? Blend(Magnitude? one, Magnitude? other)
    {
        if (one is null || other is null)
            return one ?? other;
        if (one.IsKnown && other.IsKnown)
            return one.Log > other.Log ? one : other;
        if (balance.Count >= model.Unknowns.Count + MostSizes)
            return one.IsKnown ? other : one;
        var sum = balance.NewSize();
        balance.Wish(one, sum, one.IsKnown ? Loose : Likely);
        balance.Wish(other, sum, other.IsKnown ? Loose : Likely);
        return sum;
    }

    /// <summary>How large a series is on the whole, and at its start.</summary>
    private sealed record Level(Observable Observable, double Usual, double First)
    {
        private const int FirstFew = 3;

        public static Level Of(Observable observable, IReadOnlyList<double> series)
        {
            List<double> sizes = [.. series.Where(double.IsNormal).Select(Math.Abs).DefaultIfEmpty(1)];
            return new(observable, sizes.Average(), sizes.Take(FirstFew).Average());
        }
    }

    /// <summary>A usual value of t, and a time in which the data could show a change: between their step and their span.</summary>
    private sealed record Clock(double Middle, double TimeScale)
    {
        public static Clock Of(IReadOnlyList<double> times)
        {
            double span = times[^1] > 0 ? times[^1] : 1;
            double step = span / times.Count;
            return new(span / 2, Math.Sqrt(step * span) / 2);
        }
    }
}
