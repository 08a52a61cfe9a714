using Epident.Identifiability;

namespace Epident;

/// <summary>Asks which values of a quantity the data allow, when all the unknowns are free to make up for it.</summary>
public static class Profiling
{
    private const int MostBandTimes = 2000;

    /// <summary>Profiles with 95% intervals.</summary>
    /// <param name="fit">The fit to start from.</param>
    /// <param name="quantities">
    /// Unknowns, derived quantities, expressions such as <c>1/gamma</c>, and predictions: <c>I(60)</c>, <c>peak(I)</c> and <c>peakTime(I)</c>.
    /// By default, every unknown and derived quantity.
    /// </param>
    public static ProfileResult Profile(this FitResult fit, params string[] quantities) =>
        fit.Profile(quantities, new ProfileOptions(), null);

    /// <summary>Profiles with another level, threshold or grid.</summary>
    /// <param name="fit">The fit to start from.</param>
    /// <param name="quantities">What to profile. If there are none, every unknown and derived quantity.</param>
    /// <param name="options">The level, threshold and grid.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static ProfileResult Profile(
        this FitResult fit,
        IReadOnlyList<string> quantities,
        ProfileOptions options,
        RunControl? control = null
    )
    {
        ArgumentNullException.ThrowIfNull(options);
        using var job = new Job(
            "Profiling",
            (quantities.Count > 0 ? quantities.Count : fit.Estimates.Count) * ProfileSearch.Errands(options),
            control
        );
        var search = new ProfileSearch(
            fit,
            problem => Quantity.Read(quantities, problem),
            options,
            endsOnly: false,
            job
        );
        search.Run();
        return new ProfileResult(search, options, job);
    }

    /// <summary>The profile interval of a state or an observable at each time, within the data or beyond them.</summary>
    /// <param name="fit">The fit to start from.</param>
    /// <param name="name">A state or an observable.</param>
    /// <param name="times">When.</param>
    /// <param name="options">The level or threshold.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static ProfileBand ProfileBand(
        this FitResult fit,
        string name,
        IReadOnlyList<double> times,
        ProfileOptions? options = null,
        RunControl? control = null
    )
    {
        double[] all = Times.Checked(times);
        if (all.Length > MostBandTimes)
            throw new InputException(
                $"A band takes a profile for each time, so it may have at most {MostBandTimes}, not {all.Length}. Use a longer step."
            );
        options ??= new ProfileOptions();
        using var job = new Job("Profile band", all.Length * ProfileSearch.Errands(options), control);
        var search = new ProfileSearch(
            fit,
            problem => [.. all.Select(time => Quantity.At(name, time, problem))],
            options,
            endsOnly: true,
            job
        );
        if (search.Quantities.Quantities[0].Kind == QuantityKind.Unseen)
            throw new InputException(
                $"'{name}' rests on an unknown that nothing observed depends on, so it has no band. Fix {string.Join(", ", search.Problem.Objective.Unseen)}."
            );
        search.Run();
        return new ProfileBand(name, all, search, options);
    }
}
