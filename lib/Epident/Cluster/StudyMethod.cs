using System.Text.Json.Serialization;
using Epident.Identifiability;

namespace Epident.Cluster;

/// <summary>One of the long methods of <see cref="Studies"/> with its arguments, which unlike a function can be written to a file.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "name")]
[JsonDerivedType(typeof(Fit), "fit")]
[JsonDerivedType(typeof(Profile), "profile")]
[JsonDerivedType(typeof(MonteCarlo), "montecarlo")]
[JsonDerivedType(typeof(Bootstrap), "bootstrap")]
[JsonDerivedType(typeof(Sample), "sample")]
[JsonDerivedType(typeof(Coverage), "coverage")]
internal abstract record StudyMethod
{
    public abstract object Apply(StudyCase one);

    internal sealed record Fit : StudyMethod
    {
        public override object Apply(StudyCase one) => one.Fit();
    }

    internal sealed record Profile(IReadOnlyList<string> Quantities) : StudyMethod
    {
        public override object Apply(StudyCase one) => one.Fit().Profile(Quantities, one.ProfileOptions);
    }

    internal sealed record MonteCarlo(int Replicates) : StudyMethod
    {
        public override object Apply(StudyCase one) => Studies.MonteCarlo(one, Replicates);
    }

    internal sealed record Bootstrap(int Replicates, int Starts, double Level) : StudyMethod
    {
        public override object Apply(StudyCase one) => Studies.BootstrapOrSample(one, Replicates, Starts, Level);
    }

    internal sealed record Sample(int Draws, double Level) : StudyMethod
    {
        public override object Apply(StudyCase one) => Studies.Sample(one, Draws, Level);
    }

    internal sealed record Coverage(CoverageOptions Options) : StudyMethod
    {
        public override object Apply(StudyCase one) => Studies.IntervalsOf(one, Options);
    }
}
