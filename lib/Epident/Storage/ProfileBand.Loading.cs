using Epident.Storage;

namespace Epident;

public sealed partial class ProfileBand
{
    /// <summary>A band as it was saved.</summary>
    internal ProfileBand(BandRecord saved)
    {
        Fit = saved.Fit;
        Options = saved.Options;
        Name = saved.Name;
        Times = saved.Times;
        Estimates = saved.Estimates;
        Intervals = [.. saved.Low.Zip(saved.High, (low, high) => new Interval(low, high))];
        Warnings = saved.Warnings;
    }
}
