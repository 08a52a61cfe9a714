// The claims of Chen et al., "Practical identifiability and parameter estimation of compartmental epidemiological
// models", beside what the notebook computed. This file uses the notebook's variables.
using Epident;
using Microsoft.Data.Analysis;

var claims = new Claims();

// ---- Structure ----

void HaveVerdict(string claim, string published, StructuralResult result, string verdict, string[] among)
{
  var verdicts = Frames.Of(("quantity", among)).LeftJoin(result.ToDataFrame());
  string computed = string.Join(" ", verdicts.Filter($"verdict == '{verdict}'").Texts("quantity"));
  claims.Check(claim, published, computed, computed == published, "the same list");
}

HaveVerdict(
  "SEIR: only locally identifiable",
  "sigma gamma S0 E0",
  seirVerdicts,
  "local",
  ["beta", "sigma", "gamma", "S0", "E0"]
);

// The table prints whole numbers.
claims.Check("Table II: the twin's S(0)", 28283, seirTwins[0]["S0"], tolerance: 0.5);
claims.Check("Table II: the twin's E(0)", 1783, seirTwins[0]["E0"], tolerance: 0.5);

// The paper shows a histogram. We call it a peak if a tenth of the fits lie within 1% of one value.
var peaks = bestOfTen.Summarize([], "truth = mean(abs(3*sigma - 1) < 0.01)", "twin = mean(abs(10*sigma - 1) < 0.01)");
claims.Check(
  "Figure 1: estimates of sigma have two peaks",
  "1/3 and 0.1",
  peaks.Texts("'{truth:0%} and {twin:0%}'")[0],
  peaks.Number("pmin(truth, twin)") >= 0.1,
  "at least 10% within 1% of each"
);

HaveVerdict(
  "EAIHRD: the rates that are unidentifiable",
  "a s h d r2 r3 c1 c2",
  fullVerdicts,
  "unidentifiable",
  ["a", "s", "h", "d", "r1", "r2", "r3", "c1", "c2"]
);

// The two are equal in theory. The tolerance leaves room for the solver's error over 900 days.
claims.Check(
  "Eq. 9: 4thA gives the same deaths as EAIHRD",
  0,
  deaths.Number("max(abs(reduced / full - 1))"),
  tolerance: 1e-5,
  reason: "The largest relative difference over 900 days."
);

HaveVerdict(
  "4thA: only locally identifiable",
  "F R2 C1 C2 A(0)",
  fourthVerdicts,
  "local",
  ["F", "R2", "R3", "r1", "C1", "C2", "alpha", "A(0)"]
);

foreach (var (name, published) in new[] { ("C1", 4.5918), ("C2", 203.1890), ("A(0)", 1.4665e-6) })
{
  claims.Check(
    $"Eq. 22: the twin's {name}",
    published,
    fourthTwins[0][name],
    relative: 0.003,
    reason: "The twin depends on R2 − r1 = 0.034, which the printed digits give to 0.3%."
  );
}

// ---- The figures, over many data sets ----

// "No fundamental difference" is read as intervals whose widths differ by less than a factor of 2.
var widths = byNoise.Summary().Filter("name == 'sigma'").Summarize([], "factor = max(width) / min(width)");
claims.Check(
  "The kind of bootstrap noise makes no fundamental difference",
  "holds",
  widths.Texts("'widths within a factor of {factor:0.0}'")[0],
  widths.Number("factor") < 2,
  "a factor of 2, on the data set shown"
);

// How far each trial's median forecast misses the observed series, thirty days after the data end.
double ForecastMiss(StudyCase one, Ensemble sets)
{
  double[] later = [one.Times[^1] + 30];
  string series = one.Model.Observables[0];
  return Math.Abs(sets.Predict(later).Median(series)[0] / one.Model.Simulate(later)[series][0] - 1);
}

var judged = trials.LeftJoin(many.Then(ForecastMiss).Mutate("miss = value"));

DataFrame TrialsOf(string design, int days, string noise = "0.05") =>
  judged.Filter($"design == '{design}' & days == {days} & `bootstrap noise` == {noise}");

// Each trial beside that of the same estimator on the same noise, in another design.
DataFrame Beside(DataFrame own, DataFrame other) =>
  own.LeftJoin(other.Select("estimator", "data set", "other_box = box", "other_error = error"));

// A figure tells a story about one data set. We take it to hold if, for each estimator named, it does in most data sets.
Claims Usually(string claim, DataFrame some, string estimators, string story, string criterion)
{
  var shares = some.Filter($"estimator in ({estimators})").Summarize("estimator", $"share = mean({story})");
  string computed = shares.Texts("list('{estimator} {share:0%}')")[0];
  return claims.Check(claim, "holds", computed, shares.Number("min(share)") > 0.5, $"in most data sets, {criterion}");
}

const string All = "'DO', 'MLE', 'MAP', 'MCMC'";
var beforePeak = TrialsOf("S(0) known", 20);
var afterPeak = TrialsOf("S(0) known", 30);
var tooLittleNoise = TrialsOf("S(0) known", 30, noise: "0.01");

// "Sharply" is read as half the width.
Usually(
    "Figure 2: DO improves sharply once the peak is seen",
    Beside(afterPeak, beforePeak),
    "'DO'",
    "box < other_box / 2",
    "the box halves"
  )
  .Otherwise(Cause.OneDataSet, "From 20 to 30 days it narrows only a little, as MLE's does.");

// The figures are box plots, so an estimator "misses" what lies outside its box.
Usually(
    "Figure 2: before the peak, MLE and MAP miss sigma",
    beforePeak,
    "'MLE', 'MAP'",
    "!in_box",
    "the truth is outside the box"
  )
  .Otherwise(Cause.OneDataSet, "A perfect box misses half the time.")
  .NeedsFullRun();

// "Very well" is read as within twice the data's own noise.
Usually("Figure 3: yet they forecast I very well", beforePeak, "'MLE', 'MAP'", "miss < 0.1", "within 10% a month later")
  .Otherwise(Cause.OneDataSet, "Before the peak, the data say little about the decline.")
  .NeedsFullRun();

// An estimator is "acceptable" if the paper's own interval covers the truth.
Usually("Figure 4: after the peak, all four are acceptable", afterPeak, All, "covers", "the 90% interval covers sigma");
Usually(
  "Figure 5: 1% bootstrap noise spoils MLE and MAP",
  tooLittleNoise,
  "'MLE', 'MAP'",
  "!covers",
  "the 90% interval misses sigma"
);
Usually("Figure 5: 1% bootstrap noise suits DO", tooLittleNoise, "'DO'", "covers", "the 90% interval covers sigma")
  .Otherwise(Cause.OneDataSet, "Less noise narrows the interval around the first fit, which is right only by luck.");

Usually(
    "Figure 6: knowing S(0) beats bounding it",
    Beside(afterPeak, TrialsOf("S(0) bounded", 30)),
    All,
    "error < other_error",
    "the median is nearer the truth"
  )
  .Otherwise(
    Cause.OneDataSet,
    "It is about as often the other way round. The bounded design also has tighter bounds on the rates."
  )
  .NeedsFullRun();

// "Reasonably" is read as within a quarter, which is a little less than one day's noise.
Usually(
  "Figure 8: all four forecast D reasonably",
  TrialsOf("A(0) bounded", 90),
  All,
  "miss < 0.25",
  "within 25% a month later"
);

Usually(
    "Figure 12: the point estimators miss F",
    judged.Filter("days == 90"),
    "'DO', 'MLE', 'MAP'",
    "!in_box",
    "the truth is outside the box"
  )
  .NeedsFullRun();
Usually(
    "Figure 12: MCMC finds F when A(0) is known",
    TrialsOf("A(0) known", 90),
    "'MCMC'",
    "in_box",
    "the truth is inside the box"
  )
  .Otherwise(Cause.OneDataSet, "The data say little about F, and its prior is centred on 0.375.");

// An estimator is as robust as its worst row in the notebook's table of coverage.
Claims MostRobust(string model, string rows, string reason)
{
  var worst = scores.Filter(rows).Summarize("estimator", "share = min(covered / sets)");
  bool holds =
    worst.Filter("estimator == 'MCMC'").Number("share") > worst.Filter("estimator != 'MCMC'").Number("max(share)");
  string computed = worst.Texts("list('{estimator} {share:0%}')")[0];
  return claims.Check(
    $"{model}: MCMC is the most robust estimator",
    "holds",
    computed,
    holds,
    "its lowest coverage in the table is the highest",
    reason
  );
}

MostRobust("SEIR", "days < 90", "DO and MLE fail only where the bootstrap adds less noise than the data have.");
MostRobust(
    "4thA",
    "days == 90",
    "MCMC's interval is mostly the prior's. DO and MLE cover by spanning most of the bounds."
  )
  .Otherwise(Cause.OneDataSet)
  .NeedsFullRun();

// ---- The Hessian ----

// A common factor would be a matter of units, so each is compared as a share of the first. Two printed values of two or three
// digits give their ratio to a few percent.
double[] printedEigenvalues = [2.82e21, 2.79e17, 8.38e14, 4.55e13, 1.82e6, 2.43e2, 30.11, 0.25, 0.11, 1.20e-3, 1.34e-5];
var eigenvalues = Frames
  .Of(("ours", spectrum.Eigenvalues), ("printed", printedEigenvalues))
  .Mutate("rank = row()", "agrees = abs((ours / first(ours)) / (printed / first(printed)) - 1) < 0.03");
const string NoUnits = "The paper gives neither its units nor its window.";
claims.Check(
  "4thA: eigenvalues 2–4, as shares of the first, that agree to 3%",
  3,
  eigenvalues.Number("sum(agrees & rank in (2, 3, 4))")
);
claims
  .Check("4thA: eigenvalues 5–11, likewise", 7, eigenvalues.Number("sum(agrees & rank >= 5)"))
  .Otherwise(Cause.UnpublishedSettings, $"{NoUnits} Ours agree with an 80-digit computation.");

// The states as fractions, over 20 days, come nearest to the paper's first figure. The tolerances are its printed digits.
var fractions = Model.Parse(
  """
  param beta = 0.45
  param sigma = 1/3
  param gamma = 0.1
  param S(0) = 8485/9039
  param E(0) = 500/9039
  S -> E : beta*S*I
  E -> I : sigma*E
  I -> : gamma*I
  I(0) = 50/9039
  observe I
  """
);
double gapWithKnownS = fractions.Fix("S(0)").Hessian(Times.Range(0, 20)).Eigengap;
double gapWithUnknownS = fractions.Hessian(Times.Range(0, 20)).Eigengap;
claims
  .Check("SEIR: the eigengap with S(0) known", 5.2, gapWithKnownS, tolerance: 0.05)
  .Differs(
    Cause.UnpublishedSettings,
    $"{NoUnits} Fractions and 20 days were chosen because they give this, so it is no reproduction."
  );
claims
  .Check("SEIR: the eigengap with S(0) unknown", 5.72, gapWithUnknownS, tolerance: 0.005)
  .Otherwise(Cause.UnpublishedSettings, "No setting that was tried gives both.");

// The library warns that the smallest eigenvalue may be zero, so the claim must hold without it too.
double gapWithoutSmallest = eigenvalues.Filter("rank < n()").Number("max(log(lag(ours) / ours))");

// "Much larger" is read as twice as large. Our SEIR gaps rest on a chosen setting, so the larger printed one stands in.
claims.Check(
  "4thA has a much larger eigengap than SEIR",
  "holds",
  FormattableString.Invariant($"{spectrum.Eigengap:F1} against the paper's 5.72"),
  Math.Min(spectrum.Eigengap, gapWithoutSmallest) > 2 * 5.72,
  "twice as large",
  FormattableString.Invariant(
    $"Both depend on the unknowns' units. Without the smallest eigenvalue, which the solver cannot resolve, ours is {gapWithoutSmallest:F1}."
  )
);
