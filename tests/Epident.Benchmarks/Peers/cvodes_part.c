// Solves one generated system with forward sensitivities as AMICI does by default: BDF with Newton and an exact Jacobian,
// a relative tolerance of 1e-8 and an absolute one of 1e-16 on states and sensitivities, and at most 10,000 steps.
#include <cvodes/cvodes.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>

// Each function takes the time, a time between the same two switches, the inputs, and the states followed by their sensitivities.
typedef void Formula(double t, double within, const double *p, const double *x, double *out);
typedef struct { int states, varied, switches; Formula *start, *rates, *jacobian, *slopes, *switch_times; } System;

#include "systems.h"

typedef struct {
  System system;
  void *solver;
  N_Vector state, *slopes;
  const double *inputs;
  double within, *all, *out, *other, *switches;
} Part;

static void gather(Part *part, N_Vector x, N_Vector *s) {
  int n = part->system.states;
  memcpy(part->all, NV_DATA_S(x), n * sizeof(double));
  for (int k = 0; k < part->system.varied; k++) memcpy(part->all + (k + 1) * n, NV_DATA_S(s[k]), n * sizeof(double));
}

static void scatter(const Part *part, const double *from, N_Vector *s) {
  int n = part->system.states;
  for (int k = 0; k < part->system.varied; k++) memcpy(NV_DATA_S(s[k]), from + k * n, n * sizeof(double));
}

static int on_rates(double t, N_Vector x, N_Vector out, void *data) {
  Part *part = data;
  part->system.rates(t, part->within, part->inputs, NV_DATA_S(x), NV_DATA_S(out));
  return 0;
}

static int on_jacobian(double t, N_Vector x, N_Vector dx, SUNMatrix out, void *data, N_Vector a, N_Vector b, N_Vector c) {
  Part *part = data;
  part->system.jacobian(t, part->within, part->inputs, NV_DATA_S(x), SM_DATA_D(out));
  return 0;
}

static int on_slopes(int count, double t, N_Vector x, N_Vector dx, N_Vector *s, N_Vector *out, void *data, N_Vector a, N_Vector b) {
  Part *part = data;
  gather(part, x, s);
  part->system.slopes(t, part->within, part->inputs, part->all, part->out);
  scatter(part, part->out, out);
  return 0;
}

Part *create(int number) {
  Part *part = calloc(1, sizeof(Part));
  System system = part->system = SYSTEMS[number];
  int size = system.states * (1 + system.varied);
  part->all = calloc(size, sizeof(double)), part->out = calloc(size, sizeof(double)), part->other = calloc(size, sizeof(double));
  part->switches = calloc(1 + system.switches * (1 + system.varied), sizeof(double));

  SUNContext context;
  SUNContext_Create(NULL, &context);
  part->state = N_VNew_Serial(system.states, context);
  N_VConst(0, part->state);
  N_VEnableFusedOps_Serial(part->state, 1);
  part->slopes = N_VCloneVectorArray(system.varied, part->state);
  part->solver = CVodeCreate(CV_BDF, context);
  CVodeInit(part->solver, on_rates, 0, part->state);
  CVodeSetUserData(part->solver, part);
  CVodeSetErrFile(part->solver, NULL);
  CVodeSStolerances(part->solver, 1e-8, 1e-16);
  CVodeSetMaxNumSteps(part->solver, 10000);
  SUNMatrix jacobian = SUNDenseMatrix(system.states, system.states, context);
  CVodeSetLinearSolver(part->solver, SUNLinSol_Dense(part->state, jacobian, context), jacobian);
  CVodeSetJacFn(part->solver, on_jacobian);
  CVodeSensInit(part->solver, system.varied, CV_SIMULTANEOUS, on_slopes, part->slopes);
  CVodeSensEEtolerances(part->solver);
  CVodeSetSensErrCon(part->solver, 1);
  return part;
}

static double next_switch(const Part *part, double after, double end) {
  for (int i = 0; i < part->system.switches; i++)
    if (part->switches[i] > after && part->switches[i] < end) end = part->switches[i];
  return end;
}

// A later switch leaves the earlier rates in force for longer, and that moves the sensitivities at a stroke.
static void cross(Part *part, double t, double later) {
  System system = part->system;
  int which = 0;
  while (part->switches[which] != t) which++;
  system.rates(t, part->within, part->inputs, part->all, part->out);
  system.rates(t, later, part->inputs, part->all, part->other);
  for (int k = 1; k <= system.varied; k++)
    for (int j = 0; j < system.states; j++)
      part->all[k * system.states + j] += (part->out[j] - part->other[j]) * part->switches[k * system.switches + which];
}

// Fills a row of states and sensitivities for each time. Returns 0 if the solver fails.
int solve(Part *part, const double *inputs, double *scales, const double *times, int count, double *rows) {
  System system = part->system;
  int size = system.states * (1 + system.varied), row = 0;
  double t = 0, end = times[count - 1];
  part->inputs = inputs;
  system.start(0, 0, inputs, NULL, part->all);
  system.switch_times(0, 0, inputs, NULL, part->switches);
  CVodeSetSensParams(part->solver, NULL, scales, NULL);
  if (times[0] == 0) memcpy(rows + size * row++, part->all, size * sizeof(double));

  while (row < count) {
    double stop = next_switch(part, t, end), within = (t + stop) / 2;
    if (t > 0) cross(part, t, within);
    part->within = within;
    memcpy(NV_DATA_S(part->state), part->all, system.states * sizeof(double));
    scatter(part, part->all + system.states, part->slopes);
    CVodeReInit(part->solver, t, part->state);
    CVodeSensReInit(part->solver, CV_SIMULTANEOUS, part->slopes);
    CVodeSetStopTime(part->solver, stop);
    while (t < stop) {
      double goal = fmin(times[row], stop);
      if (CVode(part->solver, goal, part->state, &t, CV_NORMAL) < 0) return 0;
      CVodeGetSens(part->solver, &t, part->slopes);
      gather(part, part->state, part->slopes);
      t = goal;
      if (t == times[row]) memcpy(rows + size * row++, part->all, size * sizeof(double));
    }
  }
  return 1;
}
