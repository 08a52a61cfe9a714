using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>What numeric times suggest about their zero.</summary>
internal enum ClockStart
{
    /// <summary>The data start near t = 0, or the user has given an origin.</summary>
    Settled,

    /// <summary>The model may really start that long before the data, or the times may be a calendar's weeks or days.</summary>
    Far,

    /// <summary>The times are calendar years, and no model starts in the year 0.</summary>
    Years,

    /// <summary>The times are days or seconds since some program's epoch.</summary>
    Epoch,
}

/// <summary>Finds clocks whose zero is unlikely to be where the model starts.</summary>
internal static class Origins
{
    private const string Option = "(ReadOptions.Origin, or WithOrigin)";

    // An outbreak may well go unseen for some weeks, and for about as long as it is then watched.
    private const double UnseenSteps = 30;
    private const double UnseenSpans = 1.5;

    // A user who names an origin is believed for much longer.
    private const double RemoteSpans = 5;

    // Spreadsheets, R and Stata all number today's date above this, and no run-in is a hundred times the data's span.
    private const double SmallestSerial = 10_000;
    private const double SerialSpans = 100;

    public static ClockStart Judge(double[] times, string header)
    {
        double first = times[0];
        double span = times[^1] - first;
        bool namesYears = Labels.NamesYear(header);
        bool mayBeYears = namesYears || !Labels.NamesShortUnit(header);
        if (mayBeYears && first >= (namesYears ? 1000 : 1600) && times[^1] <= 2100)
            return ClockStart.Years;

        // One or two values, such as a final size, have no span to compare with.
        if (times.Length < 3)
            return ClockStart.Settled;
        if (first > SmallestSerial && first > SerialSpans * span)
            return ClockStart.Epoch;
        double step = span / (times.Length - 1);
        return first > UnseenSpans * span && first > UnseenSteps * step ? ClockStart.Far : ClockStart.Settled;
    }

    /// <summary>Whether a given origin is so long before the data that it may be mistyped. An origin of 0 only confirms the times.</summary>
    public static bool IsRemote(Timeline timeline)
    {
        double[] times = timeline.Times;
        bool confirms = timeline.Dates is null && timeline.Offset == 0;
        return !confirms
            && Judge(times, "days") != ClockStart.Settled
            && times[0] > RemoteSpans * (times[^1] - times[0]);
    }

    /// <summary>What to say of an unsettled clock, or null.</summary>
    public static string? Doubt(Timeline timeline, bool anyIncrease = false)
    {
        if (timeline.Start == ClockStart.Settled)
            return null;
        string first = Digits(timeline.Times[0]);
        string finding = timeline.Start switch
        {
            ClockStart.Years => $"The clock starts at {first}, which looks like a calendar year",
            ClockStart.Epoch => $"The clock starts at {first}, which looks like a program's number for a date",
            _ => $"The clock starts at {first}, far from zero",
        };
        return $"{finding}, but a model's initial values hold at t = 0. Give the time at which the model starts, "
            + $"as in --origin {Digits(Suggested(timeline, anyIncrease))} {Option}. If it does start at 0, confirm that with --origin 0.";
    }

    /// <summary>Refuses a clock that no model should be solved on.</summary>
    public static void Require(Timeline timeline, bool anyIncrease, Remarks remarks)
    {
        if (timeline.Start is ClockStart.Years or ClockStart.Epoch)
            throw new InputException($"{remarks.Source}: {Doubt(timeline, anyIncrease)}");
        if (timeline.Times[0] >= 0)
            return;

        double origin = Suggested(timeline, anyIncrease);
        string earlier =
            timeline.Dates is { } dates && origin - timeline.Written(0) > -SmallestSerial
                ? Iso(dates[0].AddDays(origin - timeline.Written(0)))
                : Digits(origin);
        throw remarks.Error(
            $"the clock starts at t = {Digits(timeline.Times[0])}, but a model starts at t = 0 and runs forward. "
                + $"Start it earlier with --origin {earlier} {Option}, or leave out the early rows with --from (ReadOptions.From)."
        );
    }

    private static double Suggested(Timeline timeline, bool anyIncrease)
    {
        double first = timeline.Written(0);
        return anyIncrease ? Exact.Difference(first, Math.Round(Spacing.First(timeline.Times), 9)) : first;
    }
}
