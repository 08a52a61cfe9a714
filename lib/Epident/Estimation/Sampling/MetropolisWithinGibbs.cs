namespace Epident.Estimation;

/// <summary>
/// Alternates a draw of the errors' variance, where the loss has one, with a proposal for all the unknowns from independent
/// Gaussians that are cut off at the bounds.
/// </summary>
internal sealed class MetropolisWithinGibbs : Population
{
    private readonly SamplingAxis[] axes;
    private readonly VariancePrior? variancePrior;
    private readonly IReadOnlyDictionary<string, double> givenVariances;
    private readonly double[] widths;

    public MetropolisWithinGibbs(
        ChainStarts starts,
        IReadOnlyList<ScoredPoint> points,
        IReadOnlyList<ulong> keys,
        VariancePrior? variancePrior,
        IReadOnlyDictionary<string, double> givenVariances
    )
    {
        (axes, this.variancePrior, this.givenVariances) = (starts.Axes, variancePrior, givenVariances);
        widths =
        [
            .. axes.Select(
                (axis, i) =>
                    givenVariances.TryGetValue(axis.Unknown.Name, out double variance)
                        ? Math.Sqrt(variance)
                        : starts.Summits[0].ConditionalSd(i)
            ),
        ];
        Chains = [.. points.Zip(keys, (point, key) => new Walker(this, point, key))];
    }

    public override IReadOnlyList<Chain> Chains { get; }

    public override void Learn(Stretch stretch, CancellationToken cancellation)
    {
        for (int i = 0; i < axes.Length; i++)
        {
            var unknown = axes[i].Unknown;
            if (!givenVariances.ContainsKey(unknown.Name))
                widths[i] = Math.Min(widths[i] * StepChange(stretch.Acceptance), 2 * (unknown.Upper - unknown.Lower));
        }
    }

    private TruncatedNormal Around(double value, int i) =>
        new(value, widths[i], axes[i].Unknown.Lower, axes[i].Unknown.Upper);

    private sealed class Walker(MetropolisWithinGibbs owner, ScoredPoint start, ulong key) : Chain(start, key)
    {
        private double variance,
            logCorrection;

        public override bool Propose()
        {
            if (owner.variancePrior is { } prior)
                variance = prior.ScaleGiven(Score.Squares) / Random.NextGamma(prior.ShapeGiven(Score.Squares));

            // Less of the Gaussian is kept near a bound, which makes the proposal asymmetric.
            double ratio = 1;
            for (int i = 0; i < Trial.Length; i++)
            {
                var forward = owner.Around(Point[i], i);
                if (!owner.axes[i].Allows(Trial[i] = forward.Quantile(Random.NextDouble())))
                    return false;
                ratio *= forward.Mass / owner.Around(Trial[i], i).Mass;
            }

            logCorrection = Math.Log(ratio);
            return true;
        }

        public override bool Judge(Score trial)
        {
            bool passes = Passes(GivenVariance(Score) - GivenVariance(trial) + logCorrection);
            if (passes)
                MoveToTrial(trial);
            return passes;
        }

        // The score has the variance integrated out. This puts the drawn one back.
        private double GivenVariance(Score score) =>
            owner.variancePrior is { } prior
                ? score.Loss - prior.Value(score.Squares) + (score.Squares.Sum / (2 * variance))
                : score.Loss;
    }
}
