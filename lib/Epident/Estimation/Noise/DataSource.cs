using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>Makes synthetic data sets, each a function of the seed and its replicate's number.</summary>
internal abstract unsafe class DataSource
{
    /// <summary>What to know of how the data are made.</summary>
    public virtual IReadOnlyList<string> Warnings => [];

    /// <summary>Fills a row of vectors for each time, with a replicate in each lane from <paramref name="first"/> on.</summary>
    public abstract void Fill(double* data, long first);

    /// <summary>One data set, by series and time.</summary>
    public double[][] One(long replicate, int series, int times)
    {
        using var arena = new Arena();
        double* data = arena.Vectors((long)times * series);
        FillFirstLane(data, replicate);
        double[] Column(int one) =>
            [.. Enumerable.Range(0, times).Select(row => data[(((long)row * series) + one) * Lanes.Count])];
        return [.. Enumerable.Range(0, series).Select(Column)];
    }

    /// <summary>How many outbreaks died out early in these replicates, once they have been made.</summary>
    public virtual int DiedOut(long first, long count) => 0;

    protected virtual void FillFirstLane(double* data, long replicate) => Fill(data, replicate);
}
