namespace Epident.Estimation;

/// <summary>How a fit was asked to search. It has no seed if the user gave the starting points.</summary>
internal sealed record SearchSettings(Optimizer Optimizer, int Starts, int? Seed);
