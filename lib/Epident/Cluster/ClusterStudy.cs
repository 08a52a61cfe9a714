using Epident.Cluster;
using Epident.Estimation;
using Epident.Identifiability;

namespace Epident;

/// <summary>Sends a study to a cluster.</summary>
public static class Clusters
{
    /// <summary>The same study, whose methods give a job to submit in place of a result.</summary>
    /// <example><c>study.OnCluster().Coverage(5000).Submit(100, "coverage.json", "--time=1:00:00")</c></example>
    public static ClusterStudy OnCluster(this StudyPlan study)
    {
        ArgumentNullException.ThrowIfNull(study);
        return new(study);
    }
}

/// <summary>The long methods of <see cref="Studies"/>, with the same arguments. Each gives a job, and computes nothing.</summary>
public sealed class ClusterStudy
{
    private readonly StudyPlan plan;

    internal ClusterStudy(StudyPlan plan) => this.plan = plan;

    /// <inheritdoc cref="Studies.Fit"/>
    public ClusterJob Fit() => JobFor(new StudyMethod.Fit());

    /// <inheritdoc cref="Studies.Profile"/>
    public ClusterJob Profile(params string[] quantities) => JobFor(new StudyMethod.Profile(quantities));

    /// <inheritdoc cref="Studies.MonteCarlo(StudyPlan, int)"/>
    public ClusterJob MonteCarlo(int replicates = 1000) => JobFor(new StudyMethod.MonteCarlo(replicates));

    /// <inheritdoc cref="Studies.Bootstrap(StudyPlan, int, int, double)"/>
    public ClusterJob Bootstrap(int replicates = 1000, int starts = 4, double level = 0.95)
    {
        Levels.Check(level);
        return JobFor(new StudyMethod.Bootstrap(replicates, starts, level));
    }

    /// <inheritdoc cref="Studies.Sample(StudyPlan, int, double)"/>
    public ClusterJob Sample(int draws = Studies.UsualDraws, double level = 0.95)
    {
        Levels.Check(level);
        return JobFor(new StudyMethod.Sample(draws, level));
    }

    /// <inheritdoc cref="Studies.Coverage"/>
    public ClusterJob Coverage(
        int dataSets = 200,
        IntervalMethod method = IntervalMethod.Profile,
        double level = 0.95,
        IReadOnlyList<string>? quantities = null
    )
    {
        Levels.Check(level);
        return JobFor(new StudyMethod.Coverage(new CoverageOptions(dataSets, method, level, quantities ?? [])));
    }

    private ClusterJob JobFor(StudyMethod method) => new(new StudyRequest(plan, method));
}
