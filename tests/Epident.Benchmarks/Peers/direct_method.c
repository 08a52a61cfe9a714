/* Gillespie's direct method for an SEIR outbreak, reported at each whole day.
   Arguments: population, first cases, days, replicates. Prints the seconds taken, and the final size's mean and SD. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static const double beta = 0.6, sigma = 0.3, recovery = 0.2;

static uint64_t state = 1;

/* SplitMix64, as in Epident. Strictly between 0 and 1. */
static inline double uniform(void)
{
    uint64_t bits = state += 0x9E3779B97F4A7C15;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return ((int64_t)((bits ^ (bits >> 31)) >> 12) + 0.5) * 0x1p-52;
}

static void outbreak(double population, double first, int days, double *rows)
{
    double S = population - first, E = 0, I = first, R = 0, t = 0;
    const double contact = beta / population;
    int day = 1;
    while (day <= days) {
        double infection = contact * S * I;
        double onset = infection + sigma * E;
        double total = onset + recovery * I;
        t = total > 0 ? t - log(uniform()) / total : INFINITY;
        for (; day <= days && day < t; day++, rows += 4) {
            rows[0] = S;
            rows[1] = E;
            rows[2] = I;
            rows[3] = R;
        }

        double mark = uniform() * total;
        if (mark < infection) {
            S--;
            E++;
        } else if (mark < onset) {
            E--;
            I++;
        } else {
            I--;
            R++;
        }
    }
}

static double now(void)
{
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    return clock.tv_sec + 1e-9 * clock.tv_nsec;
}

int main(int count, char **arguments)
{
    if (count != 5)
        return 2;
    double population = atof(arguments[1]), first = atof(arguments[2]);
    int days = atoi(arguments[3]), replicates = atoi(arguments[4]);

    double start = now(), sum = 0, squares = 0;
    double *rows = malloc(sizeof(double) * 4 * days * replicates);
    if (!rows)
        return 1;
    for (long replicate = 0; replicate < replicates; replicate++) {
        double *own = rows + 4 * days * replicate;
        outbreak(population, first, days, own);
        double size = own[4 * days - 1];
        sum += size;
        squares += size * size;
    }

    double mean = sum / replicates;
    printf("%.9g %.12g %.12g\n", now() - start, mean, sqrt(squares / replicates - mean * mean));
    free(rows);
    return 0;
}
