using Epident.Tests.Data;
using static Epident.Tests.Data.PublishedFileTests;

namespace Epident.Tests.Estimation;

/// <summary>Real outbreaks, fitted from the files as they were published.</summary>
public class OutbreakPublishedFileTests
{
    private static string PathOf(string file) =>
        Path.Combine(Environment.GetEnvironmentVariable("EPIDENT_SHARED"), "data", "outbreaks", file);

    [NeedsPublishedFiles]
    [InlineData("influenza_sanfrancisco_1918.csv")]
    public void RatesThatRunOffTogetherGetNoAdviceFromThere(string file)
    {
        var report = Case.Model("runaway-rates")
            .Check(Observations.Read(PathOf(file), new() { From = "1" }), new() { Seconds = 120 });
        report.Warnings.Says("beta and gamma run off together");
        Assert.Equal(4.878, report["gamma"].Profile.Value.Low, 1e-3);
        Assert.NotEqual(Finding.Trustworthy, report.Finding);
        Assert.Null(report.Precision);
    }

    // Althaus (2014), "Estimating the reproduction number of Ebola virus (EBOV) during the 2014 outbreak in West Africa".
    // Control sets in with the first case in Guinea and Sierra Leone, and has no effect in Liberia.
    [NeedsPublishedFiles]
    [InlineData("ebola_westafrica_2014_althaus.csv")]
    public void ThreeCountriesInOneFitEachHaveTheirOwnFirstDay(string file)
    {
        var model = Model.Parse(
            """
            group country = Guinea, SierraLeone, Liberia
            known sigma = 1/5.3
            known gamma = 1/5.61
            param beta[country] = 0.3 in [0.1, 1]
            param k[country] = 0.003 in [0, 0.1]
            param fatal[country] = 0.6 in [0, 1]
            param first[country] = 30, 170, 170 in [0, 220]
            known k[Liberia] = 0
            let force[country] = beta[country]*exp(-k[country]*(t - first[country]))*I[country]/1e6
            at first[country]: -> I[country] : 1
            at first[country]: -> C[country] : 1
            S[country] -> E[country] : force[country]*S[country]
            E[country] -> I[country] : sigma*E[country]
            I[country] -> D[country] : gamma*I[country]
            C[country]' = sigma*E[country]
            S[country](0) = 1e6 - 1
            E[country](0) = 0
            I[country](0) = 0
            C[country](0) = 0
            D[country](0) = 0
            observe cases[country] = C[country] ~ poisson
            observe deaths[country] = fatal[country]*D[country] ~ poisson
            derive R0[country] = beta[country]/gamma
            """
        );
        var countries = model.Groups["country"];
        var columns = countries.SelectMany(name =>
            new[] { ($"cases[{name}]", $"{name}_Cases"), ($"deaths[{name}]", $"{name}_Death") }
        );
        var data = model.ReadData(PathOf(file), new() { Columns = [.. columns], Origin = "2013-11-01" });
        var free = model.Fit(data);

        // The paper estimates two of the first days, and takes Guinea's to be 2 December 2013.
        var asInPaper = model.With("first[Guinea]", 31).Fix("first[Guinea]").Fit(data);
        foreach (var (country, published) in countries.Zip([1.51, 2.53, 1.59]))
        {
            Assert.Equal(published, asInPaper[$"R0[{country}]"], 0.005);
            var own = Observations.From(
                data.Times,
                [($"cases[{country}]", data[$"cases[{country}]"]), ($"deaths[{country}]", data[$"deaths[{country}]"])]
            );
            var alone = model.Fit(own.WithOrigin(0));
            Close.Relative(alone[$"R0[{country}]"], free[$"R0[{country}]"], 1e-4);
            Assert.Equal(alone[$"first[{country}]"], free[$"first[{country}]"], 0.05);
        }
    }

    [NeedsPublishedFiles]
    [InlineData("covid_mexico_2020_deaths.csv")]
    public void ACurveFollowsMexicosDeaths(string file)
    {
        var model = Model.Parse(
            """
            known N = 128e6
            curve beta = 0.3 in [0.05, 1.5] at 50, 80, 110, 150, 200, 250, 300 linear
            param I0 = 1 in [0, 1000]
            param k = 10
            S -> E : beta*S*I/N
            E -> I : E/4
            I -> H : I/5
            H -> D : H/12
            S(0) = N
            E(0) = 0
            I(0) = I0
            H(0) = 0
            D(0) = 0
            observe daily_deaths = 0.007*increase(D) ~ negbin(k)
            infected E, I
            """
        );
        var fit = model.Fit(Observations.Read(PathOf(file)), starts: 8);
        // SciPy's BFGS on odeint gives these. The first knot trades off against I0, and BFGS stops sooner along that valley.
        Assert.Equal(-1816.3664, fit.LogLikelihood, 1e-3);
        Assert.Equal(4.658, fit["k"], 1e-2);
        foreach (
            var (knot, value) in new[] { (110, 0.2771), (150, 0.2018), (200, 0.2019), (250, 0.2172), (300, 0.2516) }
        )
            Assert.Equal(value, fit[$"beta[{knot}]"], 2e-4);
    }
}
