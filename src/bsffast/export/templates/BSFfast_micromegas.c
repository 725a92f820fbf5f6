/* BSFfast_micromegas.c: written by bsffast (MIT licence; @@origin). See BSFfast_micromegas.h.
 *
 * It integrates micrOMEGAs' equation for the yield Y of all odd particles,
 *
 *     dY/dln x = -(c s/H) [ sigma (Y^2 - Yeq^2) + sigma_semi/2 (Y^2 - Y Yeq) ],   c = 1 + dln hEff/dln T / 3,
 *     sigma    = vSigmaA + sum over particles of f^2/k [ sigma_bound + (S - 1) sigma_s-wave ],
 *
 * on even steps in ln x. f is a particle's share of Y in equilibrium, with its antiparticle, and k is 2 if it
 * has one. darkOmegaExt is not used: its grid is linear in T, and smears the large cold values.
 */
#include "BSFfast_micromegas.h"

#include "../../include/micromegas.h"
#include "../../include/micromegas_aux.h"

#include <strings.h>

#define PB_PER_INVERSE_GEV2 3.8937966e8
#define OMEGA_PER_YIELD 2.742e8 /* micrOMEGAs' own */
#define FIRST_X 3.0
#define BOLTZMANN_CUT 1e-12 /* Beps: the usual 1e-5 would drop a mediator that still matters */
#define NODES_PER_EFOLD 8   /* for what is slow to compute */
#define STEPS_PER_NODE 64
#define WORTH_SAYING 0.01
#define MOST_PARTICLES 64

/* 1/alpha at even steps in ln mu from the infrared scale up, and the rising masses of its flavours. */
typedef struct {
    double ir_scale;
    int count;
    const double *inverse, *flavour_masses;
} Running;

/* V = -attraction alpha/r, and the s wave in units of pi alpha^2/m^2. */
typedef struct {
    double attraction, weight, per_flavour, with_top;
} Channel;

/* What a table assumes of its particle. A negative charge means that it assumes none. */
typedef struct {
    int spin2, colour_dimension, self_conjugate, runs, plateau_by_default, channel_count;
    double charge, default_alpha;
    const Running *running;
    Channel channels[6];
} Assumed;

@@couplings
static const Assumed assumed[] = {
@@particles
};

static const struct {
    const char *name;
    int model;
} names[] = {
@@names
};

typedef struct {
    const char *name;
    const Assumed *table;
    const double *alpha;
    int plateau, sommerfeld, count;
    const ModelPrtclsStr *particles[MOST_PARTICLES];
} Request;

/* The equation at one step. The first three are in units that make dY/dln x. */
typedef struct {
    double direct, semi, bound, other_scheme, equilibrium;
    int caveats;
} Step;

static int find_table(const char *model, Request *request) {
    const char *ending = model ? strrchr(model, '_') : NULL;
    const int plateau = ending && !strcasecmp(ending, "_plateau");
    const int has_scheme = plateau || (ending && !strcasecmp(ending, "_cutoff"));
    const size_t length = !model ? 0 : has_scheme ? (size_t)(ending - model) : strlen(model);
    for (size_t i = 0; length && i < sizeof names / sizeof *names; i++)
        if (strlen(names[i].name) == length && !strncasecmp(names[i].name, model, length)) {
            request->name = names[i].name;
            request->table = &assumed[names[i].model];
            request->plateau = has_scheme ? plateau : request->table->plateau_by_default;
            return has_scheme && !request->table->runs ? BSFFAST_BAD_SCHEME : 0;
        }
    return BSFFAST_UNKNOWN_MODEL;
}

static int is_self_conjugate(const ModelPrtclsStr *p) { return !strcmp(p->name, p->aname); }

static const ModelPrtclsStr *thermal_odd_particle(const char *word, size_t length) {
    for (const ModelPrtclsStr *p = OddPrtcls; p < OddPrtcls + Nodd; p++) {
        const int is_name = strlen(p->name) == length && !strncmp(p->name, word, length);
        const int is_antiname = strlen(p->aname) == length && !strncmp(p->aname, word, length);
        if ((is_name || is_antiname) && !isFeeble(p->name)) return p;
    }
    return NULL;
}

/* An error, or else the caveats. */
static int find_particles(const char *list, Request *request) {
    const Assumed *table = request->table;
    int caveats = 0;
    for (const char *word = list ? list : ""; *(word += strspn(word, ", \t"));) {
        const size_t length = strcspn(word, ", \t");
        const ModelPrtclsStr *particle = thermal_odd_particle(word, length);
        if (!particle || request->count == MOST_PARTICLES) return BSFFAST_UNKNOWN_PARTICLE;
        if (particle->spin2 != table->spin2 || abs(particle->cdim) != table->colour_dimension ||
            is_self_conjugate(particle) != table->self_conjugate)
            return BSFFAST_PARTICLE_MISFIT;
        if (table->charge >= 0 && fabs(abs(particle->q3) / 3.0 - table->charge) > 1e-3)
            caveats |= BSFFAST_CHARGE_DIFFERS;
        int is_new = 1;
        for (int i = 0; i < request->count; i++) is_new &= request->particles[i] != particle;
        if (is_new) request->particles[request->count++] = particle;
        word += length;
    }
    return request->count ? caveats : BSFFAST_UNKNOWN_PARTICLE;
}

/* A particle's equilibrium density, with its antiparticle's, in units of T^3 e^(-Mcdm/T)/(2 pi)^(3/2). */
static double density(const ModelPrtclsStr *particle, double T) {
    const double x = pMass(particle->name) / T, y = 1 / x;
    const double states = (particle->spin2 + 1) * abs(particle->cdim) * (is_self_conjugate(particle) ? 1 : 2);
    const double bessel = 1 + y * (15. / 8 + y * (105. / 128 - y * 315. / 1024)); /* K2 over its limit */
    return states * x * sqrt(x) * bessel * exp(Mcdm / T - x);
}

static double total_density(double T) {
    double total = 0;
    for (const ModelPrtclsStr *p = OddPrtcls; p < OddPrtcls + Nodd; p++)
        if (!isFeeble(p->name)) total += density(p, T);
    return total;
}

/* f^2/k */
static double pair_weight(const ModelPrtclsStr *particle, double T, double total) {
    const double share = density(particle, T) / total;
    return share * share / (is_self_conjugate(particle) ? 1 : 2);
}

static double coupling(const Request *request, double scale) {
    const Running *running = request->table->running;
    if (!request->table->runs) return request->alpha ? *request->alpha : request->table->default_alpha;
    if (scale < running->ir_scale) return request->plateau ? 1 / running->inverse[0] : 0;
    const double samples = @@samples_per_efold * log(scale / running->ir_scale);
    const double position = fmin(samples, running->count - 1.001);
    const double *inverse = running->inverse + (int)position;
    return 1 / (inverse[0] + (position - (int)position) * (inverse[1] - inverse[0]));
}

/* The phase space of two fermions from a vector of mass 2m. */
static double open_share(double product_mass, double m) {
    const double ratio = pow(product_mass / fmax(m, product_mass), 2);
    return sqrt(1 - ratio) * (1 + ratio / 2);
}

/* <(S - 1) sigma v> of the s wave in GeV^-2, with alpha at micrOMEGAs' scale 2 Mcdm/3 and at mv/2. */
static double sommerfeld_excess(const Request *request, double m, double T) {
    const Assumed *table = request->table;
    const double hard = coupling(request, 2 * Mcdm / 3), step = 0.1;
    const double top_share = open_share(@@top_mass, m);
    double sum = 0, flavours = 0;
    for (int i = 0; table->runs && table->running->flavour_masses[i] < m; i++)
        flavours += open_share(table->running->flavour_masses[i], m);
    /* The trapezoidal rule in ln u, with u = v sqrt(x)/2. */
    for (double log_u = -7; log_u < 2; log_u += step) {
        const double u = exp(log_u), v = 2 * u * sqrt(T / m), zeta = coupling(request, m * v / 2) / v;
        for (const Channel *c = table->channels; c < table->channels + table->channel_count; c++) {
            const double phase = fmax(2 * M_PI * c->attraction * zeta, -600);
            const double weight = c->weight + flavours * c->per_flavour + top_share * c->with_top;
            if (phase != 0) sum += weight * (phase / -expm1(-phase) - 1) * u * u * u * exp(-u * u);
        }
    }
    return M_PI * hard * hard / (m * m) * 4 / sqrt(M_PI) * step * sum;
}

/* Between node[0] and node[1], by the cubic through four logarithms; by a line where one is missing. */
static double between_nodes(const double *node, double t) {
    if (!(node[-1] > 0 && node[0] > 0 && node[1] > 0 && node[2] > 0))
        return node[0] + t * (node[1] - node[0]);
    const double a = log(node[-1]), b = log(node[0]), c = log(node[1]), d = log(node[2]);
    if (fabs(d - 3 * c + 3 * b - a) > 0.3) return exp(b + t * (c - b)); /* a channel has been cut off */
    return exp(b + t * (c - b) + t * (t - 1) * ((2 - t) * (a - 2 * b + c) + (1 + t) * (b - 2 * c + d)) / 6);
}

/* Adds the bound states at one temperature, in GeV^-2. Returns an error, or 0. */
static int add_bound_states(const Request *request, double T, Step *step) {
    const char *schemes[] = {"cutoff", "plateau"};
    const double total = total_density(T);
    for (int i = 0; i < request->count; i++) {
        const double m = pMass(request->particles[i]->name);
        const double weight = pair_weight(request->particles[i], T, total);
        const char *scheme = request->table->runs ? schemes[request->plateau] : NULL;
        double sigma_v, other;
        if (weight < 1e-40) continue;
        const int status = BSFfast_sigveff(request->name, scheme, request->alpha, m, m / T, &sigma_v);
        if (status < 0) return status;
        if (!scheme || BSFfast_sigveff(request->name, schemes[!request->plateau], NULL, m, m / T, &other) < 0)
            other = sigma_v;
        step->bound += weight * sigma_v;
        step->other_scheme += weight * other;
        step->caveats |= status;
    }
    return 0;
}

/* Fills steps[0 .. intervals * STEPS_PER_NODE]. Returns an error, or 0. */
static int fill_steps(const Request *request, int intervals, double node_step, Step *steps, double *nodes) {
    double *annihilation = nodes + 1, *semi = annihilation + intervals + 3;
    for (int i = -1; i <= intervals + 1; i++) {
        const double T = Mcdm / FIRST_X * exp(-i * node_step), total = total_density(T);
        annihilation[i] = vSigmaA(T, 1, BOLTZMANN_CUT) / PB_PER_INVERSE_GEV2;
        semi[i] = vSigmaS(T, 1, BOLTZMANN_CUT) / PB_PER_INVERSE_GEV2;
        if (!(annihilation[i] >= 0 && semi[i] >= 0)) return BSFFAST_SOLVER_FAILED;
        for (int j = 0; request->sommerfeld && j < request->count; j++) {
            const double weight = pair_weight(request->particles[j], T, total);
            const double m = pMass(request->particles[j]->name);
            if (weight > BOLTZMANN_CUT) annihilation[i] += weight * sommerfeld_excess(request, m, T);
        }
        annihilation[i] = fmax(annihilation[i], 0);
    }
    for (int i = 0; i <= intervals * STEPS_PER_NODE; i++) {
        const int node = i ? (i - 1) / STEPS_PER_NODE : 0;
        const double position = (double)i / STEPS_PER_NODE, T = Mcdm / FIRST_X * exp(-position * node_step);
        const double entropy_dof = 2 * M_PI * M_PI / 45 * hEff(T);
        const double encounters = (1 + hEffLnDiff(T) / 3) * entropy_dof * T * T * T / Hubble(T);
        Step *step = &steps[i];
        const int error = add_bound_states(request, T, step);
        if (error) return error;
        step->bound *= encounters;
        step->other_scheme *= encounters;
        step->direct = encounters * between_nodes(annihilation + node, position - node);
        step->semi = encounters * between_nodes(semi + node, position - node) / 2;
        step->equilibrium = total_density(T) * exp(-Mcdm / T) / pow(2 * M_PI, 1.5) / entropy_dof;
    }
    return 0;
}

/* The last Y, by second-order backward differences. Where a step has one of the `caveats`, its bound states
 * are multiplied by `factor`, or for a negative one taken from the other scheme. */
static double final_yield(const Step *steps, int count, double width, int caveats, double factor) {
    double y = steps[0].equilibrium, before = y;
    for (int i = 1; i <= count; i++) {
        const Step *step = &steps[i];
        const int is_smooth = i > 1 && 4 * y > before;
        const double span = is_smooth ? 2 * width / 3 : width, known = is_smooth ? (4 * y - before) / 3 : y;
        const double varied = factor < 0 ? step->other_scheme : factor * step->bound;
        const double pair = span * (step->direct + (step->caveats & caveats ? varied : step->bound));
        /* a y^2 + b y = c */
        const double a = pair + span * step->semi, b = 1 - span * step->semi * step->equilibrium;
        const double c = known + pair * step->equilibrium * step->equilibrium, root = sqrt(b * b + 4 * a * c);
        before = y;
        y = b > 0 ? 2 * c / (b + root) : (root - b) / (2 * a);
    }
    return y;
}

/* The caveats that can change the yield. */
static int caveats_that_matter(const Step *steps, int count, double width, double yield) {
    const int mild = BSFFAST_EXTRAPOLATED | BSFFAST_UNITARITY_10, efold = NODES_PER_EFOLD * STEPS_PER_NODE;
    int present = 0, found;
    for (int i = 0; i <= count; i++) present |= steps[i].caveats;
    found = present & BSFFAST_ALPHA_IGNORED;
    present &= ~(BSFFAST_ALPHA_IGNORED | BSFFAST_TOP_MIXTURE);
    for (int caveat = 1; caveat <= present; caveat <<= 1) {
        const double upward = caveat == BSFFAST_SCHEMES_PART ? -1 : caveat == BSFFAST_UNITARITY_10 ? 1 : 2;
        const double factors[] = {caveat & mild ? 0.5 : 0, upward};
        for (int i = 0; i < 2 && (present & caveat); i++)
            if (fabs(final_yield(steps, count, width, caveat, factors[i]) / yield - 1) > WORTH_SAYING)
                found |= caveat;
    }
    /* The depletion in an e-fold of x must be small, or fade at least as x^-0.15. */
    if (count > efold) {
        const Step *last = &steps[count], *earlier = &steps[count - efold];
        const double rate = last->direct + last->bound;
        if (rate * yield > WORTH_SAYING / 100 && rate > 0.86 * (earlier->direct + earlier->bound))
            found |= BSFFAST_NO_FREEZE_OUT;
    }
    return found;
}

static int solve(const char *model, const char *particles, double alpha, int sommerfeld, double *omega) {
    Request request = {.alpha = alpha == 0 ? NULL : &alpha, .sommerfeld = sommerfeld};
    int status = find_table(model, &request);
    if (status) return status;
    if (!Nodd || !Ncdm || !(Mcdm > 0)) return BSFFAST_NOT_SORTED;
    if (Ncdm > 1 || deltaY != 0) return BSFFAST_UNSUPPORTED_SECTOR;
    const int particle_caveats = find_particles(particles, &request);
    if (particle_caveats < 0) return particle_caveats;
    if (sommerfeld && request.table->runs && !request.table->running) return BSFFAST_NO_SOMMERFELD;
    double unused;
    status = BSFfast_sigveff(request.name, NULL, request.alpha, Mcdm, FIRST_X, &unused);
    if (status < 0 && status != BSFFAST_NO_TABLE) return status;
    if (!(Tend > 0 && Tend < Mcdm / FIRST_X / 3)) return BSFFAST_SOLVER_FAILED;

    const double efolds = log(Mcdm / FIRST_X / Tend);
    const int intervals = (int)ceil(NODES_PER_EFOLD * efolds), count = intervals * STEPS_PER_NODE;
    Step *steps = calloc(count + 1, sizeof *steps);
    double *nodes = calloc(2 * (intervals + 3), sizeof *nodes);
    status = BSFFAST_SOLVER_FAILED;
    if (steps && nodes) status = fill_steps(&request, intervals, efolds / intervals, steps, nodes);
    if (!status) {
        const double yield = final_yield(steps, count, efolds / count, 0, 1);
        const int starts_in_equilibrium = (steps[0].direct + steps[0].bound) * steps[0].equilibrium > 100;
        status = BSFFAST_SOLVER_FAILED;
        if (starts_in_equilibrium && yield > 0 && isfinite(yield)) {
            *omega = OMEGA_PER_YIELD * Mcdm * yield;
            status = particle_caveats | caveats_that_matter(steps, count, efolds / count, yield);
        }
    }
    free(steps);
    free(nodes);
    return status;
}

const char *BSFfast_darkOmega_message(int status) {
    switch (status > 0 ? status & -status : status) {
    case BSFFAST_UNKNOWN_PARTICLE: return "particles must name odd particles that are not feeble";
    case BSFFAST_PARTICLE_MISFIT: return "a particle's spin, colour or self-conjugacy is not the table's";
    case BSFFAST_NOT_SORTED: return "call sortOddParticles first";
    case BSFFAST_UNSUPPORTED_SECTOR: return "several thermal sectors, or an asymmetry, are not supported";
    case BSFFAST_NO_SOMMERFELD: return "the table's coupling was a function: no Sommerfeld factors";
    case BSFFAST_SOLVER_FAILED: return "no freeze-out from equilibrium between x = 3 and Tend";
    case BSFFAST_CHARGE_DIFFERS: return "a particle's electric charge is not the table's";
    case BSFFAST_NO_FREEZE_OUT: return "the yield is still falling at Tend, with no end in sight";
    default: return BSFfast_status_message(status);
    }
}

double BSFfast_darkOmega(const char *model, const char *particles, double alpha, int sommerfeld,
                         int *status) {
    double omega = NAN;
    const int outcome = solve(model, particles, alpha, sommerfeld, &omega);
    if (status) *status = outcome;
    else if (outcome < 0) fprintf(stderr, "BSFfast error: %s\n", BSFfast_darkOmega_message(outcome));
    else
        for (int left = outcome; left; left &= left - 1)
            fprintf(stderr, "BSFfast warning: %s\n", BSFfast_darkOmega_message(left));
    return omega;
}
