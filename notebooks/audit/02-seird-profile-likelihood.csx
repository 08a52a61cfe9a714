// Compares notebook 02 with the vignette "Analysing the identifiability of the SEIRD model" of the R package comomodels.
// It reads the notebook's results, and gives it `byTolerance`, `accurate` and `claims`.
using Epident;
using Microsoft.Data.Analysis;

// ---- The log-likelihood as the vignette reports it: without the constant, which is the sum of ln y! over the counts.

const double PublishedLogLikelihood = 16362.9495;

double LogFactorial(double count) => Enumerable.Range(1, (int)count).Sum(k => Math.Log(k));

double constant = london["cases"].Concat(london["deaths"]).Sum(LogFactorial);
double accurate = truth.LogLikelihood(london) + constant;
double optimum = fit.LogLikelihood + constant;

// ---- A simple solver with an absolute tolerance. Its state is S, E, I and D, at the vignette's best fit.

double[] Slopes(double[] state)
{
  double infections = truth["beta"] * state[0] * state[2];
  double onsets = truth["kappa"] * state[1];
  double recoveries = truth["gamma"] * state[2];
  double deaths = truth["mu"] * state[2];
  return [-infections, infections - onsets, onsets - recoveries - deaths, deaths];
}

double[] Moved(double[] state, double[] slopes, double step) => [.. state.Zip(slopes, (x, slope) => x + step * slope)];

// Heun's step. Where it differs from Euler's by more than the tolerance, two half steps are taken instead.
double[] Advance(double[] state, double step, double tolerance)
{
  double[] first = Slopes(state);
  double[] euler = Moved(state, first, step);
  double[] heun = Moved(Moved(state, first, step / 2), Slopes(euler), step / 2);
  if (euler.Zip(heun, (a, b) => Math.Abs(a - b)).Max() <= tolerance)
    return heun;
  double[] halfway = Advance(state, step / 2, tolerance);
  return Advance(halfway, step / 2, tolerance);
}

double PoissonTerm(double count, double mean) => count * Math.Log(mean) - mean;

double SimpleLogLikelihood(double tolerance)
{
  double sum = 0;
  double[] state = [0.99799985, 1e-7, 5e-8, 0];
  for (int day = 0; day < london.Times.Count; day++)
  {
    double[] next = Advance(state, 1, tolerance);
    sum += PoissonTerm(london["cases"][day], truth["N"] * (state[0] - next[0]));
    sum += PoissonTerm(london["deaths"][day], truth["N"] * (next[3] - state[3]));
    state = next;
  }

  return sum;
}

double[] tolerances = [1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13];
var byTolerance = Frames
  .Of(("tolerance", tolerances), ("simple", tolerances.Select(SimpleLogLikelihood)))
  .Mutate(("accurate", accurate), ("vignette", PublishedLogLikelihood));

// ---- The data and the best fit.

var claims = new Claims();

string firstDay = london.Dates[0].ToString("yyyy-MM-dd");
claims
  .Check("The data start on 20 January", "2020-01-20", firstDay, firstDay == "2020-01-20", "same day")
  .Otherwise(Cause.Misprint, "The vignette's code takes the 41 days up to 22 March.");

claims.Check("R0 at the vignette's best fit", 3.626846, truth["R0"], 1e-6);

claims
  .Check("Log-likelihood at its best fit", PublishedLogLikelihood, accurate, 0.001)
  .Otherwise(Cause.NumericalError, "Its solver's absolute tolerance exceeds the initial values.");

claims
  .Check(
    "That fit is the maximum likelihood",
    "the highest",
    $"{optimum:F4} is higher",
    optimum - accurate <= 0.005,
    "± 0.005"
  )
  .Otherwise(
    Cause.NumericalError,
    $"With an accurate solver, the optimum is {optimum - accurate:F1} units higher and has R0 = {fit["R0"]:F2}."
  );

// ---- The hundred searches. A search that a better one can carry on to the best fit was at no local optimum.

int finished = fit.Optima[0].Searches;
claims
  .Check(
    "The searches are stuck at local optima",
    "some are",
    $"{finished} of {starts.Count} go on to the best fit",
    finished < 0.9 * starts.Count,
    "a tenth end elsewhere"
  )
  .Otherwise(Cause.Disproved, "They stopped early on a nearly flat ridge.");

// The spread of the best 20 fits turns on the random starts, which the vignette does not print. So we judge the median
// of nine sets of starts, of which the notebook draws the first.
DataFrame PeakSpreads(int seed)
{
  var ownStarts = seird.RandomValues(100, low: 0, high: 1, seed);
  var searches = seird.FitFrom(london, ownStarts, optimizer: Optimizer.NelderMead, smallestGain: 1.6).Searches;
  return Solve(searches.ToDataFrame("search").Filter("loss <= quantile(loss, 0.2)"), lastDay: 205)
    .Summarize(by: ["series", "search"], "height = max(value)")
    .Summarize(by: "series", "spread = max(height) - min(height)");
}

var spreads = PeakSpreads(1).BindRows([.. Enumerable.Range(2, 8).Select(PeakSpreads)]);
foreach (string series in new[] { "cases", "deaths" })
{
  var own = spreads.Filter($"series == '{series}'");
  double spread = own.Number("median(spread)");
  string range = own.Texts("interval(min(spread), max(spread))")[0];
  claims
    .Check(
      $"Peak {series} of the best 20 fits differ",
      "by over 100,000",
      $"by {spread:F0}",
      spread > 100_000,
      "the median of nine sets of starts is over 100,000",
      $"The spread depends on where the searches start and stop: the nine span {range}. "
        + $"The peak's profile interval is {peak[$"peak({series})"].Interval}."
    )
    .Otherwise(Cause.UnpublishedSettings, "The vignette's random starts are not printed.");
}

// ---- The profiles. The vignette judges them in words, so each bar below is our reading of its words.

bool AllBounded(ProfileResult result) => result.Curves.All(curve => curve.Shape == ProfileShape.Bounded);

string Margin(ProfileCurve curve) => $"{50 * curve.Interval.Width / curve.Estimate:G2}%";

string Margins(ProfileResult result) => "± " + string.Join(" / ", result.Curves.Select(Margin));

var allowedR0 = profiles["R0"].Interval;
claims
  .Check(
    "Early data leave R0 uncertain",
    "notably",
    $"{allowedR0}",
    allowedR0.High > 2 * allowedR0.Low,
    "the interval spans a factor of 2"
  )
  .Otherwise(Cause.Disproved);

double leastNarrowing = two.Summarize(by: "name", "ratio = first(width)/last(width)").Number("min(ratio)");
claims
  .Check(
    "Two unknowns are identified weakly by 41 days, and well by 150",
    "weak, then good",
    $"{Margins(two.At(41))}, then {Margins(two.At(150))}",
    AllBounded(two.At(150)) && leastNarrowing > 10,
    "intervals ten times narrower"
  )
  .Otherwise(Cause.OneDataSet);

double steeper = slices
  .Summarize(by: ["name", "curve"], "highest = max(rise)")
  .PivotWider(names: "curve", values: "highest")
  .Number("min(slice/profile)");
claims
  .Check(
    "Slices are sharper than profiles",
    "sharper",
    $"{steeper:F0} times the rise, or more",
    steeper > 2,
    "over twice the rise on the grid"
  )
  .Otherwise(Cause.Disproved);

var bounded = zoomed.Curves.Where(curve => curve.Shape == ProfileShape.Bounded).Select(curve => curve.Name);
claims
  .Check(
    "Of four unknowns, a whole wave identifies only gamma",
    "only gamma",
    Margins(zoomed),
    bounded.SequenceEqual(["gamma"]),
    "bounded at 95%"
  )
  .Otherwise(Cause.Disproved, "The vignette judges by eye, with no threshold.");

// On the days of the notebook's surface, with the other two rates held as they are there.
double tradeOff = truth.Fix("beta", "mu").Fisher(Times.Range(1, 75)).Correlation("kappa", "gamma");
claims
  .Check("kappa and gamma trade off", "positive correlation", $"{tradeOff:F3}", tradeOff > 0.9, "above 0.9")
  .Otherwise(Cause.UnpublishedSettings, "The vignette does not say which data its contour uses.");

claims
  .Check(
    "With kappa fixed, a whole wave identifies the rest",
    "identified",
    Margins(three.At(150)),
    AllBounded(three.At(150)),
    "bounded at 95%"
  )
  .Otherwise(Cause.OneDataSet);

// ---- The noise. Poisson counts have a dispersion of 1, and a fit warns from 1.5.

claims
  .Check("London's counts are Poisson", "assumed", $"dispersion {fit.Dispersion:F1}", fit.Dispersion < 1.5, "below 1.5")
  .Otherwise(Cause.Disproved, $"The negative binomial lowers AIC by {fit.Aic - negbin.Aic:F0}.");
