// Compares notebook 01 with Saucedo and others (arXiv 2401.15076). It reads the notebook's tables, and gives it
// `differing` and `claims`.
using Epident;
using Microsoft.Data.Analysis;

var claims = new Claims();

int Count(DataFrame rows, string condition) => (int)rows.Filter(condition).Rows.Count;

string caseName = "'{data}, scenario {scenario}, {sampling}'";

// ---- Table 1: the structural verdicts on beta, gamma and alpha.

var printedTable1 = Frames.Parse(
  """
  observe, initial values, published
  I,       unknown,        global / local / local
  I,       known,          global / global / global
  C,       unknown,        local / local / local
  C,       known,          global / global / global
  """
);
var judged = table1
  .Filter("name in ('beta', 'gamma', 'alpha')")
  .Summarize(by: ["observe", "initial values"], "computed = list(verdict, ' / ')")
  .LeftJoin(printedTable1);
foreach (var row in judged.Rows)
{
  string published = (string)row["published"];
  string computed = (string)row["computed"];
  claims.Check(
    $"Table 1: {row["observe"]}, initial values {row["initial values"]}",
    published,
    computed,
    computed == published,
    "same verdicts on beta, gamma and alpha"
  );
}

// ---- The day on which prevalence peaks. The text gives whole days, so half a day is allowed.

var peaks = seir.Study()
  .Vary("scenario", scenarios)
  .Simulate(Times.Range(0, 120, 0.1))
  .Filter("series == 'I'")
  .Filter("value == max(value)", by: "scenario");
foreach (var (scenario, day) in new[] { (1, 109), (2, 25) })
{
  claims
    .Check($"Scenario {scenario}: day of the peak", day, peaks.Filter($"scenario == {scenario}").Number("t"), 0.5)
    .Otherwise(
      Cause.UnpublishedSettings,
      "The initial values are not printed. Those that reproduce the tables peak about a day earlier."
    );
}

// ---- Tables 5–16: why each row differs. A row is a case at one noise level, with an error for each rate.

string[] rowKey = [.. design, "noise"];

// Tables 17–28 repeat the study with the paper's other optimiser.
var otherOptimiser = printed.Filter("optimizer == 'fmincon'").Select([.. rowKey, "name", "other = published"]);

// Without noise the truth fits exactly, so any error there comes from the paper's solver.
var noiseFree = printed
  .Filter("optimizer == 'fminsearchbnd' & noise == 0")
  .Summarize(by: design, "rough = sum(published) > 0");

// Every printed row, to find those that stand in the paper twice.
var printedRows = printed
  .Filter("noise > 0")
  .Summarize(by: [.. rowKey, "table"], "digits = list('{published:0.00}')")
  .Select("digits", "twin = table", $"twin_case = {caseName}");

var compared = errors
  .LeftJoin(otherOptimiser)
  .Summarize(
    by: [.. rowKey, "table"],
    "agree = all(agrees)",
    "ours = list('{ARE:0.0}', ' / ')",
    "theirs = list('{published:0.0}', ' / ')",
    "others = list('{other:0.0}', ' / ')",
    "digits = list('{published:0.00}')",
    "heavy = sum(other > 2*published) == 1 | all(abs(ARE - published) < 3*`standard error`)",
    "flat = any(abs(other - published) > 0.1*published + 0.015)"
  )
  .LeftJoin(noiseFree);
var repeats = compared
  .LeftJoin(printedRows)
  .Filter($"twin_case != {caseName}")
  .Summarize(by: rowKey, "repeats = first(twin)");

// The first trace that a row shows names its kind. A quick run has three times the chance error in every row.
string noTrace = Notebook.Quick ? "unexplained in a quick run" : "unexplained";
var explained = compared
  .Filter("!agree")
  .LeftJoin(repeats)
  .Mutate(
    $"kind = ifelse(rough, 'rough loss', '{noTrace}')",
    "kind = ifelse(flat, 'flat valley', kind)",
    "kind = ifelse(heavy, 'heavy tail', kind)",
    "kind = ifelse(missing(repeats), kind, 'misprint')"
  );
var differing = explained.Select(
  "table",
  "sampling",
  "noise = '{noise:0%}'",
  "computed = ours",
  "published = theirs",
  "other optimiser = others",
  "why = ifelse(missing(repeats), kind, 'repeats Table {repeats}')"
);

// An independent program agrees on 111 rows. Six fewer allows for rows that chance moves across the margin.
int agreeing = Count(compared, "agree");
string kindsOfDifference = explained.Summarize(by: "kind", "rows = n()").Texts("list('{rows} {kind}')")[0];
claims
  .Check(
    "Tables 5–16: noisy ARE rows",
    "135 rows",
    $"{agreeing} agree",
    agreeing >= 105,
    "at least 105 within 10% + 0.015",
    $"The bar is ours: an independent program agrees on 111. The others: {kindsOfDifference}."
  )
  .Otherwise(Cause.NumericalError);

// ---- The two misprints, each by one of its numbers.

void CheckError(string claim, string where, string misprint)
{
  var row = errors.Filter($"data == 'incidence' & sampling == 'daily' & {where}");
  claims
    .Check(claim, row.Number("published"), row.Number("ARE"), tolerance: 0.015, relative: 0.1)
    .Otherwise(Cause.Misprint, misprint);
}

CheckError(
  "Table 12: incidence, scenario 4, ARE of gamma at 1% noise",
  "scenario == 4 & noise == 0.01 & name == 'gamma'",
  "Table 12 repeats Table 20."
);
CheckError(
  "Table 10: incidence, scenario 2, daily, ARE of beta at 30% noise",
  "scenario == 2 & noise == 0.3 & name == 'beta'",
  "This row repeats Table 9's."
);

// ---- Table 2: our verdicts, and those that the paper's own errors give under its own rule.

var byItsRule = Verdicts(errors.Mutate("ARE = published")).Select([.. design, "ruled = verdict"]);
var allVerdicts = verdicts.LeftJoin(byItsRule);
int sameVerdicts = Count(allVerdicts, "same");
int followItsErrors = Count(allVerdicts, "!same & verdict == ruled");
int inTable12 = Count(allVerdicts, "!same & data == 'incidence' & scenario == 4");
claims
  .Check("Table 2: Monte Carlo verdicts", "27 cases", $"{sameVerdicts} the same", sameVerdicts == 27, "all the same")
  .Otherwise(
    Cause.Misprint,
    $"{followItsErrors} follow the paper's errors and not its verdict, {inTable12} is the misprinted Table 12, "
      + "and the rest are close calls or rows that differ."
  );

string[] unruly = allVerdicts.Filter("ruled != paper_verdict").Texts(caseName);
claims
  .Check(
    "Tables 5–16: the verdicts follow from the printed errors",
    "27 cases",
    $"{27 - unruly.Length} do",
    unruly.Length == 0,
    "ARE ≤ noise at every level"
  )
  .Otherwise(Cause.Misprint, $"These break the paper's own rule: {string.Join("; ", unruly)}.");

// ---- The conclusions of its text.

var identified = verdicts.Summarize(by: "data", "rates = sum(count)");
var byKind = identified.PivotWider(names: "data", values: "rates");
claims
  .Check(
    "Incidence identifies most, and cumulative data least",
    "incidence > prevalence > cumulative",
    identified.Texts("list('{data} {rates}')")[0],
    Count(byKind, "incidence > prevalence & prevalence > cumulative") == 1,
    "count of identifiable rates"
  )
  .Otherwise(Cause.Disproved);

// Within a kind of data, a scenario and a noise level, the rows run from daily to monthly.
var rising = gains.Summarize(by: ["data", "scenario", "noise"], "rises = all(gain > lag(gain))");
var prevalenceGains = gains.Filter("data == 'prevalence' & noise == 0.1");
double fewest = prevalenceGains.Filter("points == 3").Number("gain");
double most = prevalenceGains.Filter("points == 365").Number("gain");
claims
  .Check(
    "Figures 7 and 8: the gain in loss falls as points are added",
    "falls",
    $"{fewest:F2} with 3 points, {most:F3} with 365",
    Count(rising, "!rises") == 0,
    "daily < weekly < monthly everywhere"
  )
  .Otherwise(Cause.Disproved);

var optimisers = byOptimiser
  .Select([.. design, "name", "optimiser", "ARE"])
  .PivotWider(names: "optimiser", values: "ARE")
  .Summarize(by: design, "agree = all(abs(derivatives - simplex) <= 0.1*simplex + 0.015)");
claims
  .Check(
    "Two optimisers give similar errors",
    "similar",
    $"{Count(optimisers, "agree")} of {optimisers.Rows.Count} cases agree",
    Count(optimisers, "!agree") == 0,
    "within 10% + 0.015"
  )
  .Otherwise(Cause.NumericalError, "In a flat valley, the answer is where the search gives up.");

// ---- Table 3: the verdicts of the correlation test.

int sameInTable3 = Count(fisher.LeftJoin(paper), "(strongest < 0.9) == paper_uncorrelated");
int closeCalls = Count(fisher, "abs(strongest - 0.9) < 0.01");
claims
  .Check(
    "Table 3: correlation verdicts",
    "27 cases",
    $"{sameInTable3} the same",
    sameInTable3 == 27,
    "all the same",
    $"With weights 1/g², which its noise implies. {closeCalls} cases lie within 0.01 of the threshold."
  )
  .Otherwise(Cause.UnpublishedSettings);

// ---- Table 4: the correlations and slopes of the four examples.

var printedTable4 = Frames.Parse(
  """
  data,       scenario, sampling, pair,        correlation, slope
  prevalence, 1,        daily,    beta_gamma,  -0.98,       -2.86
  prevalence, 1,        daily,    beta_alpha,  -0.66,       -0.22
  prevalence, 1,        daily,    alpha_gamma,  0.54,        6.12
  prevalence, 3,        weekly,   beta_gamma,  -0.87,       -1.17
  prevalence, 3,        weekly,   beta_alpha,   0.89,        0.15
  prevalence, 3,        weekly,   alpha_gamma, -0.57,       -1.27
  incidence,  1,        daily,    beta_gamma,  -0.84,       -9.77
  incidence,  1,        daily,    beta_alpha,  -0.14,       -0.20
  incidence,  1,        daily,    alpha_gamma,  0.64,        2.51
  cumulative, 1,        daily,    beta_gamma,  -0.97,       -1.83
  cumulative, 1,        daily,    beta_alpha,   0.92,        0.38
  cumulative, 1,        daily,    alpha_gamma, -0.81,        0.10
  """
);
var ourCorrelations = fisher.PivotLonger(["beta_gamma", "beta_alpha", "alpha_gamma"], names: "pair", values: "ours");
var ourSlopes = pairs.Mutate("pair = '{first}_{second}'").Summarize(by: [.. design, "pair"], "ours = slope(y, x)");

IEnumerable<DataFrameRow> Table4(DataFrame ours, string column, string allowed) =>
  printedTable4
    .LeftJoin(ours)
    .Mutate($"theirs = {column}", $"case = {caseName}")
    .Summarize(
      by: "case",
      "published = list('{theirs:0.00}', ' / ')",
      "computed = list('{ours:0.00}', ' / ')",
      $"same = all(abs(ours - theirs) <= {allowed})"
    )
    .Rows;

Claims CheckTable4(string what, DataFrameRow row, string criterion) =>
  claims.Check(
    $"Table 4: {what}, {row["case"]}",
    (string)row["published"],
    (string)row["computed"],
    (bool)row["same"],
    criterion
  );

// A correlation has no chance in it, so the margin is that of two printed decimals.
foreach (var row in Table4(ourCorrelations, "correlation", "0.015"))
  CheckTable4("correlations", row, "± 0.015").Otherwise(Cause.UnpublishedSettings);

// A slope is steered by a few wild estimates, so it gets twice the margin of an ARE, and needs all 10,000 of them.
foreach (var row in Table4(ourSlopes, "slope", "0.2*abs(theirs) + 0.05"))
{
  CheckTable4("slopes", row, "± (20% + 0.05)")
    .Otherwise(Cause.NumericalError, "A straight line through a curved cloud is steered by its farthest points.")
    .NeedsFullRun();
}

// ---- Tables 32–34: the share of estimates that pass the correlation test, at 30% noise.

var sharesAndErrors = shares.LeftJoin(compared.Filter("noise == 0.3").Select([.. design, "agree"]));
foreach (var (table, kind) in new[] { (32, "prevalence"), (33, "incidence"), (34, "cumulative") })
{
  var own = sharesAndErrors.Filter($"data == '{kind}'");
  string[] apart = own.Filter("!same").Texts("'scenario {scenario}, {sampling}: {share:0}% against {paper_share}%'");
  claims
    .Check(
      $"Table {table}: estimates that pass, {kind}",
      "9 cases",
      $"{Count(own, "same")} agree",
      apart.Length == 0,
      "each ± 5 points"
    )
    .Otherwise(
      Cause.NumericalError,
      $"In {string.Join("; ", apart)}. In {Count(own, "!same & !agree")} of these the paper's ARE differs too, "
        + "so it tested other estimates."
    );
}

var fastTotals = fisher.Filter("data == 'cumulative' & scenario in (2, 4)");
claims
  .Check(
    "Table 34: noise-free cumulative estimates pass in scenarios 2 and 4",
    "pass",
    fastTotals.Texts("list('{strongest:0.00}', ' / ')")[0],
    Count(fastTotals, "strongest >= 0.9") == 0,
    "the truth's strongest correlations are below 0.9"
  )
  .Otherwise(Cause.Misprint, "Without noise the estimates are the truth, which fails in the same table's last row.");
