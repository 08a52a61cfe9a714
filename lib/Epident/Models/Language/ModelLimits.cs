namespace Epident.Models;

/// <summary>What a model may hold. Beyond these it is refused before any work is done.</summary>
internal static class ModelLimits
{
    public const int TextLength = 1_000_000;
    public const int LineLength = 20_000;
    public const int NameLength = 64;
    public const int Nesting = 64;
    public const int Labels = 2000;

    /// <summary>The names, numbers and signs in the text, once it is written out for each member of its groups.</summary>
    public const int ExpandedSize = 2_000_000;

    /// <summary>In each part of a model that is solved by itself.</summary>
    public const int States = 500;
    public const int AllStates = 20_000;
    public const int Unknowns = 2000;
    public const int Observables = 5000;
    public const int Knots = 500;

    /// <summary>States × (fitted unknowns + 1): the differential equations of one part with its sensitivities.</summary>
    public const int Equations = 20_000;
}
