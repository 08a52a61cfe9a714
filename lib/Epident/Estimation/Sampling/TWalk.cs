namespace Epident.Estimation;

/// <summary>
/// The t-walk of Christen and Fox (2010), with its standard constants. Each chain is a pair of points. One moves at a time, by
/// steps scaled to their distance apart, and the first is reported.
/// </summary>
internal sealed class TWalk(
    SamplingAxis[] axes,
    IReadOnlyList<ScoredPoint> starts,
    IReadOnlyList<ScoredPoint> partners,
    IReadOnlyList<ulong> keys
) : Population
{
    private const double WalkWidth = 1.5,
        TraverseShape = 6,
        MovedAtOnce = 4;

    // The running totals of the four moves' chances: traverse, walk, blow, and then hop.
    private const double Traverse = 0.4918,
        Walk = 0.9836,
        Blow = 0.9918;

    public override IReadOnlyList<Chain> Chains { get; } =
    [.. keys.Select((key, chain) => new Pair(axes, starts[chain], partners[chain], key))];

    private sealed class Pair(SamplingAxis[] axes, ScoredPoint start, ScoredPoint other, ulong key) : Chain(start, key)
    {
        private readonly double[] partner = [.. other.Point];
        private readonly List<int> moved = [];
        private double partnerLoss = other.Score.Loss,
            logCorrection;
        private bool partnerMoves;

        public override bool Propose()
        {
            partnerMoves = Random.NextDouble() < 0.5;
            var (from, pivot) = partnerMoves ? (partner, Point) : (Point, partner);
            from.CopyTo(Trial, 0);
            moved.Clear();
            for (int i = 0; i < axes.Length; i++)
            {
                if (Random.NextDouble() * axes.Length < MovedAtOnce)
                    moved.Add(i);
            }

            logCorrection = Random.NextDouble() switch
            {
                < Traverse => TraversePivot(from, pivot),
                < Walk => WalkFromPivot(from, pivot),
                < Blow => Jump(from, pivot, aroundPivot: true),
                _ => Jump(from, pivot, aroundPivot: false),
            };
            foreach (int i in moved)
            {
                if (!axes[i].Allows(Trial[i]) || Trial[i] == pivot[i])
                    return false;
            }

            return moved.Count > 0;
        }

        public override bool Judge(Score trial)
        {
            if (!Passes((partnerMoves ? partnerLoss : Score.Loss) - trial.Loss + logCorrection))
                return false;
            if (partnerMoves)
            {
                Trial.CopyTo(partner, 0);
                partnerLoss = trial.Loss;
            }
            else
            {
                MoveToTrial(trial);
            }

            return true;
        }

        private double TraversePivot(double[] from, double[] pivot)
        {
            bool shorter = Random.NextDouble() < (TraverseShape - 1) / (2 * TraverseShape);
            double ratio = Math.Pow(Random.NextDouble(), 1 / (1 + (shorter ? TraverseShape : -TraverseShape)));
            foreach (int i in moved)
                Trial[i] = pivot[i] + (ratio * (pivot[i] - from[i]));
            return (moved.Count - 2) * Math.Log(ratio);
        }

        private double WalkFromPivot(double[] from, double[] pivot)
        {
            foreach (int i in moved)
            {
                double uniform = Random.NextDouble();
                Trial[i] +=
                    (from[i] - pivot[i])
                    * WalkWidth
                    / (1 + WalkWidth)
                    * ((WalkWidth * uniform * uniform) + (2 * uniform) - 1);
            }

            return 0;
        }

        // A blow is a normal draw around the pivot, and a hop a third as wide around the point itself.
        private double Jump(double[] from, double[] pivot, bool aroundPivot)
        {
            double Width(double[] origin) =>
                moved.Select(i => Math.Abs(origin[i] - pivot[i])).DefaultIfEmpty().Max() / (aroundPivot ? 1 : 3);
            double LogDensity(double[] origin, double[] target, double width) =>
                moved.Sum(i =>
                    (-0.5 * Math.Pow((target[i] - (aroundPivot ? pivot : origin)[i]) / width, 2)) - Math.Log(width)
                );

            double forward = Width(from);
            foreach (int i in moved)
                Trial[i] = (aroundPivot ? pivot : from)[i] + (forward * Random.NextNormal());
            return LogDensity(Trial, from, Width(Trial)) - LogDensity(from, Trial, forward);
        }
    }
}
