// Each model has its rates, and their change (the tangent) when the values move by dp and the states by s.

#ifdef SEIR
enum { STATES = 3, UNKNOWNS = 3, SERIES = 1, STIFF = 0 };
#define OBSERVED(j) 2
#define ABSOLUTE_TOLERANCE 1e-12
static const double TRUTH[] = {1e-4, 0.2, 0.03};

static void initial(double *x) { x[0] = 990, x[1] = 0, x[2] = 10; }

static inline void balance(double infection, double onset, double recovery, double *out) {
  out[0] = -infection, out[1] = infection - onset, out[2] = onset - recovery;
}

static inline void rates(const double *p, const double *x, double *out) { balance(p[0] * x[0] * x[2], p[1] * x[1], p[2] * x[2], out); }

static inline void tangent(const double *p, const double *dp, const double *x, const double *s, double *out) {
  balance(dp[0] * x[0] * x[2] + p[0] * (s[0] * x[2] + x[0] * s[2]), dp[1] * x[1] + p[1] * s[1], dp[2] * x[2] + p[2] * s[2], out);
}
#endif

#ifdef AGES
enum { GROUPS = 5, STATES = 4 * GROUPS, UNKNOWNS = 4, SERIES = GROUPS, STIFF = 0 };
#define OBSERVED(j) (4 * (j) + 2)
#define ABSOLUTE_TOLERANCE 1e-10
static const double TRUTH[] = {0.2, 0.3, 0.2, 0.01};

static void initial(double *x) {
  for (int g = 0; g < GROUPS; g++) x[4 * g] = 9990, x[4 * g + 1] = 0, x[4 * g + 2] = 10, x[4 * g + 3] = 0;
}

static inline double contacts(int g, const double *x) {
  double sum = 0;
  for (int h = 0; h < GROUPS; h++) sum += 1e-4 / (1 + abs(g - h)) * x[4 * h + 2];
  return sum;
}

static inline void balance(double infection, double onset, double recovery, double waning, double *out) {
  out[0] = waning - infection, out[1] = infection - onset, out[2] = onset - recovery, out[3] = recovery - waning;
}

static inline void rates(const double *p, const double *x, double *out) {
  for (int g = 0, i = 0; g < GROUPS; g++, i += 4) balance(p[0] * x[i] * contacts(g, x), p[1] * x[i + 1], p[2] * x[i + 2], p[3] * x[i + 3], out + i);
}

static inline void tangent(const double *p, const double *dp, const double *x, const double *s, double *out) {
  for (int g = 0, i = 0; g < GROUPS; g++, i += 4)
    balance((dp[0] * x[i] + p[0] * s[i]) * contacts(g, x) + p[0] * x[i] * contacts(g, s), dp[1] * x[i + 1] + p[1] * s[i + 1],
            dp[2] * x[i + 2] + p[2] * s[i + 2], dp[3] * x[i + 3] + p[3] * s[i + 3], out + i);
}
#endif

#ifdef CONTACTS
enum { GROUPS = 16, STATES = 3 * GROUPS, UNKNOWNS = 8, SERIES = GROUPS, STIFF = 0 };
#define OBSERVED(j) (3 * (j) + 2)
#define ABSOLUTE_TOLERANCE 1e-10
static const double TRUTH[] = {0.1, 0.3, 0.2, 0.8, 0.9, 1.1, 1.2, 1.3};
static double contact[GROUPS][GROUPS];

static void initial(double *x) {
  for (int g = 0; g < GROUPS; g++) {
    x[3 * g] = 9990, x[3 * g + 1] = 0, x[3 * g + 2] = 10;
    for (int h = 0; h < GROUPS; h++) contact[h][g] = 1e-4 / (1 + abs(g - h));
  }
}

static inline void contacts(const double *x, double *restrict sums) {
  for (int g = 0; g < GROUPS; g++) sums[g] = 0;
  for (int h = 0; h < GROUPS; h++)
    for (int g = 0; g < GROUPS; g++) sums[g] += contact[h][g] * x[3 * h + 2];
}

// The youngest has a susceptibility of 1, and each further three ages share an unknown one.
static inline double susceptibility(int g, const double *p, double youngest) { return g == 0 ? youngest : p[3 + (g - 1) / 3]; }

static inline void balance(double infection, double onset, double recovery, double *out) {
  out[0] = -infection, out[1] = infection - onset, out[2] = onset - recovery;
}

static inline void rates(const double *p, const double *x, double *out) {
  double met[GROUPS];
  contacts(x, met);
  for (int g = 0, i = 0; g < GROUPS; g++, i += 3) balance(p[0] * susceptibility(g, p, 1) * x[i] * met[g], p[1] * x[i + 1], p[2] * x[i + 2], out + i);
}

static inline void tangent(const double *p, const double *dp, const double *x, const double *s, double *out) {
  double met[GROUPS], moved[GROUPS];
  contacts(x, met), contacts(s, moved);
  for (int g = 0, i = 0; g < GROUPS; g++, i += 3) {
    double rate = p[0] * susceptibility(g, p, 1), change = dp[0] * susceptibility(g, p, 1) + p[0] * susceptibility(g, dp, 0);
    balance((change * x[i] + rate * s[i]) * met[g] + rate * x[i] * moved[g], dp[1] * x[i + 1] + p[1] * s[i + 1], dp[2] * x[i + 2] + p[2] * s[i + 2], out + i);
  }
}
#endif

#ifdef ROBERTSON
enum { STATES = 3, UNKNOWNS = 3, SERIES = 3, STIFF = 1 };
#define OBSERVED(j) (j)
#define ABSOLUTE_TOLERANCE 1e-14
static const double TRUTH[] = {0.04, 1e4, 3e7};

static void initial(double *x) { x[0] = 1, x[1] = 0, x[2] = 0; }

static inline void balance(double decay, double recovery, double pairing, double *out) {
  out[0] = recovery - decay, out[1] = decay - recovery - pairing, out[2] = pairing;
}

static inline void rates(const double *p, const double *x, double *out) { balance(p[0] * x[0], p[1] * x[1] * x[2], p[2] * x[1] * x[1], out); }

static inline void tangent(const double *p, const double *dp, const double *x, const double *s, double *out) {
  balance(dp[0] * x[0] + p[0] * s[0], dp[1] * x[1] * x[2] + p[1] * (s[1] * x[2] + x[1] * s[2]), (dp[2] * x[1] + 2 * p[2] * s[1]) * x[1], out);
}
#endif
