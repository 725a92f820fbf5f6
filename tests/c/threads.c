/* Eight threads ask for the same extrapolated points at once. */
#include "BSFfast.h"

#include <pthread.h>

static void *work(void *sum) {
    int i;
    for (i = 0; i < 2000; i++) *(double *)sum += BSFfast_sigveff_dQCD_S_const(0.01, 50, 1e9 + i);
    return NULL;
}

int main(void) {
    pthread_t threads[8];
    double sums[8] = {0};
    int i, different = 0;
    for (i = 0; i < 8; i++) pthread_create(&threads[i], NULL, work, &sums[i]);
    for (i = 0; i < 8; i++) pthread_join(threads[i], NULL);
    for (i = 0; i < 8; i++) different |= !(sums[i] > 0 && sums[i] == sums[0]);
    return different;
}
