namespace Epident.Tests.Structural;

/// <summary>D'Silva and Eisenberg, Identifiability of linear compartmental models of infectious disease transmission.</summary>
public class EbolaTests
{
    [Fact]
    public void TwoStagesLeaveTwoDirectionsFree()
    {
        var result = Expect.PaperModel("ebola").Structural(combinations: false);
        Assert.Equal((14, 16), (result.Rank, result.Model.Unknowns.Count));
        Expect.Verdicts(
            result,
            "k*N, delta1*delta2, N*beta1, N*betaF, gammaF",
            "delta1*N*beta2, gamma1, gamma2",
            "k, N, delta1, delta2, beta1, beta2, betaF"
        );
    }

    [Fact]
    public void EqualStagesGiveTheCombinationsOfCorollary41()
    {
        var result = Model
            .Parse(Expect.PaperModel("ebola").Text.Replace("gamma1", "gamma").Replace("gamma2", "gamma"))
            .Structural();
        Assert.True(result.CombinationsComplete);
        Assert.Equal(
            ["beta1*N", "beta2*delta1*N", "betaF*N", "delta1*delta2", "gamma", "gammaF", "k*N"],
            result
                .Combinations.Select(combination => combination.Expression)
                .Where(expression => !expression.Contains("(0)"))
                .Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Theorem41NeedsTheInitialSusceptibles(int stages)
    {
        Assert.Equal(1, Rescaled(stages, _ => "gamma", "S(0) = 1").Structural(combinations: false).Solutions);
        Expect.Verdicts(
            Rescaled(stages, _ => "gamma", "").Structural(combinations: false),
            "delta, gamma, gammaF",
            "",
            "k, beta1, betaF"
        );
    }

    [Theory]
    [InlineData(2, false, 6)]
    [InlineData(3, false, 24)]
    [InlineData(3, true, 6)]
    [InlineData(4, true, 24)]
    public void EachOrderOfTheStagesIsOneSolution(int stages, bool latencyKnown, int orders)
    {
        var model = Rescaled(stages, i => $"gamma{i}", "S(0) = 1", latencyKnown);
        model = model.With(
            model.Unknowns.Select((unknown, i) => KeyValuePair.Create(unknown.Name, (20 + 3 * i) / 100.0))
        );
        var result = model.Structural(300, combinations: false);
        Assert.Equal(orders, result.Solutions);
        Expect.Verdicts(result, "k, delta, betaF, gammaF");

        var twins = result.Twins();
        string[] rates =
        [
            .. Enumerable.Range(latencyKnown ? 1 : 0, latencyKnown ? stages : stages + 1).Select(i => $"gamma{i}"),
        ];
        Assert.True(twins.Complete);
        Assert.Equal(
            orders,
            twins.Append(twins.Original).DistinctBy(twin => string.Join(' ', rates.Select(rate => twin[rate]))).Count()
        );
        Assert.All(twins, twin =>
            Assert.Equal(rates.Select(rate => model[rate]).Order(), rates.Select(rate => twin[rate]).Order())
        );
        Assert.All(twins, twin => Assert.True(twin.Confirmed));
        Expect.SameData(model, twins[^1], 50);
    }

    /// <summary>The paper's Eq. 5.</summary>
    private static Model Rescaled(int stages, Func<int, string> rate, string start, bool latencyKnown = true)
    {
        var each = Enumerable.Range(1, stages).ToList();
        return Model.Parse(
            $"""
            {(latencyKnown ? "known" : "param")} gamma0 = 0.11
            let force = {string.Join(" + ", each.Select(i => $"beta{i}*I{i}"))} + betaF*F
            S -> E : force*S/delta
            E -> I1 : gamma0*E
            {string.Join('\n', each.Select(i => $"I{i} -> {(i < stages ? $"I{i + 1}" : "F")} : {rate(i)}*I{i}"))}
            F -> : gammaF*F
            {start}
            observe cases = k*force*S/delta^2
            observe deaths = k*{rate(stages)}*I{stages}
            """
        );
    }
}
