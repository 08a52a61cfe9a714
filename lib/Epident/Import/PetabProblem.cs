using Epident.Import;

namespace Epident;

/// <summary>A problem in PEtab 1 or 2 with an SBML model, translated into an ordinary model and its data.</summary>
/// <example><c>var problem = PetabProblem.Read("problem.yaml"); var fit = problem.Model.Fit(problem.Data);</c></example>
public sealed class PetabProblem
{
    private PetabProblem(Model model, Observations data)
    {
        Model = model;
        Data = data;
    }

    /// <summary>The model at its nominal values. Several experiments become the group <c>experiment</c>.</summary>
    public Model Model { get; }

    /// <summary>The measurements, with a series for each of the model's observables. Their warnings say where the translation departs from the files.</summary>
    public Observations Data { get; }

    /// <summary>Reads a problem's YAML file, and the files that it lists.</summary>
    /// <exception cref="InputException">A file has a mistake, or uses something that is not supported. The message names it.</exception>
    public static PetabProblem Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var files = new ProblemFiles(path);
        var network = SbmlReader.Read(files.ModelFile);
        var vocabulary = new Vocabulary(network, files.Rows("mapping"));
        var tabled = ParameterTable.Apply(files.Rows("parameter"), vocabulary);
        var experiments = new ExperimentTables(files, vocabulary, tabled);
        var series = MeasurementTable.Read(files, vocabulary, experiments);

        var writer = new ModelWriter(network, experiments.Used);
        var observing = new SeriesWriter(writer, series, experiments.Used.Count);
        var model = writer.Model(path, observing.Lines, series.SelectMany(one => new[] { one.Mean, one.Spread! }));
        return new(model, observing.Data(path, network.Warnings));
    }
}
