// The claims of Deva et al., "Interpretability of epidemiological models: the curse of non-identifiability", beside what
// the notebook computed. This file uses the notebook's variables.
using Epident;
using Microsoft.Data.Analysis;

var claims = new Claims();

// The paper states each of these in words.
Claims Stated(string claim, string computed, bool holds, string criterion) =>
  claims.Check(claim, "holds", computed, holds, criterion);

string Against(double first, double second) =>
  Frames.Of(("both", new[] { first, second })).Texts("list(both, ' against ')")[0];

// ---- Structure ----

string[] Unidentifiable(string form) =>
  verdicts.Filter($"model == '{form}' & verdict == 'unidentifiable'").Texts("name");

string[] lostEarly = Unidentifiable("original, early");
Stated(
    "The original model is structurally unidentifiable",
    $"{structures.At("original, full").Solutions} solutions",
    Unidentifiable("original, full").Length > 0,
    "some unknown is unidentifiable"
  )
  .Otherwise(Cause.Disproved, "With N known, it has only a twin.");
Stated(
  "Its early linear form is unidentifiable",
  string.Join(" ", lostEarly),
  lostEarly.Length > 0,
  "some unknown is unidentifiable"
);
Stated(
    "P_fatal and T_fatal cannot be told apart",
    structures.Filter("model == 'original, early' & name == 'P_fatal'").Texts("verdict")[0],
    lostEarly.Contains("P_fatal") || lostEarly.Contains("T_fatal"),
    "either is unidentifiable"
  )
  .Otherwise(Cause.Disproved, "Deaths and recoveries show both, even early.");

int? earlySolutions = structures.At("reparameterised, early").Solutions;
int? fullSolutions = structures.At("reparameterised, full").Solutions;
Stated(
  "The reparameterised model is identifiable",
  $"{earlySolutions} solution",
  earlySolutions == 1 && fullSolutions == 1,
  "one solution, early and full"
);

// ---- Forecasts ----

Claims ForecastsWorse(string name, string optimizer)
{
  double MeanError(string model) =>
    forecasts.Filter($"optimizer == '{optimizer}' & model == '{model}'").Number("mean(MAPE)");
  double before = MeanError("original");
  double after = MeanError("reparameterised");
  return Stated(
    $"Figure 1: the original model forecasts worse ({name})",
    Against(before, after),
    before > after,
    "a larger MAPE, averaged over the horizons"
  );
}

// Much of this error is the search's own, and a quick run has three searches.
ForecastsWorse("Parzen", "Parzen").NeedsFullRun();
ForecastsWorse("LevenbergMarquardt", "Levenberg–Marquardt");

// ---- Profiles ----

bool HasShape(string model, string name, string shape) =>
  shapes.Filter($"model == '{model}' & name == '{name}'").Number(shape) == 1;

Claims HasNoSingleMinimum(string figure, string name)
{
  bool hasOne = HasShape("original", name, "one minimum");
  return Stated(
    $"Figure {figure}: the original profile of {name} has no single minimum",
    hasOne ? "it has one" : "it has none",
    !hasOne,
    "it is flat somewhere, or dips twice"
  );
}

HasNoSingleMinimum("4a", "P_fatal").Otherwise(Cause.Disproved, "P_fatal is structurally identifiable.");
HasNoSingleMinimum("4b", "beta");

// Strict convexity is the paper's own definition.
bool isConvex = HasShape("reparameterised", "beta", "strictly convex");
Stated(
    "The reparameterised beta is statistically identifiable",
    isConvex ? "convex" : "not convex",
    isConvex,
    "a strictly convex MAPE profile, from 0.1 to 0.6"
  )
  .Otherwise(
    Cause.UnpublishedSettings,
    "On our window it has one minimum, but levels off away from it. The paper does not print its window."
  );

// ---- Intervals ----

double WidthOfBeta(string likelihood, string model, string kind) =>
  intervals
    .Filter($"name == 'beta' & likelihood == '{likelihood}' & model == '{model}' & kind == '{kind}'")
    .Number("width");

// A tenth narrower is about the least that would show in the paper's figure.
Claims Narrows(string likelihood, string line)
{
  double before = WidthOfBeta(likelihood, "original", "MAPE profile");
  double after = WidthOfBeta(likelihood, "reparameterised", "MAPE profile");
  return Stated(
    $"Figure 4b: reparameterising narrows the profile interval of beta ({line})",
    Against(after, before),
    after < 0.9 * before,
    "at least 10% narrower"
  );
}

// "Nearly the same" is read generously, as widths within a factor of 1.5.
Claims Agrees(string likelihood, string line)
{
  double profile = WidthOfBeta(likelihood, "reparameterised", "MAPE profile");
  double hpdi = WidthOfBeta(likelihood, "reparameterised", "HPDI");
  bool agrees = Math.Max(profile, hpdi) < 1.5 * Math.Min(profile, hpdi);
  return Stated(
    $"Figure 4c: that interval and the HPDI nearly agree ({line})",
    Against(profile, hpdi),
    agrees,
    "widths within a factor of 1.5"
  );
}

const string LineTooHigh =
  "The growth likelihood cannot see the level of deaths, so its line is too high. The paper does not print the window and the noise behind its figure.";
Narrows("growth", "the paper's line").Otherwise(Cause.UnpublishedSettings, LineTooHigh);
Agrees("growth", "the paper's line").Otherwise(Cause.UnpublishedSettings, LineTooHigh);
Narrows("levels", "our line, on levels");
Agrees("levels", "our line, on levels")
  .Otherwise(Cause.Disproved, "The line is a quantile for all five parameters together, so its interval is the wider.");

double hpdiBefore = WidthOfBeta("growth", "original", "HPDI");
double hpdiAfter = WidthOfBeta("growth", "reparameterised", "HPDI");
Stated(
  "Figure 4d: reparameterising narrows the HPDI of beta",
  Against(hpdiAfter, hpdiBefore),
  hpdiAfter < hpdiBefore,
  "a smaller width"
);

// At 0.7, one parameter accounts for half the variance of the other.
var correlations =
  from first in original.Unknowns
  from second in original.Unknowns
  where string.CompareOrdinal(first.Name, second.Name) < 0
  select (Pair: $"{first.Name} and {second.Name}", Value: ofOriginal.Correlation(first.Name, second.Name));
var strongest = correlations.MaxBy(correlation => Math.Abs(correlation.Value));
Stated(
  "Figure 4e: the original parameters are correlated",
  FormattableString.Invariant($"{strongest.Value:F2} for {strongest.Pair}"),
  Math.Abs(strongest.Value) > 0.7,
  "some correlation is above 0.7 in size"
);

var widthsByLength = byLength.Filter("name == 'beta'");
Stated(
  "Figure 4f: more days narrow the interval of beta (our line, on levels)",
  widthsByLength.Texts("list(width)")[0],
  widthsByLength.Number("all(width < lag(width))") == 1,
  "each is narrower than the last"
);

// ---- The sampler ----

var asPrinted = sampled.At("original", "Gibbs, Table 2");
Stated(
    "Table 2's proposals sample the posterior",
    FormattableString.Invariant($"R-hat {asPrinted.Diagnostics["beta"].RHat:F1}"),
    asPrinted.Converged,
    "the chains converge"
  )
  .Otherwise(
    Cause.UnpublishedSettings,
    "On our window the steps are far wider than the ridge, so almost none is accepted. The paper gives no chain length."
  );
