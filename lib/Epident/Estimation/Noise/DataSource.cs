namespace Epident.Estimation;

/// <summary>Makes synthetic data sets, each a function of the seed and its replicate's number.</summary>
internal abstract unsafe class DataSource
{
    /// <summary>What to know of how the data are made.</summary>
    public virtual IReadOnlyList<string> Warnings => [];

    /// <summary>Fills a row of vectors for each time, with a replicate in each lane from <paramref name="first"/> on.</summary>
    public abstract void Fill(double* data, long first);

    /// <summary>The same, for a caller that reads only the first lane.</summary>
    public virtual void FillFirstLane(double* data, long replicate) => Fill(data, replicate);

    /// <summary>How many outbreaks died out early in these replicates, once they have been made.</summary>
    public virtual int DiedOut(long first, long count) => 0;
}
