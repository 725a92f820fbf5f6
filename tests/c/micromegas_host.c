/* Drives BSFfast_darkOmega in the project S3M: "scan POINTS", "state" or "feeble COUPLING". */
#include "../include/micromegas.h"
#include "../include/micromegas_aux.h"
#include "lib/BSFfast_micromegas.h"

#include <sys/resource.h>

static int status;

static double omega_at(double m, double m_chi) {
    char lightest[20];
    assignValW("MYS3u1", m);
    assignValW("MXm", m_chi);
    sortOddParticles(lightest);
    return BSFfast_darkOmega("QCD-SU", "~YS3u1", 0, 1, &status);
}

static long peak_kilobytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

static void print_state(void) {
    double scale = 0;
    findVal("Q", &scale);
    printf("RESULT %.9g %.9g %.9g %.9g %.9g %.9g %.9g\n", (double)Yeq(40), (double)Yeq(400), (double)Mcdm, GGscale,
           scale, Tend, vSigmaTCh ? vSigmaTCh[0].weight : 0);
}

int main(int argc, char **argv) {
    double x;
    VWdecay = VZdecay = 0;
    assignValW("MYS3u2", 1e6);
    assignValW("MYS3u3", 1e6);
    assignValW("aEWM1", 1e9);
    assignValW("lamS3u1x1", 1e-3);
    if (!strcmp(argv[1], "scan")) {
        const int points = atoi(argv[2]);
        for (int i = 0; i < points; i++) {
            if (!(omega_at(1020 + 30. * i / points, 1000) > 0)) return 1;
            if (i == points / 10 || i == points - 1) printf("RESULT %ld\n", peak_kilobytes());
        }
    } else if (!strcmp(argv[1], "state")) {
        char lightest[20];
        assignValW("MYS3u1", 1020);
        assignValW("MXm", 1000);
        assignValW("MYS3u2", 2500);
        sortOddParticles(lightest);
        for (int i = 0; i < 3; i++) {
            print_state();
            BSFfast_darkOmega("QCD-SU", "~YS3u1", 0, 1, &status);
            print_state();
            if (i) vSigmaA(40, 1, 0.9);
            else darkOmega(&x, 1, 1e-5, &status);
        }
    } else {
        toFeebleList("~Xm");
        assignValW("lamS3u1x1", atof(argv[2]));
        const double omega = omega_at(1000, 10);
        printf("RESULT %.9g %d %.9g\n", omega, status, pWidth("~YS3u1", NULL));
    }
    return 0;
}
