using Microsoft.Data.Analysis;
using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Models;

public class GroupTests
{
    private const string Ages = """
        group age = child, old
        known N[age] = 2000, 6000
        known contact[age, age] = 8, 3,
                                  1, 4
        param rho[age] = 0.1 in [0, 1]   # reporting
        param beta = 0.05
        let force[age] = beta*sum(b in age, contact[age, b]*I[b]/N[b])
        S[age] -> I[age] : force[age]*S[age]
        I[age] -> : 0.2*I[age]
        S[age](0) = N[age] - I[age](0)
        I[age](0) = 0
        I[old](0) = 5
        observe seen[age] = rho[age]*I[age] ~ poisson
        infected I
        """;

    [Fact]
    public void GroupsMeanWhatTheyDoWrittenOutByHand()
    {
        var byHand = Model.Parse(
            """
            Sc -> Ic : 0.05*(8*Ic/2000 + 3*Io/6000)*Sc
            So -> Io : 0.05*(1*Ic/2000 + 4*Io/6000)*So
            Ic -> : 0.2*Ic
            Io -> : 0.2*Io
            Sc(0) = 2000
            So(0) = 5995
            Ic(0) = 0
            Io(0) = 5
            infected Ic, Io
            """
        );
        var model = Model.Parse(Ages);
        Assert.Equal(["S[child]", "I[child]", "S[old]", "I[old]"], model.States);
        Assert.Equal(["rho[child]", "rho[old]", "beta"], model.Unknowns.Select(unknown => unknown.Name));
        Assert.Equal(3, model["contact[child, old]"]);
        Assert.Empty(model.Warnings);
        Close.Relative(byHand["R0"], model["R0"], 1e-12);
        Close.Relative(0.1 * byHand.Simulate([40])["Ic"][0], model.Simulate([40])["seen[child]"][0]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void StagesGiveAnErlangDistribution(int stages)
    {
        var chain = Model.Parse(
            """
            known n = 2
            group stage = 1..n
            E[stage] -> E[stage + 1] : n*0.5*E[stage] for stage < n
            E[n] -> I : n*0.5*E[n]
            E[stage](0) = if(stage < 2, 1, 0)
            I(0) = 0
            """
        );
        double[] times = [0.5, 2, 5];
        var curve = chain.With("n", stages).Simulate(times)["I"];
        Close.Curve(times, t => MathNet.Numerics.Distributions.Gamma.CDF(stages, stages * 0.5, t), curve);
    }

    [Fact]
    public void AFurtherVariableGivesFlowsBetweenAllPairs()
    {
        var travel = Model.Parse(
            """
            group place = 0-4, 65+, "St. Louis"
            X[place] -> X[b] : 0.1*X[place] for b in place, b != place
            X[place](0) = 0
            X[0-4](0) = 3
            """
        );
        Close.Relative(1 - Math.Exp(-0.3 * 2), travel.Simulate([2])["X[St. Louis]"][0]);
    }

    [Theory]
    [InlineData("known N[age] = 1, 2, 3", 3, "2 members", "3 values")]
    [InlineData("known M[age, age] = 1, 2, 3", 3, "2 for age × 2 for age", "3 values")]
    [InlineData("X[chidl] -> : 1", 3, "'chidl'", "Did you mean 'child'")]
    [InlineData("X[age] -> X[age + 1] : X[age]", 3, "for age = old", "out of the range", "for age < old")]
    [InlineData("let all = X[age]", 3, "all[age]", "sum(b in age")]
    [InlineData("observe y = X", 3, "needs an index")]
    [InlineData("observe y = sum(X[age])", 3, "sum(b in age")]
    [InlineData("observe y = X[age, age]", 3, "2 indices here, but 1 on line 2")]
    [InlineData("observe y[age] = age*X[age]", 3, "label, which is no number")]
    [InlineData("param p[age] = 0.5, 2 in [0, 1]", 3, "for age = old", "'p[old]'", "outside its bounds")]
    [InlineData("Y[child] -> : Y[old]", 3, "'Y[old]' is not defined")]
    [InlineData("X[age] -> : 1 for t < 3", 3, "'t' is no group")]
    [InlineData("X[age] -> : 1 for age = adult", 3, "no label of age")]
    [InlineData("group stage = 1:4", 3, "1..4")]
    [InlineData("group sex = f, f", 3, "already")]
    [InlineData("param age = 3", 3, "is a group")]
    public void AMistakeNamesItsLineAndMember(string line, int number, params string[] words)
    {
        var error = Assert.Throws<ModelException>(() =>
            Model.Parse($"group age = child, old\nX[age] -> : X[age]\n{line}")
        );
        Assert.Equal(number, error.Line);
        Assert.All(words.Append(line), word => Assert.Contains(word, error.Message, StringComparison.Ordinal));
    }

    [Fact]
    public void ATextThatWouldExpandTooFarIsRefusedUnexpanded()
    {
        const string Text = "group g = 1..2000\nX[g] -> : sum(a in g, sum(b in g, sum(c in g, X[a]*X[b]*X[c])))";
        Assert.Contains(
            "2,000,000",
            Assert.Throws<ModelException>(() => Model.Parse(Text)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void TheLimitOnStatesIsForEachConnectedPart()
    {
        Assert.Equal(600, Model.Parse("group g = 1..600\nX[g] -> : X[g]").States.Count);
        var error = Assert.Throws<ModelException>(() =>
            Model.Parse("group g = 1..600\nX[g] -> X[g + 1] : X[g] for g < 600")
        );
        Assert.Contains("500 states that affect each other", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void NoNewWordIsReserved()
    {
        var model = Model.Parse(
            """
            param group = 1
            param input = 2
            param for = 3
            known curve = 0.5
            at -> sum : group*input*curve*at/for
            floor' = mod
            at(0) = 1
            sum(0) = 0
            floor(0) = at(0)
            param mod = 2
            observe y = floor(0) + for
            """
        );
        var solution = model.Simulate([3]);
        Close.Relative(Math.Exp(-1), solution["at"][0]);
        Close.Relative(7, solution["floor"][0]);
        Assert.Equal(4, solution["y"][0]);
    }

    [Fact]
    public void EditsReachOneMemberOrAll()
    {
        var model = Model.Parse(Ages);
        Assert.Contains(
            "param rho[age] = 0.2, 0.3 in [0, 1]   # reporting",
            model.With("rho", [0.2, 0.3]).Text,
            StringComparison.Ordinal
        );
        Assert.Contains("known N[age] = 2000, 7", model.With("N[old]", 7).Text, StringComparison.Ordinal);

        var one = model.With("rho[child]", 0.4);
        Assert.Equal([0.4, 0.1, 0.05], one.Unknowns.Select(unknown => unknown.Value));
        Assert.Equal(1, one.Unknowns[0].Upper);
        Assert.Equal([0.6, 0.6, 0.05], one.With("rho", 0.6).Unknowns.Select(unknown => unknown.Value));
        Assert.Equal(["rho[old]", "beta"], model.Fix("rho[child]").Unknowns.Select(unknown => unknown.Name));
        Assert.Equal(["beta"], one.Fix("rho").Unknowns.Select(unknown => unknown.Name));
        Assert.Equal(6000, model.Free("N").RequireUnknown("N[old]").Value);
        Assert.Equal(0.5, model.WithBounds("rho", 0, 0.5).Unknowns[1].Upper);
        Assert.Equal(
            4,
            Model.Parse("group g = a, b\nX[g]' = 0\nX[g](0) = 1, 2").With("X[a](0)", 4).Simulate([1])["X[a]"][0]
        );
        Assert.Equal(2, model.With("I[child](0)", 2).Simulate([0])["I[child]"][0]);
    }

    [Fact]
    public void ValuesComeFromAMatrixAListOrAColumn()
    {
        var model = Model
            .Parse(Ages)
            .With(
                "contact",
                new double[,]
                {
                    { 1, 2 },
                    { 3, 4 },
                }
            )
            .With("N", new Int32DataFrameColumn("people", [50, 60]));
        var again = Model.Parse(model.Text);
        Assert.Equal((2, 3, 60), (again["contact[child,old]"], again["contact[old,child]"], again["N[old]"]));
        Refused(() => model.With("contact", new double[1, 4]), "2 rows and 2 columns");
        Refused(() => model.With("N", [1, 2, 3]), "2 members", "3 values");
    }

    [Theory]
    [InlineData("1,2\n3,4", null)]
    [InlineData(",old,child\nold,4,3\nchild,2,1\n", null)]
    [InlineData("\"child\" \"old\"\r\n\"child\" 1 2\r\n\"old\" 3 4\r\n", null)]
    [InlineData("1,2,\n3,4,", null)]
    [InlineData("V1;V2\n1;2,0\n3;4", null)]
    [InlineData("1,2,3\n4,5,6\n7,8,9", "are not those of age")]
    [InlineData("1,2\n3", "2 rows of 2 numbers")]
    [InlineData("1,2\n3,NA", "Row 2, column 2")]
    [InlineData("", "0 rows")]
    public void AMatrixFromAFileIsWrittenIntoTheText(string file, string refusal)
    {
        var folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "model.txt");
        File.WriteAllText(Path.Combine(folder.FullName, "m #1.csv"), file);
        File.WriteAllText(
            path,
            "group age = child, old\nknown M[age, age] = from \"m #1.csv\"  # kept\nX[age]' = sum(b in age, M[age, b])"
        );
        string text = null;
        var error = Record.Exception(() => text = Model.Read(path).Text);
        folder.Delete(recursive: true);

        if (refusal is null)
            Assert.Contains("M[age, age] = 1, 2,\n    3, 4  # kept", text ?? error.Message, StringComparison.Ordinal);
        else
            Assert.Contains(refusal, Assert.IsType<ModelException>(error).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void FramesHaveAColumnForEachGroup()
    {
        var model = Model.Parse(Ages);
        var fit = model.Fit(model.Synthesize(Times.Range(5, 60, 5)), starts: 1);
        Assert.Equal(["child", "old", null, null], fit.ToDataFrame()["age"].Cast<string>());
        Assert.Equal(["rho", "rho", "beta", "R0"], fit.ToDataFrame()["family"].Cast<string>());
        Assert.Equal(["rho[child]", "rho[old]"], fit.Profile("rho").Curves.Select(curve => curve.Name));
        Close.Relative(fit["rho[child]"] + fit["rho[old]"], fit.Profile("sum(a in age, rho[a])").Curves[0].Estimate);

        var frame = model.Simulate([1, 2]).ToLongFrame();
        Assert.Equal(["t", "name", "family", "age", "value"], frame.Columns.Select(column => column.Name));
        Assert.Equal([2.0, "I[child]", "I", "child"], frame.Rows[3].Take(4));
    }
}
