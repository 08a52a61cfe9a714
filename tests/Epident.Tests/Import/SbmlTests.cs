using static Epident.Tests.Import.ProblemFolder;

namespace Epident.Tests.Import;

public sealed class SbmlTests : IDisposable
{
    private const string X =
        "<listOfParameters><parameter id='x' value='1' constant='false'/><parameter id='k' value='0.5'/></listOfParameters>";

    private readonly ProblemFolder folder = new();
    private readonly IReadOnlyList<double> times = Times.Range(0, 4);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AReactionBetweenCompartmentsMovesAmounts()
    {
        // The local k hides the global one, and the boundary species E is not used up.
        var model = Read(
            $"""
            <listOfFunctionDefinitions><functionDefinition id='law'>
              {Formula($"<lambda><bvar><ci>B</ci></bvar><bvar><ci>A</ci></bvar>{Apply("divide", "B", "A")}</lambda>")}
            </functionDefinition></listOfFunctionDefinitions>
            <listOfCompartments><compartment id='u' size='2'/><compartment id='v' size='5'/></listOfCompartments>
            <listOfSpecies>
              <species id='A' compartment='u' initialAmount='6'/>
              <species id='B' compartment='v' initialConcentration='0'/>
              <species id='t' compartment='v' initialConcentration='1' hasOnlySubstanceUnits='true' conversionFactor='k'/>
              <species id='E' compartment='v' initialConcentration='2' boundaryCondition='true'/>
            </listOfSpecies>
            <listOfParameters><parameter id='k' value='100'/></listOfParameters>
            <listOfReactions><reaction id='r'>
              <listOfReactants><speciesReference species='A'/><speciesReference species='E'/></listOfReactants>
              <listOfProducts><speciesReference species='B' stoichiometry='3'/><speciesReference species='t'/></listOfProducts>
              <kineticLaw>{Formula(Apply("times", "k", "<apply><ci>law</ci><ci>A</ci><ci>E</ci></apply>"))}
                <listOfLocalParameters><localParameter id='k' value='2'/></listOfLocalParameters></kineticLaw>
            </reaction></listOfReactions>
            """
        );
        var path = model.Simulate(times);
        static double Moved(double t) => 6 * (1 - Math.Exp(-t / 2));

        Assert.Equal(["k", "r_k"], model.Unknowns.Select(unknown => unknown.Name));
        Close.Curve(times, t => (6 - Moved(t)) / 2, path["A"]);
        Close.Curve(times, t => 3 * Moved(t) / 5, path["B"]);
        Close.Curve(times, t => 5 + (100 * Moved(t)), path["t_2"]);
    }

    [Fact]
    public void AGrowingCompartmentDilutes()
    {
        var model = Read(
            "<listOfCompartments><compartment id='v' size='2'/></listOfCompartments>"
                + "<listOfSpecies><species id='A' compartment='v' initialAmount='6'/></listOfSpecies>"
                + Rules(Rule("rateRule", "v", "1"))
        );

        Close.Curve(times, t => 6 / (2 + t), model.Simulate(times)["A"]);
    }

    [Theory]
    [InlineData("<cn type='e-notation'>2<sep/>-3</cn>", 0.002)]
    [InlineData("<cn type='rational'>1<sep/>4</cn>", 0.25)]
    [InlineData("<apply><root/><degree><cn>3</cn></degree><cn>8</cn></apply>", 2)]
    [InlineData("<apply><log/><cn>100</cn></apply>", 2)]
    [InlineData("<apply><log/><logbase><cn>2</cn></logbase><cn>8</cn></apply>", 3)]
    [InlineData("<apply><rem/><cn>-7</cn><cn>3</cn></apply>", -1)]
    [InlineData("<apply><ceiling/><ci>k</ci></apply>", 1)]
    [InlineData("<apply><power/><cn>-2</cn><cn>2</cn></apply>", 4)]
    [InlineData("<apply><minus/><cn>1</cn><apply><minus/><ci>k</ci><cn>2</cn></apply></apply>", 2.5)]
    [InlineData(
        "<piecewise><piece><cn>7</cn><apply><leq/><cn>0</cn><ci>k</ci><cn>0.5</cn></apply></piece></piecewise>",
        7
    )]
    [InlineData("<apply><xor/><true/><apply><eq/><ci>k</ci><cn>0.5</cn></apply></apply>", 0)]
    public void MathMlKeepsItsValue(string formula, double expected) =>
        Assert.Equal(1 + expected, Read(X + Rules(Rule("rateRule", "x", formula))).Simulate([1])["x"][0], 1e-9);

    [Theory]
    [InlineData("geq", "2", "true", 2)]
    [InlineData("gt", "k", "true", 0.5)]
    [InlineData("geq", "0", "false", 0)]
    [InlineData("geq", "0", "true", double.PositiveInfinity)]
    public void AnEventAtATimeIsAnInstantMove(string relation, string time, string initialValue, double expected)
    {
        var model = Read(X + Event(Apply(relation, "time", time), initialValue));

        Close.Curve(times, t => t >= expected ? 3 : 1, model.Simulate(times)["x"]);
    }

    public static TheoryData<string, string> Unsupported =>
        new()
        {
            { Rules($"<algebraicRule>{Formula(Term("x"))}</algebraicRule>"), "algebraic rules" },
            {
                Rules(
                    Rule(
                        "rateRule",
                        "x",
                        "<apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/delay'/><ci>x</ci><cn>1</cn></apply>"
                    )
                ),
                "delays"
            },
            { Rules(Rule("rateRule", "x", Apply("factorial", "x"))), "'factorial'" },
            { Rules(Rule("rateRule", "x", "kk")), "'kk', which the model does not define" },
            { Rules(Rule("assignmentRule", "x", "k") + Rule("assignmentRule", "k", "x")), "defined by itself" },
            { Event(Apply("gt", "x", "2")), "triggered by a state" },
            { Event(Apply("lt", "time", "2")), "trigger that is not supported" },
            { Event(Apply("gt", "time", "2"), more: $"<delay>{Formula(Term("1"))}</delay>"), "has a delay" },
            { Event(Apply("gt", "time", "2")) + Event(Apply("geq", "time", "2")), "order matters" },
            { "<listOfReactions><reaction id='r' fast='true'/></listOfReactions>", "fast reaction" },
            { "<listOfReactions><reaction id='r'/></listOfReactions>", "no kinetic law" },
            { "<listOfConstraints><constraint/></listOfConstraints>", "constraints" },
            { "<listOfRules>", "not valid XML" },
        };

    [Theory]
    [MemberData(nameof(Unsupported))]
    public void WhatHasNoTranslationIsRefusedByName(string content, string expected) =>
        Assert.Contains(expected, Refusal(folder.Sbml(X + content)));

    [Fact]
    public void FilesBeyondTheCoreOrTheLimitsAreRefused()
    {
        Assert.Contains("package 'comp'", Refusal(folder.Sbml(X, "xmlns:comp='urn:comp' comp:required='true'")));
        Assert.Contains("level 1", Refusal(folder.Write("old.xml", "<sbml level='1'/>")));
        Assert.Contains("DTD", Refusal(folder.Write("dtd.xml", "<!DOCTYPE sbml [<!ENTITY a 'b'>]><sbml level='2'/>")));

        string deep = Enumerable.Range(0, 1000).Aggregate("x", (inner, _) => Apply("exp", inner));
        Assert.Contains("nested", Refusal(folder.Sbml(X + Rules(Rule("rateRule", "x", deep)))));

        // Each function applies the one before twice.
        static string Call(int number, string argument) => $"<apply><ci>f{number}</ci>{Term(argument)}</apply>";
        string Functions(Func<int, string> body) =>
            $"<listOfFunctionDefinitions>{string.Concat(Enumerable.Range(0, 40).Select(number => $"<functionDefinition id='f{number}'>{Formula($"<lambda><bvar><ci>a</ci></bvar>{body(number)}</lambda>")}</functionDefinition>"))}</listOfFunctionDefinitions>"
            + X
            + Rules(Rule("rateRule", "x", Call(39, "x")));
        Assert.Contains(
            "limit",
            Refusal(
                folder.Sbml(
                    Functions(number => number == 0 ? Apply("sin", "a") : Call(number - 1, Call(number - 1, "a")))
                )
            )
        );
        Assert.Contains("calls itself", Refusal(folder.Sbml(Functions(number => Call(number, "a")))));
    }

    private static string Refusal(string path) => Assert.Throws<InputException>(() => SbmlModel.Read(path)).Message;

    private static string Rules(string rules) => $"<listOfRules>{rules}</listOfRules>";

    private static string Rule(string kind, string variable, string formula) =>
        $"<{kind} variable='{variable}'>{Formula(Term(formula))}</{kind}>";

    private static string Event(string trigger, string initialValue = "true", string more = "") =>
        $"<listOfEvents><event><trigger initialValue='{initialValue}'>{Formula(trigger)}</trigger>{more}<listOfEventAssignments>"
        + $"<eventAssignment variable='x'>{Formula(Apply("times", "3", "x"))}</eventAssignment></listOfEventAssignments></event></listOfEvents>";

    private Model Read(string content) => SbmlModel.Read(folder.Sbml(content));
}
