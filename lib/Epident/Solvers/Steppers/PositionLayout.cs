namespace Epident.Solvers;

/// <summary>The order of a position's vectors in memory, each one stride long.</summary>
internal static class PositionLayout
{
    public const int Values = 0,
        NextValues = 1,
        Trial = 2,
        Stages = 3,
        Count = Stages + DormandPrinceTableau.Stages;
}
