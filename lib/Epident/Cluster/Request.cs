using System.Text.Json.Serialization;
using Epident.Estimation;
using Epident.Identifiability;
using Epident.Storage;

namespace Epident.Cluster;

/// <summary>A long computation with all that it needs, so that it can be written down and run anywhere, whole or in parts.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "command")]
[JsonDerivedType(typeof(FitRequest), "fit")]
[JsonDerivedType(typeof(ProfileRequest), "profile")]
[JsonDerivedType(typeof(MonteCarloRequest), "montecarlo")]
[JsonDerivedType(typeof(BootstrapRequest), "bootstrap")]
[JsonDerivedType(typeof(StudyRequest), "study")]
internal abstract record Request
{
    /// <summary>How many pieces there are to share out, and what they are called. It finds what bad input it can without the work.</summary>
    public abstract (int Count, string Name) Pieces();

    public abstract object Run();

    public abstract PartWork Run(Part part);

    /// <summary>What <see cref="Run()"/> gives, from the work of every part in order.</summary>
    public abstract object Merge(IReadOnlyList<PartWork> parts);
}

/// <summary>What one part computed. Each kind of request fills in its own fields.</summary>
internal sealed record PartWork
{
    /// <summary>The fit that every part starts from. The first part keeps it, so that the merge need not fit again.</summary>
    public FitResult? Fit { get; init; }

    /// <summary>The estimates of this part's own copy of that fit.</summary>
    public double[]? Estimates { get; init; }

    public ReplicatesRecord? Replicates { get; init; }

    public IReadOnlyList<Logbook.Log>? Searches { get; init; }

    public IReadOnlyList<HeldFitMemory.Entry>? HeldFits { get; init; }

    public IReadOnlyList<OutcomeRecord>? Outcomes { get; init; }
}
