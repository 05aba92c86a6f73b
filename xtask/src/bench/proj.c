/* Times PROJ on the points on standard input, each three doubles: `proj DEFINITION 1|-1|0`, for forward, inverse or
   factors. Writes doubles: the nanoseconds a point, and then the results. */

#include <proj.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_POINTS = 4096, RUNS = 30 };

static double now(void) {
    struct timespec time;
    timespec_get(&time, TIME_UTC);
    return 1e9 * (double)(time.tv_sec % 1000000) + (double)time.tv_nsec;
}

int main(int count, char **arguments) {
    static double input[MOST_POINTS][3], points[MOST_POINTS][3];
    PJ *projection = count == 3 ? proj_create(NULL, arguments[1]) : NULL;
    size_t stride = sizeof input[0], length = fread(input, stride, MOST_POINTS, stdin);
    if (projection == NULL || length == 0) return 1;

    int direction = atoi(arguments[2]);
    double best = 1e300, epoch = 2026.5;
    for (int run = 0; run < RUNS; run++) {
        memcpy(points, input, sizeof input);
        double start = now();
        if (direction != 0) {
            proj_trans_generic(projection, direction, &points[0][0], stride, length, &points[0][1], stride, length,
                               &points[0][2], stride, length, &epoch, 0, 1);
        } else {
            for (size_t at = 0; at < length; at++) {
                PJ_FACTORS factors = proj_factors(projection, proj_coord(input[at][0], input[at][1], 0, 0));
                points[at][0] = proj_todeg(factors.meridian_convergence);
                points[at][1] = factors.parallel_scale;
            }
        }
        double time = (now() - start) / (double)length;
        if (time < best) best = time;
    }
    fwrite(&best, sizeof best, 1, stdout);
    fwrite(points, stride, length, stdout);
    return 0;
}
