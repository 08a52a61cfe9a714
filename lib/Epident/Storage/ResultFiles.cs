using Epident.Cluster;

namespace Epident.Storage;

/// <summary>Which kind of file holds which result.</summary>
internal static class ResultFiles
{
    public static void Write(object result, string path)
    {
        ArgumentNullException.ThrowIfNull(result);
        (string kind, Document record) = result switch
        {
            FitResult fit => ("fit", (Document)FitRecord.Of(fit)),
            ProfileResult profiles => ("profile", ProfileRecord.Of(profiles)),
            ProfileBand band => ("band", BandRecord.Of(band)),
            MonteCarloResult run => ("montecarlo", MonteCarloRecord.Of(run)),
            BootstrapResult bootstrap => ("bootstrap", BootstrapRecord.Of(bootstrap)),
            Posterior posterior => ("sample", SampleRecord.Of(posterior)),
            StudyResult study => (study.Counted is null ? "study" : "coverage", StudyRecord.Of(study)),
            _ => throw new InputException($"A {result.GetType().Name} cannot be saved."),
        };
        SavedFile.Write(path, kind, record);
    }

    public static object Read(string path)
    {
        if (!File.Exists(path) && new PartFolder(path).Progress() is { } progress)
            throw new InputException($"'{path}' is not there yet: {progress}");
        using var file = SavedFile.Open(path);
        return file.Header.Kind switch
        {
            "fit" => file.Read((FitRecord record) => new FitResult(record)),
            "profile" => file.Read((ProfileRecord record) => new ProfileResult(record)),
            "band" => file.Read((BandRecord record) => new ProfileBand(record)),
            "montecarlo" => file.Read((MonteCarloRecord record) => record.Restore()),
            "bootstrap" => file.Read((BootstrapRecord record) => record.Restore()),
            "sample" => file.Read((SampleRecord record) => record.Restore()),
            "study" => file.Read((StudyRecord record) => record.Restore()),
            "coverage" => file.Read((StudyRecord record) => record.RestoreCoverage()),
            PartRecord.FileKind => throw new InputException(
                $"'{path}' is only one part of a result. Join it to the others with: epident merge PARTS --save FILE"
            ),
            JobRecord.FileKind => throw new InputException(
                $"'{path}' is a job that has yet to be run. Run it with: epident compute JOB --save FILE"
            ),
            var other => throw file.Unreadable($"it is of the kind '{other}'"),
        };
    }
}
