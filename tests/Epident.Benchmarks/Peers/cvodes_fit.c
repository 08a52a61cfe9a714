// Levenberg–Marquardt fits on CVODES with analytic forward sensitivities.
// Build with -DSEIR, -DAGES, -DCONTACTS or -DROBERTSON. It reads times.txt and data.txt, writes estimates.txt, and prints µs a fit.
// Its arguments are the number of fits and, for fits that do not start at the truth, each start as a multiple of it.
// Fits from the truth use relative least squares. The others use ordinary ones: relative errors in the tail lead a poor start astray.
#include <cvodes/cvodes.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>
#include <time.h>
#include "cvodes_models.h"

enum { MOST_TIMES = 512 };
typedef struct { double loss, gradient[UNKNOWNS], matrix[UNKNOWNS][UNKNOWNS]; } Sums;
typedef double Curves[MOST_TIMES][SERIES][1 + UNKNOWNS];

static int count, from_truth;
static double times[MOST_TIMES], data[MOST_TIMES][SERIES], values[UNKNOWNS];
static void *solver;
static N_Vector state, *slopes;

static int on_rates(double t, N_Vector x, N_Vector out, void *unused) {
  rates(values, NV_DATA_S(x), NV_DATA_S(out));
  return 0;
}

static int on_slopes(int n, double t, N_Vector x, N_Vector dx, N_Vector *s, N_Vector *out, void *unused, N_Vector a, N_Vector b) {
  for (int k = 0; k < UNKNOWNS; k++) {
    double moves[UNKNOWNS] = {0};
    moves[k] = values[k];
    tangent(values, moves, NV_DATA_S(x), NV_DATA_S(s[k]), NV_DATA_S(out[k]));
  }
  return 0;
}

static void restart(void) {
  initial(NV_DATA_S(state));
  for (int k = 0; k < UNKNOWNS; k++) N_VConst(0, slopes[k]);
}

// BDF with Newton where the problem is stiff, and otherwise Adams with plain iteration, which is the faster there.
static void set_up(void) {
  SUNContext context;
  SUNContext_Create(NULL, &context);
  state = N_VNew_Serial(STATES, context);
  slopes = N_VCloneVectorArray(UNKNOWNS, state);
  restart();
  solver = CVodeCreate(STIFF ? CV_BDF : CV_ADAMS, context);
  CVodeInit(solver, on_rates, 0, state);
  CVodeSStolerances(solver, 1e-8, ABSOLUTE_TOLERANCE);
  CVodeSetMaxNumSteps(solver, 100000);
  if (STIFF) {
    SUNMatrix jacobian = SUNDenseMatrix(STATES, STATES, context);
    CVodeSetLinearSolver(solver, SUNLinSol_Dense(state, jacobian, context), jacobian);
  } else {
    CVodeSetNonlinearSolver(solver, SUNNonlinSol_FixedPoint(state, 0, context));
  }
  CVodeSensInit(solver, UNKNOWNS, CV_SIMULTANEOUS, on_slopes, slopes);
  CVodeSensEEtolerances(solver);
  if (!STIFF) CVodeSetNonlinearSolverSensSim(solver, SUNNonlinSol_FixedPointSens(UNKNOWNS + 1, state, 0, context));
}

static int solve(const double *logs, Curves curves) {
  for (int k = 0; k < UNKNOWNS; k++) values[k] = exp(logs[k]);
  restart();
  CVodeReInit(solver, 0, state);
  CVodeSensReInit(solver, CV_SIMULTANEOUS, slopes);
  for (int row = 0; row < count; row++) {
    double reached;
    if (CVode(solver, times[row], state, &reached, CV_NORMAL) < 0) return 0;
    CVodeGetSens(solver, &reached, slopes);
    for (int j = 0; j < SERIES; j++) {
      curves[row][j][0] = NV_Ith_S(state, OBSERVED(j));
      for (int k = 0; k < UNKNOWNS; k++) curves[row][j][1 + k] = NV_Ith_S(slopes[k], OBSERVED(j));
    }
  }
  return 1;
}

static Sums sum(Curves curves) {
  Sums sums = {0};
  for (int row = 0; row < count; row++)
    for (int j = 0; j < SERIES; j++) {
      const double *curve = curves[row][j];
      double ratio = data[row][j] / curve[0];
      double residual = from_truth ? ratio - 1 : data[row][j] - curve[0];
      double pull = from_truth ? -ratio / curve[0] : -1;
      sums.loss += residual * residual;
      for (int a = 0; a < UNKNOWNS; a++) {
        sums.gradient[a] += residual * pull * curve[1 + a];
        for (int b = 0; b < UNKNOWNS; b++) sums.matrix[a][b] += pull * pull * curve[1 + a] * curve[1 + b];
      }
    }
  return sums;
}

// Returns the gain that the step promises.
static double plan(Sums at, double damping, double *step) {
  double promise = 0;
  for (int a = 0; a < UNKNOWNS; a++) at.matrix[a][a] *= 1 + damping, step[a] = -at.gradient[a];
  for (int a = 0; a < UNKNOWNS; a++)
    for (int b = 0; b < UNKNOWNS; b++) {
      double share = b == a ? 0 : at.matrix[b][a] / at.matrix[a][a];
      for (int c = 0; c < UNKNOWNS; c++) at.matrix[b][c] -= share * at.matrix[a][c];
      step[b] -= share * step[a];
    }
  for (int a = 0; a < UNKNOWNS; a++) step[a] /= at.matrix[a][a], promise -= step[a] * at.gradient[a];
  return promise;
}

static double longest(const double *values) {
  double most = 0;
  for (int k = 0; k < UNKNOWNS; k++) most = fmax(most, fabs(values[k]));
  return most;
}

// A trust region: no unknown moves by more than a factor of e, or a poor start would waste long solves on wild values.
static void confine(Sums at, double damping, double *step) {
  for (double ridge = 1e-6 * longest(at.gradient); longest(step) > 1; ridge *= 2) {
    for (int k = 0; k < UNKNOWNS; k++) at.matrix[k][k] += ridge;
    plan(at, damping, step);
  }
}

static void fit(Curves at_truth, double *logs) {
  static Curves curves;
  Sums best = sum(at_truth);
  double damping = 1e-6, step[UNKNOWNS], trial[UNKNOWNS];
  for (int round = 0; round < 200 && plan(best, damping, step) > 1e-8 * best.loss; round++) {
    confine(best, damping, step);
    for (int k = 0; k < UNKNOWNS; k++) trial[k] = logs[k] + step[k];
    Sums tried = solve(trial, curves) ? sum(curves) : (Sums){INFINITY};
    // After a failure, less damping than this would try nearly the same point again.
    damping = tried.loss < best.loss ? 0.1 * damping : fmax(10 * damping, 1e-2);
    if (tried.loss < best.loss) best = tried, memcpy(logs, trial, sizeof trial);
  }
}

int main(int argc, char **argv) {
  static Curves at_truth;
  FILE *schedule = fopen("times.txt", "r"), *sets = fopen("data.txt", "r"), *results = fopen("estimates.txt", "w");
  while (count < MOST_TIMES && fscanf(schedule, "%lf", times + count) == 1) count++;
  double truth[UNKNOWNS], logs[UNKNOWNS], spent = 0;
  for (int k = 0; k < UNKNOWNS; k++) truth[k] = log(TRUTH[k]);
  set_up();
  if (!solve(truth, at_truth)) return 1;

  int fits = atoi(argv[1]);
  from_truth = argc == 2;
  for (int set = 0; set < fits; set++) {
    for (int j = 0; j < SERIES; j++)
      for (int row = 0; row < count; row++)
        if (fscanf(sets, "%lf", &data[row][j]) != 1) return 1;
    clock_t start = clock();
    memcpy(logs, truth, sizeof truth);
    if (!from_truth) {
      for (int k = 0; k < UNKNOWNS; k++) logs[k] += log(atof(argv[2 + k]));
      if (!solve(logs, at_truth)) return 1;
    }
    fit(at_truth, logs);
    spent += clock() - start;
    for (int k = 0; k < UNKNOWNS; k++) fprintf(results, "%.17g\n", exp(logs[k]));
  }
  printf("%g\n", spent / CLOCKS_PER_SEC / fits * 1e6);
  return 0;
}
