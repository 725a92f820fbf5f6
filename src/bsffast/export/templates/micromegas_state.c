/* What our calls of vSigmaA and vSigmaS disturb in micrOMEGAs, so that it can be put back. */
typedef struct {
    double lightest_mass, gluon_scale, scale, mass_cut;
    int has_scale;
    aChannel *channels;
} HostState;

/* The mass cut is private to micrOMEGAs. Yeq counts nothing once Mcdm plus the lightest mass exceeds it. */
static double mass_cut(void) {
    double counted = McdmN[1] / 2, excluded = 1e21;
    for (int i = 0; i < 60; i++) {
        const double trial = sqrt(counted * excluded);
        Mcdm = trial;
        *(Yeq(trial) != 0 ? &counted : &excluded) = trial;
    }
    return counted + McdmN[1];
}

/* Like darkOmega, we take Mcdm from the thermal sector: the global one counts feeble particles too. */
static HostState enter_host(void) {
    HostState found = {.lightest_mass = Mcdm, .gluon_scale = GGscale, .channels = vSigmaTCh};
    found.has_scale = !findVal((char *)"Q", &found.scale);
    found.mass_cut = mass_cut();
    Mcdm = McdmN[1];
    vSigmaTCh = NULL;
    return found;
}

static void leave_host(const HostState *found) {
    /* vSigmaS sets the cut to Mcdm (2 - ln Beps/x), which is Mcdm at x = 1 and Beps = e. */
    Mcdm = found->mass_cut;
    free(vSigmaTCh);
    vSigmaTCh = NULL;
    vSigmaS(Mcdm, 1, M_E);
    free(vSigmaTCh);
    Mcdm = found->lightest_mass;
    GGscale = found->gluon_scale;
    vSigmaTCh = found->channels;
    if (found->has_scale && !assignVal("Q", found->scale)) calcMainFunc();
}

/* vSigmaA or vSigmaS in GeV^-2. Each leaves its channels in vSigmaTCh, which nobody else frees. */
static double host_average(double (*average)(double, int, double), double T, double boltzmann_cut) {
    free(vSigmaTCh);
    vSigmaTCh = NULL;
    return average(T, 1, boltzmann_cut) / PB_PER_INVERSE_GEV2;
}

/* The mass of the lightest even vector boson that could carry a dark force; 0 if the model has none. */
static double dark_boson_mass(int is_coloured) {
    double lightest = INFINITY;
    for (const ModelPrtclsStr *p = ModelPrtcls; p < ModelPrtcls + nModelParticles; p++) {
        const int is_new_vector = p->spin2 == 2 && p->name[0] != '~' && abs(p->NPDG) > 24;
        if (is_new_vector && !p->q3 && (p->cdim != 1) == is_coloured) lightest = fmin(lightest, pMass(p->name));
    }
    return isfinite(lightest) ? lightest : 0;
}
