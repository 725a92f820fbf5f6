/* Prints the best seconds of darkOmega and of BSFfast_darkOmega, for one point of the project S3M. */
#include <time.h>

#include "../include/micromegas.h"
#include "lib/BSFfast_micromegas.h"

int main(void) {
    char lightest[20], *names[] = {"MXm", "MYS3u1", "MYS3u2", "MYS3u3", "lamS3u1x1"};
    const double values[] = {1000, 1020, 1e6, 1e6, 1e-6};
    double best[2] = {1e9, 1e9}, freeze_out_x;
    int status;
    for (int i = 0; i < 5; i++)
        if (assignVal(names[i], values[i])) return 1;
    VWdecay = VZdecay = 0;
    for (int round = 0; round < 20; round++) {
        const int ours = round % 2;
        if (sortOddParticles(lightest)) return 1;
        const clock_t started = clock();
        const double omega = ours ? BSFfast_darkOmega("QCD-SU", "~YS3u1", 0, 0, &status)
                                  : darkOmega(&freeze_out_x, 1, 1e-4, &status);
        best[ours] = fmin(best[ours], (double)(clock() - started) / CLOCKS_PER_SEC);
        if (!(omega > 0)) return 1;
    }
    printf("\n%g %g\n", best[0], best[1]);
    return 0;
}
