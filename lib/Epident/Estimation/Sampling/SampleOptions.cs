namespace Epident.Estimation;

/// <summary>The arguments of <see cref="Sampling.Sample"/>. Saved files hold them under these names.</summary>
internal sealed record SampleOptions(int Draws, Sampler Sampler, double Level, int Seed, int Chains)
{
    public int? Thin { get; init; }

    public int? WarmUp { get; init; }

    public IReadOnlyList<IReadOnlyDictionary<string, double>>? Starts { get; init; }

    public IReadOnlyDictionary<string, double>? ProposalVariances { get; init; }
}

/// <summary>What the chains gave.</summary>
/// <param name="Table">A row for each draw, chain after chain.</param>
/// <param name="Variances">The variance of a sum of squares' errors at each draw, if the loss has one.</param>
/// <param name="WarmUp">The steps that each chain took before its first draw.</param>
/// <param name="Thin">The steps from one draw to the next.</param>
/// <param name="Acceptance">The share of proposals that were accepted.</param>
/// <param name="Warnings">What the sampler said, which the draws cannot show.</param>
internal sealed record KeptDraws(
    EstimateTable Table,
    double[]? Variances,
    int WarmUp,
    int Thin,
    double Acceptance,
    IReadOnlyList<string> Warnings
);
