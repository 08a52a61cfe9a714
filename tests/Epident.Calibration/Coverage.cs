namespace Epident.Calibration;

/// <summary>How often each method's 95% interval holds the truth, in percent, by quantity. An analysis that fails counts as a miss.</summary>
internal sealed record Coverage(double[] Profile, double[] Wald, double[] Bootstrap, int Failed)
{
    public static Coverage Of(Study study, int outbreaks, int seed)
    {
        var setting = new Setting
        {
            Fitted = study.Fitted,
            Seed = seed,
            Profile = new() { Starts = 0 },
        };
        var plan = study.Truth.Study(study.Times).Set(setting);
        StudyResult Count(IntervalMethod method) => plan.Coverage(outbreaks, method, quantities: study.Quantities);

        var profile = Count(IntervalMethod.Profile);
        var wald = Count(IntervalMethod.Wald);
        var bootstrap = Count(IntervalMethod.Bootstrap);
        int failed = profile.Failed + wald.Failed + bootstrap.Failed;
        return new(Percent(profile), Percent(wald), Percent(bootstrap), failed);
    }

    private static double[] Percent(StudyResult table) =>
        [.. table["coverage"].Cast<double?>().Select(share => 100 * (share ?? double.NaN))];
}
