namespace Epident.Cli.Commands;

/// <summary>Tells a model's text, an SBML model and a PEtab problem apart, by the ending of the file's name.</summary>
internal static class ModelFiles
{
    public static bool IsProblem(string path) => Ending(path) is ".YAML" or ".YML";

    public static bool IsSbml(string path) => Ending(path) is ".XML" or ".SBML";

    /// <summary>The model, and the data if the file is a problem.</summary>
    public static (Model Model, Observations? Data) Read(string path)
    {
        if (IsProblem(path))
        {
            var problem = PetabProblem.Read(path);
            return (problem.Model, problem.Data);
        }

        if (!IsSbml(path))
            return (Model.Read(path), null);
        var model = SbmlModel.Read(path);
        Report.Note([
            "SBML does not say what is unknown or measured, so every constant parameter is an unknown and every species is observed. To choose, edit the text that import writes.",
        ]);
        return (model, null);
    }

    public static InputException HasOwnData(string extra) =>
        new(
            $"A PEtab problem has its own data, so it cannot take '{extra}'. To change them, write it out with import first."
        );

    private static string Ending(string path) => Path.GetExtension(path).ToUpperInvariant();
}
