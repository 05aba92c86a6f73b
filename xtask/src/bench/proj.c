/* Times PROJ on the pairs of doubles on standard input. Prints nanoseconds a point, and the first result. */

#include <proj.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_POINTS = 4096, RUNS = 200 };

static double now(void) {
    struct timespec time;
    timespec_get(&time, TIME_UTC);
    return 1e9 * (double)(time.tv_sec % 1000000) + (double)time.tv_nsec;
}

int main(int count, char **arguments) {
    static double input[MOST_POINTS][2], points[MOST_POINTS][2];
    PJ *projection = count == 3 ? proj_create(NULL, arguments[1]) : NULL;
    size_t length = fread(input, sizeof input[0], MOST_POINTS, stdin);
    if (projection == NULL || length == 0) return 1;

    double best = 1e300;
    for (int run = 0; run < RUNS; run++) {
        memcpy(points, input, sizeof input);
        double start = now();
        proj_trans_generic(projection, atoi(arguments[2]), &points[0][0], sizeof points[0], length,
                           &points[0][1], sizeof points[0], length, NULL, 0, 0, NULL, 0, 0);
        double time = now() - start;
        if (time < best) best = time;
    }
    printf("%f %.17g %.17g\n", best / (double)length, points[0][0], points[0][1]);
    return 0;
}
