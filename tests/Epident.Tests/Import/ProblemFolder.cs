namespace Epident.Tests.Import;

/// <summary>A folder with a small problem in it. Tables are written with | for a tab and / between rows.</summary>
internal sealed class ProblemFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("epident-problem");

    public static string Formula(string content) =>
        $"<math xmlns='http://www.w3.org/1998/Math/MathML'>{content}</math>";

    public static string Apply(string function, params string[] arguments) =>
        $"<apply><{function}/>{string.Concat(arguments.Select(Term))}</apply>";

    /// <summary>A number, a name, the word time, or MathML as it is.</summary>
    public static string Term(string text) =>
        text[0] == '<' ? text
        : char.IsDigit(text[0]) ? $"<cn>{text}</cn>"
        : text == "time" ? "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/time'>t</csymbol>"
        : $"<ci> {text} </ci>";

    public string Write(string name, string text)
    {
        string path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }

    public string Sbml(string content, string attributes = "") =>
        Write(
            "model.xml",
            $"<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2' {attributes}><model>{content}</model></sbml>"
        );

    /// <summary>The problem with the model that was written last, and these tables by their kinds.</summary>
    public PetabProblem Problem(int version, params (string Kind, string Rows)[] tables)
    {
        foreach (var (kind, rows) in tables)
            Write($"{kind}.tsv", rows.Replace('|', '\t').Replace(" / ", "\n"));
        var lists = tables.Select(table => $"{table.Kind}_files: [{table.Kind}.tsv]");
        string text =
            version == 1
                ? $"format_version: 1\nparameter_file: parameter.tsv\nproblems:\n- sbml_files: [model.xml]\n  {string.Join("\n  ", lists.Where(list => list[0] != 'p'))}"
                : $"format_version: 2.0.0\nmodel_files:\n  m: {{location: model.xml, language: sbml}}\n{string.Join('\n', lists)}";
        return PetabProblem.Read(Write("problem.yaml", text));
    }

    public void Dispose() => folder.Delete(recursive: true);
}
