using Epident.Storage;

namespace Epident;

public sealed partial class ProfileResult
{
    /// <summary>Profiles as they were saved.</summary>
    internal ProfileResult(ProfileRecord saved)
    {
        Fit = saved.Fit;
        Options = saved.Options;
        Threshold = saved.Threshold;
        Warnings = saved.Warnings;
        Doubts = saved.Doubts;
        curves = [];
        foreach (var (name, curve) in saved.Profiles)
            curves[name] = new ProfileCurve(name, curve, Fit.Problem.Objective.Unknowns);
    }
}

public sealed partial class ProfileCurve
{
    /// <summary>A profile as it was saved.</summary>
    internal ProfileCurve(string name, CurveRecord saved, IReadOnlyList<Unknown> unknowns)
    {
        Name = name;
        Estimate = saved.Estimate;
        Pieces = saved.Pieces;
        LowEnd = saved.LowEnd;
        HighEnd = saved.HighEnd;
        Shape = saved.Shape;
        Companions = saved.Companions;
        Description = saved.Description;
        Threshold = saved.Threshold;
        Values = saved.Values;
        Rises = saved.Rises;
        Points = saved.Points.Restore(unknowns);
        Stretches = saved.Stretches;
        IsOnGrid = saved.OnGrid;
        IsSettled = saved.Settled;
    }
}
