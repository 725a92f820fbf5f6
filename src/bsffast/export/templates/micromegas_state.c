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

/* The lightest even vector boson that could carry a dark force; NULL if the model has none. */
static const ModelPrtclsStr *dark_boson(int is_coloured) {
    const ModelPrtclsStr *lightest = NULL;
    for (const ModelPrtclsStr *p = ModelPrtcls; p < ModelPrtcls + nModelParticles; p++) {
        const int is_new_vector = p->spin2 == 2 && p->name[0] != '~' && abs(p->NPDG) > 24;
        const int fits = is_new_vector && !p->q3 && (p->cdim != 1) == is_coloured;
        if (fits && (!lightest || pMass(p->name) < pMass(lightest->name))) lightest = p;
    }
    return lightest;
}

/* sigma v in GeV^-2 of a slow pair into two of these bosons; 0 if the model has no such process. */
static double host_annihilation_at_rest(const ModelPrtclsStr *p, const ModelPrtclsStr *boson) {
    const double v = 0.01;
    char process[128];
    int error = 0;
    snprintf(process, sizeof process, "%s,%s->%s,%s", p->name, p->aname, boson->name, boson->aname);
    numout *compiled = newProcess(process);
    const double sigma = compiled ? cs22(compiled, 1, pMass(p->name) * v / 2, -1, 1, &error) : 0;
    return error || !(sigma > 0) ? 0 : sigma * v / PB_PER_INVERSE_GEV2;
}
