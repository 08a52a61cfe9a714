using System.Globalization;
using System.Text.RegularExpressions;
using Epident.Data;
using Epident.Import;
using Epident.Models;
using YamlDotNet.RepresentationModel;

namespace Epident.Tests.Import;

/// <summary>PEtab's own test suite, and problems from its collection of published models, against the figures that come with them.</summary>
public class PetabPublishedFileTests
{
    private static readonly string Shared = Environment.GetEnvironmentVariable("EPIDENT_SHARED");

    private static readonly string[] TriggeredByAState = ["v2.0.0/sbml/0016", "v2.0.0/sbml/0023"];

    public static TheoryData<string> Suite =>
        [
            .. Enumerable.Range(1, 20).Select(number => $"v1.0.0/sbml/{number:0000}"),
            .. Enumerable.Range(1, 32).Where(number => number != 19).Select(number => $"v2.0.0/sbml/{number:0000}"),
        ];

    public static TheoryData<string> Published =>
        [
            "Bachmann_MSB2011",
            "Bertozzi_PNAS2020",
            "Boehm_JProteomeRes2014",
            "Brannmark_JBC2010",
            "Bruno_JExpBot2016",
            "Fiedler_BMCSystBiol2016",
            "Giordano_Nature2020",
            "Okuonghae_ChaosSolitonsFractals2020",
            "Oliveira_NatCommun2021",
            "Perelson_Science1996",
            "Rahman_MBS2016",
            "Raia_CancerResearch2011",
            "Sneyd_PNAS2002",
        ];

    [NeedsPublishedFiles]
    [MemberData(nameof(Suite))]
    public void EachCaseOfTheSuiteGivesItsLikelihoodOrIsRefusedByName(string name)
    {
        string stem = Path.Combine(Shared, "data/petab/suite", name, $"_{name[^4..]}");
        if (TriggeredByAState.Contains(name))
        {
            var error = Assert.Throws<InputException>(() => PetabProblem.Read($"{stem}.yaml"));
            Assert.Contains("Events triggered by a state are not supported", error.Message);
            return;
        }

        var problem = PetabProblem.Read($"{stem}.yaml");
        var solution = Yaml($"{stem}_solution.yaml");
        Assert.Equal(Number(solution["llh"]), problem.Model.LogLikelihood(problem.Data), Number(solution["tol_llh"]));
    }

    // The suite's second set of priors is not cut off by any bounds.
    [NeedsPublishedFiles]
    [InlineData("v2.0.0/sbml/0025/_0025")]
    public void PriorsHaveTheSuitesDensities(string name)
    {
        string stem = Path.Combine(Shared, "data/petab/suite", name);
        var model = PetabProblem.Read($"{stem}.yaml").Model;
        var expected = Yaml($"{stem}_solution.yaml")["log_prior"];
        Assert.Equal(11, model.Definition.Priors.Count);
        foreach (var unknown in model.Unknowns.Where(unknown => unknown.Name != "p1"))
        {
            var density = Prior.From(model.Definition.Priors[unknown.Name]).For(unknown);
            Assert.Equal(Number(expected[unknown.Name]), -density.At(unknown.Value.Value).Value, 1e-9);
        }
    }

    [NeedsPublishedFiles]
    [InlineData("v2.0.0/math/math_tests.yaml")]
    public void FormulasHaveTheSuitesValuesOrAreRefusedByName(string name)
    {
        var cases = (YamlSequenceNode)Yaml(Path.Combine(Shared, "data/petab/suite", name))["cases"];
        Assert.NotEmpty(cases);
        foreach (var one in cases.Where(one => one["expected"].ToString() != "a * b"))
        {
            string text = one["expression"].ToString();
            var graph = new ExpressionGraph();
            Expr Parse() => PetabMath.Parse(text, graph, graph.Symbol, problem => new InputException(problem));
            if (Regex.IsMatch(text, @"^arc(sin|cos|tan|cot|sec|csc)\("))
                Assert.Contains($"'{text[..6]}'", Assert.Throws<InputException>(Parse).Message);
            else
                Assert.Equal(Numbers.Parse(one["expected"].ToString()).Value, Parse().Evaluate(_ => double.NaN), 1e-12);
        }
    }

    [NeedsPublishedFiles]
    [MemberData(nameof(Published))]
    public void APublishedProblemAgreesWithAmiciAndWithItsOwnExport(string name)
    {
        string folder = Path.Combine(Shared, "data/petab/benchmarks", name);
        var problem = PetabProblem.Read(Directory.GetFiles(folder, "*.yaml").Single());
        double likelihood = problem.Model.LogLikelihood(problem.Data);
        string[] figures = File.ReadLines(Path.Combine(Shared, "reference/petab.csv"))
            .Single(line => line.StartsWith(name, StringComparison.Ordinal))
            .Split(',');
        if (figures[1] != "")
            Assert.Equal(double.Parse(figures[1], CultureInfo.InvariantCulture), likelihood, 0.01);

        using var files = new ProblemFolder();
        using var table = new StringWriter(CultureInfo.InvariantCulture);
        CsvText.Write(table, problem.Data.ToDataFrame());
        var model = Model.Parse(problem.Model.Text);
        var data = model.ReadData(files.Write("data.csv", table.ToString()));
        Assert.Empty(data.Warnings);
        Assert.Equal(likelihood, model.LogLikelihood(data));
    }

    // These have no likelihood from AMICI, but the collection has their curves at the nominal values.
    [NeedsPublishedFiles]
    [InlineData("Bertozzi_PNAS2020")]
    [InlineData("Giordano_Nature2020")]
    [InlineData("Rahman_MBS2016")]
    public void APublishedProblemGivesItsPublishedCurves(string name)
    {
        string folder = Path.Combine(Shared, "data/petab/benchmarks", name);
        var model = PetabProblem.Read(Directory.GetFiles(folder, "*.yaml").Single()).Model;
        var rows = TableRow.ReadAll(Directory.GetFiles(folder, "simulat*.tsv").Single());
        List<double> times = [.. rows.Select(row => row.RequiredNumber("time")).Distinct().Order()];
        var path = model.Simulate(times);

        Assert.NotEmpty(rows);
        foreach (var row in rows)
        {
            string series = model.Observables.Single(observable => Names.Stem(observable) == row["observableId"]);
            double expected = row.Number("simulation") ?? row.RequiredNumber("measurement");
            Assert.Equal(expected, path[series][times.IndexOf(row.RequiredNumber("time"))], 1e-4 * expected);
        }
    }

    // Perelson's published curve is not for its nominal values: it rises at once, where they give V a slope of zero.
    [NeedsPublishedFiles]
    [InlineData("Perelson_Science1996", 222.2808, 4)]
    [InlineData("Raia_CancerResearch2011", 345.3098, 1)]
    public void APublishedProblemHasItsBestKnownFit(string name, double best, int starts)
    {
        var problem = PetabProblem.Read(
            Directory.GetFiles(Path.Combine(Shared, "data/petab/benchmarks", name), "*.yaml").Single()
        );

        Assert.Equal(-best, problem.Model.Fit(problem.Data, starts).LogLikelihood, 0.01);
    }

    private static double Number(YamlNode node) => double.Parse(node.ToString(), CultureInfo.InvariantCulture);

    private static YamlNode Yaml(string path)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(File.ReadAllText(path)));
        return stream.Documents[0].RootNode;
    }

    private sealed class NeedsPublishedFilesAttribute : TheoryAttribute
    {
        public NeedsPublishedFilesAttribute() =>
            Skip = string.IsNullOrEmpty(Shared)
                ? "EPIDENT_SHARED does not name the folder of published data files."
                : null;
    }
}
