using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Epident.Estimation;

/// <summary>
/// Metropolis–Hastings around a mixture that the chains learn together, in straightened coordinates. A jump is a fresh draw from it. A step picks
/// a component by its density at the chain's point, and makes a Crank–Nicolson move within it. Both leave the mixture invariant,
/// so both pass with the ratio of posterior to mixture.
/// </summary>
internal sealed class AdaptiveMixture : Population
{
    // The starting summits and one broad component always keep these shares, so that a place which all chains left can be found again.
    private const double SummitShare = 0.04,
        BroadShare = 0.08;

    // A chain sticks wherever the mixture is too thin, and only proposals beyond the draws find new ground.
    private const double Margin = 1.2,
        BroadMargin = 1.7;

    private readonly SamplingAxis[] axes;
    private readonly List<Summit> summits;
    private readonly Walker[] walkers;
    private Straightening straightening;
    private Mixture mixture;
    private double[][] remembered = [];
    private double jumpShare = 0.2,
        stepSize = 1;

    public AdaptiveMixture(ChainStarts starts, IReadOnlyList<ScoredPoint> points, IReadOnlyList<ulong> keys)
    {
        (axes, summits, straightening) = (starts.Axes, starts.Summits, Straightening.None(starts.Axes));
        mixture = SummitComponents(straightening) is [_, ..] components
            ? new Mixture(components)
            : throw new InputException(
                "The posterior is too narrow to sample: the data fit exactly. Give the model noise of a known size."
            );
        walkers = [.. points.Zip(keys, (point, key) => new Walker(this, point, key))];
    }

    public override IReadOnlyList<Chain> Chains => walkers;

    public override void Learn(Stretch stretch, CancellationToken cancellation)
    {
        double Rate(Func<Walker, Tally> tally) =>
            walkers.Sum(walker => tally(walker).Accepted) / Math.Max(walkers.Sum(walker => tally(walker).Tried), 1.0);
        jumpShare = Math.Clamp(0.1 + (5 * Rate(walker => walker.Jumps)), 0.1, 0.6);
        stepSize = Math.Clamp(stepSize * StepChange(Rate(walker => walker.Steps) / 1.5), 1e-4, 1);

        var table = stretch.Table;
        double[][] fresh =
        [
            .. Enumerable.Range(0, table.Count).Select(row => Array.ConvertAll(table.Values, column => column[row])),
        ];
        Refit([.. remembered, .. fresh], cancellation);

        // Older draws fade, but keep a thinly visited corner in mind for a while.
        remembered = [.. remembered.Concat(fresh).Where((_, index) => index % 2 == 0)];
        Array.ForEach(walkers, walker => walker.Restart());
    }

    private void Refit(double[][] draws, CancellationToken cancellation)
    {
        if (StraighteningFit.Of([.. axes.Select(axis => axis.Unknown)], draws, cancellation) is not { } straighter)
            return;
        double[][] straight = Array.ConvertAll(draws, draw => straighter.Straighten(draw));
        if (MixtureFit.Whole(straight) is not { } whole)
            return;
        var fitted = MixtureFit.Of(whole, straight, cancellation);
        double unit = (1 - SummitShare - BroadShare) / fitted.Sum(component => component.Weight);
        straightening = straighter;
        mixture = new Mixture([
            .. fitted.Select(part => part.Widened(Margin, unit * part.Weight)),
            whole.Widened(BroadMargin, BroadShare),
            .. SummitComponents(straighter),
        ]);
    }

    private Component[] SummitComponents(Straightening through) =>
        [
            .. summits
                .Select(summit =>
                    Component.Of(
                        SummitShare / summits.Count,
                        through.Straighten(summit.Top.Point),
                        summit.Covariance(point => through.Straighten(point))
                    )
                )
                .OfType<Component>(),
        ];

    private record struct Tally(long Tried, long Accepted);

    private sealed class Walker : Chain
    {
        private readonly AdaptiveMixture owner;
        private readonly double[] noise;
        private Place here,
            there;
        private bool jumping;

        public Walker(AdaptiveMixture owner, ScoredPoint start, ulong key)
            : base(start, key)
        {
            (this.owner, noise) = (owner, new double[Point.Length]);
            Restart();
        }

        public Tally Jumps { get; private set; }

        public Tally Steps { get; private set; }

        /// <summary>Takes up the newest mixture.</summary>
        [MemberNotNull(nameof(here), nameof(there))]
        public void Restart()
        {
            here = new(owner.straightening.Straighten(Point), owner.mixture.NewMembership());
            there = new(new double[Point.Length], owner.mixture.NewMembership());
            (Jumps, Steps) = (default, default);
            Locate(here, owner.straightening.LogStretch(Point));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override bool Propose()
        {
            var mixture = owner.mixture;
            int size = Point.Length;
            jumping = Random.NextDouble() < owner.jumpShare;
            int k = jumping ? mixture.Pick(Random.NextDouble()) : here.Membership.Pick(Random.NextDouble());
            var (_, centre, factor) = mixture.Components[k];

            // A t distribution is a normal one with a random scale, which a step draws given the chain's point.
            double squaredScale = jumping
                ? mixture.Freedom / (2 * Random.NextGamma(mixture.Freedom / 2.0))
                : (mixture.Freedom + here.Membership.Distances[k])
                    / (2 * Random.NextGamma((mixture.Freedom + size) / 2.0));

            // Sizes vary, so that a chain in a narrow neck still moves.
            double uniform = Random.NextDouble(),
                fresh = jumping ? 1 : owner.stepSize * Math.Exp(-4 * uniform * uniform);
            double kept = Math.Sqrt(1 - (fresh * fresh)),
                spread = fresh * Math.Sqrt(squaredScale);
            for (int i = 0; i < size; i++)
            {
                noise[i] = spread * Random.NextNormal();
                there.Coordinates[i] =
                    centre[i]
                    + (kept * (here.Coordinates[i] - centre[i]))
                    + SmallMatrix.Dot(factor.AsSpan(i * size, i + 1), noise);
            }

            if (!owner.straightening.Restore(there.Coordinates, Trial, out double logStretch))
                return false;
            Locate(there, logStretch);
            return true;
        }

        public override bool Judge(Score trial)
        {
            bool passes = Passes(Score.Loss + here.LogProposal - trial.Loss - there.LogProposal);
            if (passes)
            {
                MoveToTrial(trial);
                (here, there) = (there, here);
            }

            Tally Counted(Tally tally) => new(tally.Tried + 1, tally.Accepted + (passes ? 1 : 0));
            (Jumps, Steps) = jumping ? (Counted(Jumps), Steps) : (Jumps, Counted(Steps));
            return passes;
        }

        private void Locate(Place place, double logStretch)
        {
            owner.mixture.Locate(place.Coordinates, place.Membership);
            place.LogProposal = place.Membership.LogDensity - logStretch;
        }
    }

    private sealed record Place(double[] Coordinates, Membership Membership)
    {
        /// <summary>The mixture's log density for the unknowns themselves.</summary>
        public double LogProposal { get; set; }
    }
}
