namespace Epident.Tests.Structural;

/// <summary>Small models whose answers can be worked out by hand, and the limits.</summary>
public class AnalysisTests
{
    [Theory]
    // x = x(0)*exp(-a*t) shows a only if it starts above zero.
    [InlineData("x' = -a*x\nx(0) = 1\nobserve x", "a", "", "")]
    [InlineData("x' = -a*x\nx(0) = 0\nobserve x", "x(0)", "", "a")]
    [InlineData("known c = 0\nx' = -(a + c*b)*x\nobserve x", "a", "", "b")]
    [InlineData("known c\nx' = -(a + c*b)*x\nobserve x", "a + c*b", "", "a, b")]
    // Exactly zero, which floating point would miss.
    [InlineData("known c = 0.1 + 0.2 - 0.3\nx' = -(a + c*b)*x\nobserve x", "a", "", "b")]
    [InlineData("x' = -(a + b*t)*x\nobserve x", "a, b", "", "")]
    // The first coefficient that shows b is that of t^41.
    [InlineData("x' = a + b*t^40\nx(0) = 0\nobserve x", "a, b", "", "")]
    [InlineData("x' = a^2 + a*t^40\nx(0) = 0\nobserve x", "a", "", "")]
    [InlineData("x' = -a^2*x\nobserve x", "a^2, x(0)", "a, a^3", "")]
    [InlineData("x' = -log(2)/h*x\nobserve x", "h", "", "")]
    [InlineData("x' = -a*x\nC' = a*x\nobserve y = increase(C)", "a, x(0)", "", "C(0)")]
    [InlineData("x' = -a*x\nobserve y = x ~ negbin(k)", "a, k", "", "")]
    [InlineData("x' = -a*b*x\nderive R = sqrt(a*b)\nderive Q = log(a)\nobserve x", "R", "", "Q, a, sqrt(a) + b")]
    [InlineData("x' = 1\nx(0) = 0\nobserve y = a*b", "a*b, x(0)", "", "a")]
    public void JudgesSmallModels(string text, string global, string local, string unidentifiable)
    {
        var result = Model.Parse(text).Structural();
        Expect.Verdicts(result, global, local, unidentifiable);
        Assert.Null(result.NonRationalTerm);
    }

    [Fact]
    public void ALongChainFromEmptyCompartmentsIsFollowedToItsEnd()
    {
        string chain = string.Concat(
            Enumerable.Range(1, 25).Select(i => $"x{i - 1} -> x{i} : x{i - 1}\nx{i}(0) = 0\n")
        );
        Expect.Verdicts(Model.Parse($"x0(0) = a\n-> x0 : b\n{chain}observe x25").Structural(), "a, b");
    }

    [Fact]
    public void ListsEveryQuantityInOrder()
    {
        var result = Model
            .Parse("S -> I : beta*S*I\nI -> R : gamma*I\nI(0) = 1\nderive R0 = beta*S(0)/gamma\nobserve y = k*I")
            .Structural();
        Assert.Equal(["beta", "gamma", "k", "S(0)", "R(0)", "I(0)", "R0"], result.Verdicts.Keys);
        Assert.Equal(
            ["global", "global", "global", "global", "unidentifiable", "global", "global"],
            result.ToDataFrame()["verdict"].Cast<string>()
        );
        Assert.Equal(1, result.Solutions);
        Assert.Contains("R(0)", Assert.Single(result.Warnings));
    }

    [Fact]
    public void AParameterThatNeverReachesTheDataLeavesNoCount() =>
        Assert.Null(Model.Parse("x -> z : a*x\nz -> : b*z\nobserve x").Structural().Solutions);

    // Two curves of degrees 2 and 3 meet in six points.
    [Fact]
    public void CountsComplexSolutions() =>
        Assert.Equal(6, Model.Parse("x' = (a + b^2)*x\nz' = (b + a^3)*z\nobserve x\nobserve z").Structural().Solutions);

    [Fact]
    public void TheSeedChangesNoVerdict()
    {
        var results = Enumerable
            .Range(1, 6)
            .Select(seed => Expect.PaperModel("seiard").Structural(combinations: false, seed: seed))
            .ToList();
        Assert.All(results, result => Assert.Equal(2, result.Solutions));
        Assert.All(results, result => Assert.Equal(results[0].Verdicts, result.Verdicts));
    }

    [Theory]
    [InlineData(0, 2048, "local test")]
    [InlineData(0.2, 2048, "time")]
    [InlineData(300, 1, "memory")]
    public void WhenALimitIsReachedTheHardUnknownsStayUndecided(double seconds, int megabytes, string note)
    {
        // Known initial values leave only the search for a long equation, which needs both time and memory.
        var model = Expect.PaperModel("pharm").Add("x0(0) = 1");
        var result = model.Structural(seconds, megabytes);
        Assert.All(model.Unknowns, unknown => Assert.Equal(Verdict.AtLeastLocal, result.Verdicts[unknown.Name]));
        Assert.Equal((null, false), (result.Solutions, result.CombinationsComplete));
        Assert.Contains(note, Assert.Single(result.Warnings));
        Assert.Equal(seconds > 0, result.CountInWords.EndsWith($"ran out of {note}.", StringComparison.Ordinal));
        Assert.False(result.Cures().Complete);
    }

    [Fact]
    public void StopsWhenCancelled()
    {
        using var stop = new CancellationTokenSource(100);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Expect.PaperModel("pharm").Structural(300, control: new() { Cancellation = stop.Token })
        );
    }

    [Fact]
    public void AModelTooLargeForTheLocalTestIsRefused()
    {
        string chain = string.Concat(Enumerable.Range(1, 200).Select(i => $"x{i - 1} -> x{i} : k{i}*x{i - 1}\n"));
        Assert.Contains(
            "local test ran out of memory",
            Assert.Throws<InputException>(() => Model.Parse(chain + "observe x200").Structural(megabytes: 16)).Message
        );
    }

    [Theory]
    [InlineData("x' = -a*x", "a", "observes nothing")]
    [InlineData("x' = a/x\nx(0) = 0\nobserve x", "a", "divides by zero at t = 0")]
    [InlineData("x' = log(0)*a*x\nobserve x", "a", "A constant of the model")]
    [InlineData("x' = -alpha*x\nobserve x", "alhpa", "Did you mean 'alpha'")]
    [InlineData("x' = -a*x\nobserve x", "a*x", "'x'")]
    [InlineData("x' = -a*x\nobserve x", "a\nparam b", "one expression")]
    [InlineData("x' = -a*x\nobserve x", "", "one expression")]
    [InlineData("x' = -a*x\nobserve x", "a +", "column")]
    [InlineData("x' = -a*x\nx(0) = 0\nobserve x", "a/x(0)", "divides by zero")]
    public void NamesTheCauseOfBadInput(string text, string expression, string cause) =>
        Assert.Contains(
            cause,
            Assert.ThrowsAny<InputException>(() => Model.Parse(text).Structural()[expression]).Message
        );

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(double.NaN, 1)]
    [InlineData(1, 0)]
    public void RefusesImpossibleLimits(double seconds, int megabytes) =>
        Assert.Contains(
            "allowed",
            Assert.Throws<InputException>(() => Expect.PaperModel("seiard").Structural(seconds, megabytes)).Message
        );

    [Theory]
    [InlineData("S -> I : if(I < 50, b1, b2)*S*I\nI -> : g*I\nS(0) = 99\nI(0) = 1\nobserve I", "if(", "g, b1, b2", "")]
    // A power of something that starts at zero has no series.
    [InlineData("param p = 1.5\nx' = r*t^p\nobserve y = k*x", "t^p", "p, k*r", "r, k")]
    // The square of the root is x, which a random value for the root would not know.
    [InlineData("x' = -a*sqrt(x)*sqrt(x) - b*x\nx(0) = 2\nobserve x", "sqrt(x)", "a + b", "a, b")]
    // Three waves that cancel, by an identity among algebraic numbers.
    [InlineData("x' = a*(cos(t) + cos(t + 2*pi/3) + cos(t + 4*pi/3)) + b*t\nobserve x", "cos(t + 2*pi/3)", "b", "a")]
    // Nothing but the state that it hands on shows the first piece.
    [InlineData("x' = if(t < 5, -a*x, 0)\nx(0) = 1\nobserve y = if(t < 5, 0, x)", "if(", "a", "")]
    [InlineData("param s = 3\nparam u = 6\nx' = if(s < t < u, a, b)\nobserve x", "if(", "a, b", "")]
    public void TermsThatExactAlgebraCannotFollowGetALabelledNumericalTest(
        string text,
        string term,
        string identifiable,
        string unidentifiable
    )
    {
        var result = Model.Parse(text).Structural();
        Assert.StartsWith(term, result.NonRationalTerm);
        Assert.Contains("numerical local test", result.Warnings[0]);
        Assert.Equal((null, null), (result.Probability, result.Solutions));
        Assert.All(identifiable.Split(','), expression => Assert.Equal(Verdict.AtLeastLocal, result[expression]));
        Assert.All(unidentifiable.Split(',', StringSplitOptions.RemoveEmptyEntries), expression =>
            Assert.Equal(Verdict.Unidentifiable, result[expression])
        );
    }

    [Fact]
    public void ATermThatCannotReachTheDataLeavesTheAnswerExact() =>
        Expect.Verdicts(Model.Parse("x' = -a*x\nz' = exp(b*x)\nobserve x").Structural(), "a", "", "b");
}
