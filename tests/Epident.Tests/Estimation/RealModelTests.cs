using Epident.Estimation;
using Epident.Models;
using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Estimation;

/// <summary>Data for groups and inputs, binomial noise, and every method on a model that has them all.</summary>
public class RealModelTests
{
    private static readonly Model Regions = Model.Parse(
        """
        group region = north, south
        input mobility[region]
        param rate = 2
        C[region]' = rate*mobility[region]
        C[region](0) = 0
        observe cases[region] = increase(C[region]) ~ poisson
        """
    );

    private static readonly Model Survey = Model.Parse(
        "input tested\nparam k = 0.1\nS -> : k*S\nS(0) = 1\nobserve positive = tested*(1 - S) ~ binomial(tested)"
    );

    [Fact]
    public void AColumnDeclaredAsAnInputGivesTheKnownAnswer()
    {
        var fit = Case.Model("column-fitted-as-constant")
            .Add("input mobility")
            .Fit(Case.Data("column-fitted-as-constant"));
        var interval = fit.Profile("beta")["beta"].Interval;
        Assert.Equal(0.380345, fit["beta"], 1e-6);
        Assert.Equal(9.8531, fit["I0"], 1e-4);
        Assert.Equal(0.379711, interval.Low, 1e-6);
        Assert.Equal(0.380978, interval.High, 1e-6);
        Assert.Empty(fit.Warnings);
    }

    // The Poisson estimate is the total count over the total exposure.
    [Theory]
    [InlineData("t,region,cases,mobility¶1,north,3,1¶1,South,5,2¶2,north,4,1¶2,south,9,3", 21 / 7.0)]
    [InlineData("t,cases[north],cases[south],mobility[north],mobility[south]¶1,3,5,1,2¶2,4,9,1,3", 21 / 7.0)]
    [InlineData(
        "t,region,cases,mobility¶7,north,30,1¶14,north,20,1¶21,north,25,1¶2,south,5,2¶4,south,6,2¶6,south,9,1",
        95 / 31.0
    )]
    [InlineData(
        "date,region,cases,mobility¶2020-03-07,north,30,1¶2020-03-14,north,20,1¶2020-03-06,south,5,2¶2020-03-07,south,6,2",
        61 / 18.0
    )]
    public void MembersComeFromColumnsOrRowsAndKeepTheirOwnTimes(string file, double rate)
    {
        var fit = Regions.Fit(ReadFor(Regions, file), starts: 1);
        Close.Relative(rate, fit["rate"], 1e-5);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void ALongTableMayAlsoBeReadByItsSeriesColumn()
    {
        var data = Read(
            "t,region,cases,mobility¶1,north,3,1¶1,south,5,2¶2,north,4,1¶2,south,9,3",
            new() { SeriesColumn = "region" }
        );
        Close.Relative(3, Regions.Fit(data, starts: 1)["rate"], 1e-5);
    }

    [Fact]
    public void AnInputForAllIsNeverAddedUpOrDifferenced()
    {
        var model = Model.Parse(
            "group age = a, b\ninput u\nC[age]' = rate*u\nC[age](0) = 0\nobserve y[age] = increase(C[age]) ~ poisson"
        );
        var data = ReadFor(
            model,
            "t,age,y,u¶0,a,0,2¶0,b,0,2¶1,a,4,2¶1,b,6,¶2,a,9,3¶2,b,16,3",
            new() { Cumulative = true }
        );
        Assert.Equal([2, 2, 3], data["u"]);
        Close.Relative(25 / 10.0, model.Fit(data, starts: 1)["rate"], 1e-5);
        Refused(() => ReadFor(model, "t,age,y,u¶1,a,4,2¶1,b,6,5"), "row 3", "differs from that in row 2");
        Refused(
            () => model.Fit(Read("t,y[a],u¶0,0,0¶1,4,2¶2,9,3", new() { Cumulative = true })),
            "was read as a count",
            "ReadData"
        );
    }

    [Theory]
    [InlineData(
        "t,region,cases,mobility¶1,north,3,1¶2,north,4,¶3,north,4,1",
        "row 3",
        "'mobility[north]' at t = 2 is missing"
    )]
    [InlineData("t,region,cases,mobility¶1,north,3,1¶1,suoth,4,1", "row 3", "'suoth'", "Did you mean 'south'")]
    [InlineData(
        "t,cases[north],cases[east],mobility[north]¶1,3,1,1¶2,4,1,1",
        "'east'",
        "not in the model's group region"
    )]
    [InlineData("t,region,cases¶1,north,3¶2,north,4", "no series for the input 'mobility[north]'", "--inputs")]
    public void DataThatDoNotFitTheModelAreRefused(string file, params string[] words) =>
        Refused(() => Regions.Fit(ReadFor(Regions, file)), words);

    [Fact]
    public void AForecastSaysWhereItsInputsEndAndUsesThoseThatGoOn()
    {
        var model = Model.Parse("input u\nC' = rate*u\nC(0) = 0\nobserve y = increase(C) ~ poisson");
        var data = Read("t,y,u¶1,10,1¶2,20,2¶3,,5");
        var held = model.Fit(data.Until(2), starts: 1).Profile("y(3)");
        Close.Relative(20, held["y(3)"].Estimate, 1e-5);
        held.Warnings.Says("keeps its last: u = 2");

        var planned = model.WithInputs(data).Fit(data.Until(2), starts: 1);
        Close.Relative(50, planned.Profile("y(3)")["y(3)"].Estimate, 1e-5);
        planned.Bootstrap(20).Predict([3, 4]).Warnings.Says("Beyond t = 3");
    }

    // SciPy's binom.logpmf and binom.ppf.
    [Fact]
    public void TheBinomialAgreesWithSciPy()
    {
        var model = Model.Parse("input n\ninput p\nX' = 0\nX(0) = 1\nobserve y = X*n*p ~ binomial(n)");
        Close.Relative(
            -14.298773695304682,
            model.LogLikelihood(Read("t,y,n,p¶1,0,10,0.1¶2,7,50,0.2¶3,40,40,0.9¶4,3000,100000,0.031¶5,0,0,0.5¶6,,,")),
            1e-11
        );
        Assert.Equal(
            [48, 73],
            new[] { 0.025, 0.975 }.Select(share => NoiseBands.Quantile(NoiseKind.Binomial, 60, 200, share))
        );
    }

    [Theory]
    [InlineData(12)]
    [InlineData(1_000_000)]
    public void BinomialDrawsHaveTheirMeanAndVariance(int trials)
    {
        var model = Model.Parse($"X' = 0\nX(0) = 0.3\nobserve y = {trials}*X ~ binomial({trials})");
        var draws = model.Synthesize(Times.Range(1, 20_000))["y"];
        double variance = trials * 0.3 * 0.7;
        Assert.Equal(0.3 * trials, draws.Average(), 4 * Math.Sqrt(variance / draws.Count));
        Close.Relative(
            variance,
            MathNet.Numerics.Statistics.Statistics.Variance(draws),
            4 * Math.Sqrt(2.0 / draws.Count)
        );
    }

    [Fact]
    public void OneSurveyGivesItsShareAndItsBinomialError()
    {
        var fit = Survey.Fit(Read("t,positive,tested¶10,60,200"), starts: 1);
        Close.Relative(-Math.Log(0.7) / 10, fit["k"], 1e-5);
        Close.Relative(Math.Sqrt(0.3 * 0.7 / 200) / 7, fit.Model.Fisher([10]).StandardErrors["k"], 1e-4);
        Refused(
            () => Survey.Fit(Read("t,positive,tested¶10,201,200")),
            "'positive' at t = 10 is 201",
            "more positives than the 200 tested"
        );
    }

    [Theory]
    [InlineData("normal(1 + a*X)")]
    [InlineData("negbin(a*t*X)")]
    [InlineData("binomial(60*a*Y)")]
    public void ANoiseArgumentMayChangeWithTheStates(string noise)
    {
        var model = Model.Parse(
            $"param k = 0.1\nparam a = 0.5\nX -> : k*X\nY' = k\nX(0) = 50\nY(0) = 2\nobserve y = X ~ {noise}"
        );
        var data = Read("t,y¶1,47¶5,28¶10,20");
        using var job = new Job("", 1, null);
        double[] sums = PointSums.At(
            new FitProblem(model, data, Loss.Likelihood, Curvature.ForSearch),
            [0.1, 0.5],
            job
        );
        foreach (var (index, unknown) in model.Unknowns.Index())
        {
            double At(double shift) => model.With(unknown.Name, unknown.Value.Value + shift).LogLikelihood(data);
            Close.Relative((At(-1e-5) - At(1e-5)) / 2e-5, sums[1 + index], 1e-4, unknown.Name);
        }

        Assert.Equal(3, model.Synthesize(data.Times)["y"].Count(double.IsFinite));
    }

    [Fact]
    public void EveryMethodServesAModelWithEverything()
    {
        var truth = Model.Parse(
            """
            group age = young, old
            known contact[age, age] = 6, 2, 2, 3
            input open = 1, 0.8, 1 at 20, 40, 60
            input tested = 500 at 0
            curve beta = 0.07, 0.05 in [0.01, 0.2] at 0, 60 linear
            param day = 25.5 in [10, 40]
            let force[age] = beta*open*sum(b in age, contact[age, b]*I[b])/1e5
            S[age] -> I[age] : force[age]*S[age]
            I[age] -> R : 0.2*I[age]
            C[age]' = force[age]*S[age]
            at day: S[old] -> V : 0.5*S[old]
            S[age](0) = 1e5
            I[age](0) = 10
            C[age](0) = 0
            R(0) = 0
            V(0) = 0
            observe cases[age] = 0.1*increase(C[age]) ~ poisson
            observe positive = tested*R/2e5 ~ binomial(tested)
            infected I
            """
        );
        var times = Times.Range(2, 60, 2);
        var fit = truth.Fit(truth.Synthesize(times), starts: 8);
        var profiles = fit.Profile("beta[0]", "day", "beta(30)", "Rt(30)");
        var errors = truth.Fisher(times).StandardErrors;

        // In this well-determined model each method must find the same spread.
        IReadOnlyList<double>[] spreads =
        [
            truth.MonteCarlo(times, replicates: 200)["beta[0]"],
            fit.Bootstrap(200, starts: 1)["beta[0]"],
            fit.Sample(1000)["beta[0]"],
        ];
        Assert.All(spreads, values =>
            Close.Relative(errors["beta[0]"], MathNet.Numerics.Statistics.Statistics.StandardDeviation(values), 0.2)
        );
        Close.Relative(errors["beta[0]"], profiles["beta[0]"].Interval.Width / 3.92, 0.1);
        Assert.Equal(25.5, fit["day"], 4 * errors["day"]);
        Close.Relative((fit["beta[0]"] + fit["beta[60]"]) / 2, profiles["beta(30)"].Estimate);
        Close.Relative(fit.Model.Simulate([30])["Rt"][0], profiles["Rt(30)"].Estimate);
        Close.Relative(
            profiles["Rt(30)"].Interval.Width,
            fit.Bootstrap(400, starts: 1).Predict([30])["Rt"][0].Width,
            0.2
        );
    }

    [Fact]
    public void TheCheckSaysOverWhichTimesACurveIsDetermined()
    {
        var model = Model.Parse(
            "curve b = 200, 100, 0.1, 50 in [0, 1000] at 0, 10, 20, 40 step\nC' = b\nC(0) = 0\nobserve y = increase(C) ~ poisson"
        );
        var report = model.Check(model.Synthesize(Times.Range(1, 30)), new() { FindingsOnly = true, Seconds = 60 });
        Assert.Contains(
            "The data determine b within ±25% only until t = 20.",
            report.Conclusion,
            StringComparison.Ordinal
        );
    }

    private static Observations ReadFor(Model model, string text, ReadOptions options = null)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(path, Bytes(text));
            return model.ReadData(path, options ?? new());
        }
        finally
        {
            File.Delete(path);
        }
    }
}
