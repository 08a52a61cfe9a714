namespace Epident.Models;

/// <summary>Who carries the infection and which events pass it on, so that an outbreak can be seen to die out.</summary>
/// <param name="Carriers">The states that must all be empty. There are none in a model without infection.</param>
/// <param name="Infections">The events that make a new carrier.</param>
internal sealed record Contagion(IReadOnlySet<string> Carriers, IReadOnlySet<Channel> Infections)
{
    // A rate that an intervention has switched off at one time is likely to show at another.
    private static readonly double[] Probes = [0, 0.1, 0.37, 0.61, 1];

    public static Contagion Of(
        ModelDefinition model,
        IReadOnlyList<Channel> channels,
        IReadOnlyDictionary<string, double> values,
        double end
    )
    {
        var clocks = Array.ConvertAll(Probes, share => model.ClockAt(share * end).ToDictionary());
        bool Happens(Channel channel, Func<string, bool> isOccupied) =>
            Array.Exists(clocks, clock => channel.Rate.Evaluate(name => ValueOf(name, clock, isOccupied)) > 0);
        double ValueOf(string name, Dictionary<string, double> clock, Func<string, bool> isOccupied)
        {
            if (values.TryGetValue(name, out double value) || clock.TryGetValue(name, out value))
                return value;
            return isOccupied(name) ? 1 : 0;
        }

        var carriers = model.Infected.Count > 0 ? [.. model.Infected] : Guess(model, channels, Happens);
        var entries = channels.Where(channel => carriers.Contains(channel.To!) && !carriers.Contains(channel.From!));
        var ofSusceptibles = entries.Where(channel => channel.From is not null).ToHashSet();

        // Shedding into a reservoir infects nobody. A linear model has no susceptibles, and its inflows are the infections.
        return new(carriers, ofSusceptibles.Count > 0 ? ofSusceptibles : [.. entries]);
    }

    /// <summary>The states that make others move who would not by themselves, and those that lead to such states.</summary>
    private static HashSet<string> Guess(
        ModelDefinition model,
        IReadOnlyList<Channel> channels,
        Func<Channel, Func<string, bool>, bool> happens
    )
    {
        var driven = channels
            .Where(channel => channel.To is not null && !happens(channel, state => state == channel.From))
            .ToList();
        var susceptibles = driven.Select(channel => channel.From).OfType<string>().ToHashSet();
        var infections = driven.Where(channel => channel.From is not null || susceptibles.Count == 0);
        IEnumerable<string> Causes(Channel channel) =>
            Traversal
                .Names(channel.Rate)
                .Where(name => model.StateNamed.ContainsKey(name) && !susceptibles.Contains(name))
                .Where(cause => happens(channel, state => state == cause || susceptibles.Contains(state)));

        var into = channels.ToLookup(channel => channel.To);
        return [.. Reach.From(infections.SelectMany(Causes), carrier => into[carrier].SelectMany(Causes))];
    }
}
