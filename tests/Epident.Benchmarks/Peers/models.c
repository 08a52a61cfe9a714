// Compiled right-hand sides for the peers in R.
static double p[7];

static void seird_rates(const double *v, const double *x, double *out) {
  double infection = v[0] * x[0] * x[2] / 9002488;
  out[0] = -infection, out[1] = infection - v[1] * x[1], out[2] = v[1] * x[1] - (v[2] + v[3]) * x[2];
  out[3] = infection, out[4] = v[3] * x[2];
}

// For deSolve. The states are S, E, I, C and D, in people.
void seird_start(void (*take)(int *, double *)) { int count = 4; take(&count, p); }
void seird(int *n, double *t, double *x, double *out, double *extra, int *sizes) { seird_rates(p, x, out); }

// For deSolve. The values are F, R2, R3, r1, C1, C2 and alpha, and the states D, its three derivatives and A.
void fourth_start(void (*take)(int *, double *)) { int count = 7; take(&count, p); }
void fourth(int *n, double *t, double *x, double *out, double *extra, int *sizes) {
  double k1 = p[0] * p[1] * p[2], k2 = p[0] * p[1] + p[0] * p[2] + p[1] * p[2], k3 = p[0] + p[1] + p[2];
  out[0] = x[1], out[1] = x[2], out[2] = x[3];
  out[3] = -(k3 * x[3] + k2 * x[2] + k1 * x[1]) - (x[3] + k3 * x[2] + k2 * x[1] + k1 * x[0] - p[6]) * (p[4] * x[4] + p[5] * (x[2] + p[2] * x[1]));
  out[4] = x[3] + (p[1] + p[2]) * x[2] + p[1] * p[2] * x[1] - p[3] * x[4];
}
