using MathNet.Numerics.Distributions;
using static Epident.Tests.Import.ProblemFolder;

namespace Epident.Tests.Import;

/// <summary>Problems on one model, x' = s − k x with x(0) = 1, whose solutions are known.</summary>
public sealed class PetabTests : IDisposable
{
    private const string Parameters = "parameterId|lowerBound|upperBound|nominalValue|estimate / k|0.01|10|0.5|1";
    private const string Observables = "observableId|observableFormula|noiseFormula / y|x|1";
    private const string Measured = "observableId|simulationConditionId|time|measurement";

    private readonly ProblemFolder folder = new();

    public PetabTests() => WriteModel("s");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ConditionsPreequilibrationAndSteadyDataKeepTheirMeanings()
    {
        // Where "plain" leaves s blank it has the model's 2, even after "low".
        var problem = First(
            ("condition", "conditionId|s|x / low|1| / plain|| / high|5|3"),
            (
                "measurement",
                $"{Measured}|preequilibrationConditionId / y|plain|1|2.5 / y|plain|1|3|low / y|high|2|7|low / y|high|inf|9"
            )
        );
        double expected =
            Unit(2.5, Solution(1, 2, 1)) + Unit(3, Solution(2, 2, 1)) + Unit(7, Solution(3, 5, 2)) + Unit(9, 10);

        Assert.Equal(["plain", "plain_after_low", "high", "high_steady"], problem.Model.Groups["experiment"]);
        Assert.Equal(expected, problem.Model.LogLikelihood(problem.Data), 1e-6);
        Assert.Equal(
            ("k", 0.5, 0.01, 10),
            problem.Model.Unknowns.Select(k => (k.Name, k.Value.Value, k.Lower, k.Upper)).Single()
        );
    }

    [Fact]
    public void PeriodsChangeParametersAndStatesOnTheirOwnClock()
    {
        // At time 3 the source is set to the state just before, and keeps that value.
        var problem = folder.Problem(
            2,
            ("parameter", Parameters),
            ("observable", "observableId|observableFormula|noiseFormula / y|level + time|1"),
            ("mapping", "petabEntityId|modelEntityId / level|x"),
            ("condition", "conditionId|targetId|targetValue / more|s|2*s / swap|s|x / swap|level|s"),
            ("experiment", "experimentId|time|conditionId / e|-1| / e|1|more / e|3|swap"),
            ("measurement", "observableId|experimentId|time|measurement / y|e|2|7 / y|e|4|9")
        );
        double atOne = Solution(1, 2, 2);
        double expected = Unit(7, 2 + Solution(atOne, 4, 1)) + Unit(9, 4 + Solution(4, Solution(atOne, 4, 2), 1));

        Assert.Equal([3, 5], problem.Data.Times);
        Assert.Equal(expected, problem.Model.LogLikelihood(problem.Data), 1e-6);
    }

    [Theory]
    [InlineData("lin", "normal")]
    [InlineData("lin", "laplace")]
    [InlineData("log", "laplace")]
    [InlineData("log10", "normal")]
    [InlineData("log10", "laplace")]
    public void ReplicatesHaveTheirOwnScalesAndNoiseLevels(string scale, string distribution)
    {
        var problem = First(
            (
                "observable",
                $"observableId|observableFormula|noiseFormula|observableTransformation|noiseDistribution / y|observableParameter1_y*x|noiseParameter1_y|{scale}|{distribution}"
            ),
            (
                "measurement",
                $"{Measured}|observableParameters|noiseParameters / y|c|1|2|1|0.3 / y|c|1|3|2|0.4 / y|c|2|4|1|0.5 / y|c|2|1|k|0.6"
            )
        );
        double Scaled(double y) => scale == "lin" ? y : Math.Log(y, scale == "log" ? Math.E : 10);
        double Term(double y, double factor, double time, double sd)
        {
            double centre = Scaled(factor * Solution(1, 2, time));
            double stretch = (Scaled(y + 1e-5) - Scaled(y - 1e-5)) / 2e-5;
            return Math.Log(stretch)
                + (
                    distribution == "normal"
                        ? Normal.PDFLn(centre, sd, Scaled(y))
                        : Laplace.PDFLn(centre, sd, Scaled(y))
                );
        }

        double expected = Term(2, 1, 1, 0.3) + Term(3, 2, 1, 0.4) + Term(4, 1, 2, 0.5) + Term(1, 0.5, 2, 0.6);
        Assert.Equal(expected, problem.Model.LogLikelihood(problem.Data), 1e-6);
    }

    [Theory]
    [InlineData("lin", "parameterScaleNormal", "1;2", "normal", 1, 2)]
    [InlineData("log10", "parameterScaleNormal", "-1;2", "lognormal", 0.1, 4.605170186)]
    [InlineData("log10", "parameterScaleUniform", "-1;1", "loguniform", 0.1, 10)]
    [InlineData("log10", "logLaplace", "1;2", "loglaplace", 2.718281828, 2)]
    public void APriorOnAnyScaleBecomesOneOnTheParameter(
        string scale,
        string kind,
        string given,
        string word,
        double first,
        double second
    )
    {
        string table =
            $"parameterId|lowerBound|upperBound|nominalValue|estimate|parameterScale|objectivePriorType|objectivePriorParameters / k|0.01|10|0.5|1|{scale}|{kind}|{given}";
        var prior = First(("parameter", table)).Model.Definition.Priors["k"];

        Assert.Equal(word, prior.Word);
        Assert.Equal(first, prior.Arguments[0], 1e-8);
        Assert.Equal(second, prior.Arguments[1], 1e-8);
    }

    [Fact]
    public void BoundsThatLeaveOutTheNominalValueAreWidenedAloud()
    {
        var problem = First(("parameter", Parameters.Replace("0.01", "1")));

        Assert.Equal(0.5, problem.Model.Unknowns[0].Lower);
        Assert.Contains("widened", Assert.Single(problem.Data.Warnings));
    }

    [Theory]
    [InlineData("measurement", Measured + " / z|c|1|2", "measurement.tsv, row 2: there is no observable 'z'")]
    [InlineData("measurement", Measured + " / y|d|1|2", "no condition 'd'")]
    [InlineData("measurement", Measured + " / y|c|1|2,5", "not a number")]
    [InlineData("measurement", Measured + " / y|c|-1|2", "before its experiment starts")]
    [InlineData("measurement", Measured + " / y|c|1|2|3", "column that has no name")]
    [InlineData("measurement", Measured + "|noiseParameters / y|c|1|2|3", "0 placeholders")]
    [InlineData("measurement", "observableId,time / y,1", "no column 'observableId'")]
    [InlineData("measurement", Measured, "no measurements")]
    [InlineData("condition", "conditionId|ss / c|1", "sets 'ss'")]
    [InlineData("condition", "conditionId|k / c|1", "the parameter table")]
    [InlineData("observable", Observables + "*(", "ends too soon")]
    [InlineData("observable", Observables + "*sigma", "'sigma' is neither")]
    [InlineData("parameter", Parameters + " / k|0|1|1|0", "listed twice")]
    public void AMistakeInATableIsNamed(string kind, string rows, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => First((kind, rows))).Message);

    [Fact]
    public void ASteadyStateUnderARunningClockIsRefused()
    {
        var timed = ("observable", Observables.Replace("|x|", "|x*time|"));
        Assert.Contains(
            "depends on time",
            Assert.Throws<InputException>(() => First(timed, ("measurement", Measured + " / y|c|inf|2"))).Message
        );

        WriteModel(Apply("times", "s", Apply("sin", "time")));

        Assert.Contains(
            "depend on time",
            Assert.Throws<InputException>(() => First(("measurement", Measured + " / y|c|inf|2"))).Message
        );
    }

    [Theory]
    [InlineData("a: [", "not valid YAML")]
    [InlineData("name: mine", "no format_version")]
    [InlineData("format_version: 3", "version 3")]
    [InlineData("format_version: 1\nproblems: [{}, {}]", "several problems")]
    [InlineData("format_version: 2\nextensions: {sciml: {}}", "'sciml'")]
    [InlineData("format_version: 2\nmodel_files: {m: {location: m.py, language: pysb}}", "'pysb'")]
    [InlineData("format_version: 1\nproblems: [{sbml_files: [gone.xml]}]", "no file")]
    [InlineData("[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]", "nested")]
    public void AMistakeInTheProblemsFileIsNamed(string text, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => PetabProblem.Read(folder.Write("bad.yaml", text))).Message
        );

    private static double Solution(double start, double source, double time) =>
        (2 * source) + ((start - (2 * source)) * Math.Exp(-0.5 * time));

    private static double Unit(double y, double mean) => Normal.PDFLn(mean, 1, y);

    private void WriteModel(string source) =>
        folder.Sbml(
            "<listOfParameters><parameter id='x' value='1'/><parameter id='s' value='2'/><parameter id='k' value='9'/></listOfParameters>"
                + $"<listOfRules><rateRule variable='x'>{Formula(Apply("minus", source, Apply("times", "k", "x")))}</rateRule></listOfRules>"
        );

    /// <summary>A problem in version 1, with these tables in place of the plainest.</summary>
    private PetabProblem First(params (string Kind, string Rows)[] tables)
    {
        (string Kind, string Rows)[] plain =
        [
            ("parameter", Parameters),
            ("observable", Observables),
            ("condition", "conditionId / c"),
            ("measurement", Measured + " / y|c|1|2"),
        ];
        return folder.Problem(1, [.. tables.Concat(plain).DistinctBy(table => table.Kind)]);
    }
}
