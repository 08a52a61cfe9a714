namespace Epident.Estimation;

/// <summary>The negative log posterior at a point, and the sum of squares behind it if there is one.</summary>
internal readonly record struct Score(double Loss, Squares Squares)
{
    public static Score Impossible => new(double.NaN, default);
}

internal sealed record ScoredPoint(double[] Point, Score Score);

/// <summary>A Markov chain turned inside out, as a <see cref="Search"/> is, so that many can share one batched solve.</summary>
internal abstract class Chain(ScoredPoint start, ulong key)
{
    public double[] Point { get; } = [.. start.Point];

    public Score Score { get; protected set; } = start.Score;

    public double[] Trial { get; } = new double[start.Point.Length];

    public KeyedRandom Random { get; } = new(key);

    /// <summary>Begins a step by setting <see cref="Trial"/>. False if that lies outside the bounds, and needs no solve.</summary>
    public abstract bool Propose();

    /// <summary>Ends the step, and says whether the trial was accepted.</summary>
    public abstract bool Judge(Score trial);

    /// <summary>The Metropolis–Hastings test, which a ratio that is not finite fails.</summary>
    protected bool Passes(double logRatio) =>
        double.IsFinite(logRatio) && (logRatio >= 0 || Math.Log(Random.NextDouble()) < logRatio);

    protected void MoveToTrial(Score trial)
    {
        Trial.CopyTo(Point, 0);
        Score = trial;
    }
}
