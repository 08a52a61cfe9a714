// The claims of D'Silva and Eisenberg, "Identifiability of linear compartmental models of infectious disease
// transmission", beside what the notebook computed. This file uses the notebook's variables.
using Epident;
using Microsoft.Data.Analysis;

var claims = new Claims();

// ---- Equal stages ----

const string AllModels = "for n = 1 to 4, counted either way";
long models = proofs.Rows.Count;

long ModelsWhere(string condition) => proofs.Filter(condition).Rows.Count;

string directions = proofs.Filter("`counted at` == 'infection'").Texts("list(`free directions`)")[0];
claims.Check(
  "Section 2: the original model is unidentifiable",
  "unidentifiable",
  $"free directions: {directions}",
  ModelsWhere("`free directions` > 0") == models,
  AllModels
);

// The two are equal in theory. The tolerance leaves room for the solver's error.
claims.Check(
  "Eq. 4–5: the rescaled model gives the same data",
  0,
  rescalingGap,
  tolerance: 1e-6,
  "With the rescaled S starting at delta, not at 1."
);

long identifiable = ModelsWhere("`rescaled solutions` == 1");
claims.Check(
  "Theorem 4.1: with equal stages the rescaled model is identifiable",
  "1 solution",
  $"{identifiable} of {models} models",
  identifiable == models,
  AllModels,
  $"It needs S(0) known, as the paper assumes. Otherwise k is {unanchored["k"].ToString().ToLowerInvariant()}."
);

long withGlobalCombinations = ModelsWhere("combinations global");
claims.Check(
  "Corollary 4.1: the combinations are identifiable",
  "global",
  $"{withGlobalCombinations} of {models} models",
  withGlobalCombinations == models,
  AllModels
);

// ---- The input-output equations ----

// Numerical derivatives with a step of half a day leave less than this, and a wrong term leaves a thousand times more.
const double RoomForDerivatives = 1e-4;

double WorstResidual(string equation, string version) =>
  residuals.Filter($"which == '{equation} equation' & version == '{version}'").Number("max(residual)");

void AsPrinted(string claim, string equation, string slip)
{
  double printed = WorstResidual(equation, "with the printed slip");
  double corrected = WorstResidual(equation, "as derived here");
  claims
    .Check(claim, 0, printed, RoomForDerivatives)
    .Otherwise(
      Cause.Misprint,
      FormattableString.Invariant($"{slip} Corrected, the residual is {corrected:0.0e0} of the peak.")
    );
}

claims.Check(
  "Eq. 12: the first input-output equation",
  0,
  WorstResidual("First", "as derived here"),
  RoomForDerivatives,
  "The residual is that of the numerical derivatives."
);
AsPrinted(
  "Eq. 32: the first equation for equal stages",
  "First",
  "The first coefficient and the binomial terms are misprinted."
);
AsPrinted("Eq. 22: the funeral equation behind the second one", "Second", "It drops gamma_F.");

// ---- Unequal stages ----

// Eq. 36 gives each solution as (gamma0, gamma1, gamma2, beta1, beta2), in terms of the first.
double[][] PrintedSolutions(double g0, double g1, double g2, double b1, double b2)
{
  double swapped = (-b1 * g1 + b2 * g1 + b1 * g2) / g2;
  double cycled = (-g0 * g0 * b1 + g0 * g1 * b2 + g0 * g2 * b1) / (g1 * g2);
  return
  [
    [g0, g1, g2, b1, b2],
    [g0, g2, g1, b1, swapped],
    [g1, g0, g2, g0 * b1 / g1, b2],
    [g1, g2, g0, g0 * b1 / g1, cycled],
    [g2, g0, g1, g0 * b1 / g2, swapped],
    [g2, g1, g0, g0 * b1 / g2, cycled],
  ];
}

// Twins are exact, so only rounding may part them from a formula.
bool IsAmongOurs(double[] printed)
{
  string[] names = ["gamma0", "gamma[1]", "gamma[2]", "beta[1]", "beta[2]"];
  bool Matches(Twin twin) => names.Zip(printed).All(pair => Math.Abs(twin[pair.First] / pair.Second - 1) < 1e-12);
  return six.Append(six.Original).Any(Matches);
}

var own = six.Original;
var printedSolutions = PrintedSolutions(
  own["gamma0"],
  own["gamma[1]"],
  own["gamma[2]"],
  own["beta[1]"],
  own["beta[2]"]
);
claims.Check("Eq. 36: solutions for n = 2", 6, six.Count + 1);
claims.Check("Eq. 36: printed vectors among them", 6, printedSolutions.Count(IsAmongOurs));
claims.Check("Section 5.1: solutions for n = 3", 24, threeStages.Solutions ?? 0);

// How many different orders of the original rates there are among the twins that simulation confirms.
int OrdersFound(int stages)
{
  var twins = twinSets.At(stages);
  double[] RatesOf(Twin twin) => [.. Enumerable.Range(1, stages).Select(stage => twin[$"gamma[{stage}]"])];
  var confirmed = twins.Append(twins.Original).Where(twin => twin.Confirmed).Select(RatesOf);
  var orders = confirmed.Where(order => order.Order().SequenceEqual(RatesOf(twins.Original).Order()));
  return orders.DistinctBy(order => string.Join(" ", order)).Count();
}

foreach (int stages in conjecture.Filter("stages > 1").Numbers("stages"))
{
  var row = conjecture.Filter($"stages == {stages}");
  double factorial = row.Number("orders");
  double solutions = row.Number("solutions");
  int orders = OrdersFound(stages);
  bool holds = solutions == factorial && orders == factorial && row.Number("others global") == 1;
  claims.Check(
    $"Conjecture 5.1 for n = {stages}",
    $"{factorial} solutions",
    $"{solutions} solutions, {orders} orders",
    holds,
    "n! of each; k, delta, beta_F and beta1 global",
    stages > 3 ? "The paper conjectures this, and does not compute it." : ""
  );
}
