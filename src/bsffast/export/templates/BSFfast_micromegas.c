/* BSFfast_micromegas.c: written by bsffast (MIT licence; @@origin). See BSFfast_micromegas.h.
 *
 * It integrates micrOMEGAs' equation for the yield Y of all odd particles,
 *
 *     dY/dln x = -(c s/H) [ sigma (Y^2 - Yeq^2) + sigma_semi/2 (Y^2 - Y Yeq) ],   c = 1 + dln hEff/dln T / 3,
 *     sigma    = vSigmaA + sum over particles of f^2/k [ sigma_bound + (S H - 1) sigma_s-wave ],
 *
 * on even steps in ln x. f is a particle's share of Y in equilibrium, with its antiparticle, and k is 2 if it
 * has one. A lightest thermal particle that decays into a feeble one stops annihilating then, and still counts.
 * S is the Sommerfeld factor, and H the hard factor of the next order.
 * darkOmegaExt is not used: its grid is linear in T, and smears the large cold values.
 */
#include "BSFfast_micromegas.h"

#include "../../include/micromegas.h"
#include "../../include/micromegas_aux.h"

#include <strings.h>

#define PB_PER_INVERSE_GEV2 3.8937966e8
#define OMEGA_PER_YIELD 2.742e8 /* micrOMEGAs' own */
#define FIRST_X 3.0
#define BOLTZMANN_CUT 1e-12 /* Beps at freeze-out: the usual 1e-5 would drop a mediator that still matters */
#define USUAL_FREEZE_OUT_X 25.0
#define STEPS_PER_EFOLD 128
/* What is slow to compute has nodes at whole values of NODE_DENSITY asinh(ln(x/FIRST_X)/DENSE_EFOLDS). */
#define NODE_DENSITY 12.0
#define DENSE_EFOLDS 2.8
#define WORTH_SAYING 0.01
#define MOST_PARTICLES 64
/* Around freeze-out, micrOMEGAs must find this share of a pair's s wave, unless that is so small a part. */
#define LEAST_SHARE 0.5
#define CHECKED_PART 0.01
#define SAME_COUPLING 0.1

/* 1/alpha at even steps in ln mu from the infrared scale up, and the rising masses of its flavours.
 * Tables with the static potential also have its 1/alpha_V. */
typedef struct {
    double ir_scale;
    int count;
    const double *inverse, *flavour_masses, *potential;
} Running;

/* V = -attraction alpha/r, and the s wave in units of pi alpha^2/m^2.
 * Its next order is (alpha/pi) (constant + slope ln(mu/2m)), where the table has that. */
typedef struct {
    double attraction, weight, per_flavour, with_top, to_bosons, constant, slope;
} Channel;

/* What a table assumes of its particle. A negative charge means that it assumes none.
 * `photon` is the Q^2 alpha_em in its potential. */
typedef struct {
    int spin2, colour_dimension, self_conjugate, runs, plateau_by_default, is_standard_force, takes_any_alpha, channel_count;
    double charge, default_alpha, photon;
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

/* An odd particle with its antiparticle. */
typedef struct {
    double mass, states;
} Species;

/* A particle that binds, with its table. */
typedef struct {
    const ModelPrtclsStr *particle;
    Species species;
    const char *name;
    const Assumed *table;
    const double *alpha;
    int plateau;
    double width, boson_mass, models_alpha;
} Binder;

typedef struct {
    int sommerfeld, count, thermal_count;
    Binder binders[MOST_PARTICLES];
    Species *thermal;
} Request;

/* The equation at one step, in units that make dY/dln x. */
typedef struct {
    double direct, semi, bound, decay, equilibrium;
    /* For the caveats: the bound states under the other scheme, and all that a boson's mass would take away */
    double other_scheme, screened;
    /* and the part of the annihilation that heavier particles do, with the time that conversion needs to feed it. */
    double of_mediators, conversion_time;
    int caveats;
} Step;

/* What is slow to compute, at one node and in GeV^-2. Then comes each binder's conversion by scattering, in GeV. */
enum { ANNIHILATION, SEMI_ANNIHILATION, MEDIATORS_S_WAVE, SCREENED_ENHANCEMENT, SCATTERING };

@@host_state

/* The next word of a list, and its length; NULL at the end. */
static const char *next_word(const char **list, size_t *length) {
    const char *word = *list + strspn(*list, ", \t");
    *length = strcspn(word, ", \t");
    *list = word + *length;
    return *length ? word : NULL;
}

static int ends_with(const char *word, size_t length, const char *ending) {
    return length > strlen(ending) && !strncasecmp(word + length - strlen(ending), ending, strlen(ending));
}

static int find_table(const char *word, size_t length, Binder *binder) {
    const int plateau = ends_with(word, length, "_plateau"), cutoff = ends_with(word, length, "_cutoff");
    length -= plateau ? strlen("_plateau") : cutoff ? strlen("_cutoff") : 0;
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (strlen(names[i].name) == length && !strncasecmp(names[i].name, word, length)) {
            binder->name = names[i].name;
            binder->table = &assumed[names[i].model];
            binder->plateau = plateau || (!cutoff && binder->table->plateau_by_default);
            return (plateau || cutoff) && !binder->table->runs ? BSFFAST_BAD_SCHEME : 0;
        }
    return BSFFAST_UNKNOWN_MODEL;
}

/* An error, or else how many there are. Beside a dark force, the Standard Model's keep their own coupling. */
static int find_tables(const char *list, const double *alpha, Binder *tables) {
    int count = 0, error, has_dark_force = 0;
    size_t length;
    for (const char *word; (word = next_word(&list, &length)); count++) {
        if (count == MOST_PARTICLES) return BSFFAST_TABLES_MISCOUNTED;
        if ((error = find_table(word, length, &tables[count]))) return error;
        has_dark_force |= !tables[count].table->is_standard_force;
    }
    for (int i = 0; i < count; i++)
        tables[i].alpha = has_dark_force && tables[i].table->is_standard_force ? NULL : alpha;
    return count ? count : BSFFAST_UNKNOWN_MODEL;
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
static int find_particles(const char *list, const Binder *tables, int table_count, Request *request) {
    int caveats = 0, count = 0;
    size_t length;
    for (const char *word; (word = next_word(&list, &length)); count++) {
        if (table_count > 1 && count == table_count) return BSFFAST_TABLES_MISCOUNTED;
        Binder binder = tables[table_count > 1 ? count : 0];
        const Assumed *table = binder.table;
        const ModelPrtclsStr *particle = binder.particle = thermal_odd_particle(word, length);
        if (!particle || request->count == MOST_PARTICLES) return BSFFAST_UNKNOWN_PARTICLE;
        if (particle->spin2 != table->spin2 || abs(particle->cdim) != table->colour_dimension ||
            is_self_conjugate(particle) != table->self_conjugate)
            return BSFFAST_PARTICLE_MISFIT;
        if (request->sommerfeld && table->runs && !table->running) return BSFFAST_NO_SOMMERFELD;
        if (table->charge >= 0 && fabs(abs(particle->q3) / 3.0 - table->charge) > 1e-3)
            caveats |= BSFFAST_CHARGE_DIFFERS;
        const Binder *same = request->binders;
        while (same < request->binders + request->count && same->particle != particle) same++;
        if (same == request->binders + request->count) request->binders[request->count++] = binder;
        else if (same->table != table || same->plateau != binder.plateau) return BSFFAST_TABLES_MISCOUNTED;
    }
    return !count ? BSFFAST_UNKNOWN_PARTICLE : count < table_count ? BSFFAST_TABLES_MISCOUNTED : caveats;
}

static Species species_of(const ModelPrtclsStr *p) {
    return (Species){pMass(p->name), (p->spin2 + 1) * abs(p->cdim) * (is_self_conjugate(p) ? 1 : 2)};
}

/* The density in equilibrium, in units of T^3 e^(-Mcdm/T)/(2 pi)^(3/2). */
static double density(Species species, double T) {
    const double x = species.mass / T, y = 1 / x, excess = x - Mcdm / T;
    const double bessel = 1 + y * (15. / 8 + y * (105. / 128 - y * 315. / 1024)); /* K2 over its limit */
    return excess > 200 ? 0 : species.states * x * sqrt(x) * bessel * exp(-excess);
}

static double total_density(const Request *request, double T) {
    double total = 0;
    for (int i = 0; i < request->thermal_count; i++) total += density(request->thermal[i], T);
    return total;
}

/* f^2/k */
static double pair_weight(const Binder *binder, double share) {
    return share * share / (binder->table->self_conjugate ? 1 : 2);
}

static double sampled(const Running *running, const double *inverses, double scale) {
    const double samples = @@samples_per_efold * log(fmax(scale / running->ir_scale, 1));
    const double position = fmin(samples, running->count - 1.001);
    const double *inverse = inverses + (int)position;
    return 1 / (inverse[0] + (position - (int)position) * (inverse[1] - inverse[0]));
}

static double coupling(const Binder *binder, double scale) {
    const Running *running = binder->table->running;
    if (!binder->table->runs) return binder->alpha ? *binder->alpha : binder->table->default_alpha;
    return scale < running->ir_scale && !binder->plateau ? 0 : sampled(running, running->inverse, scale);
}

/* -rV as a pair of velocity v feels it. In the static potential alpha_V is taken at the scale
 * m hypot(v, e^(1 + gamma) attraction alpha_V), which gives the Sommerfeld factor to a few per cent. */
static double strength(const Binder *binder, double attraction, double m, double v) {
    const Running *running = binder->table->running;
    double alpha = 0;
    if (!(binder->table->runs && running->potential)) return attraction * coupling(binder, m * v / 2);
    for (int i = 0; i < 6; i++)
        alpha = sampled(running, running->potential, m * (i ? hypot(v, @@slow_pair_scale * attraction * alpha) : 1));
    return attraction * alpha + binder->table->photon;
}

/* The phase space of two fermions from a vector of mass 2m. */
static double open_share(double product_mass, double m) {
    const double ratio = pow(product_mass / fmax(m, product_mass), 2);
    return sqrt(1 - ratio) * (1 + ratio / 2);
}

/* <sigma v> of the s wave in GeV^-2, with alpha at micrOMEGAs' scale 2 Mcdm/3. The Sommerfeld factors
 * stop growing at the velocity `slowest`: infinity gives the tree level, with no hard factor either. */
static double s_wave(const Binder *binder, double m, double T, double slowest) {
    const Assumed *table = binder->table;
    const double scale = 2 * Mcdm / 3, hard = coupling(binder, scale), step = 0.2;
    const double top_share = open_share(@@top_mass, m);
    double sum = 0, flavours = 0;
    for (int i = 0; table->runs && table->running->flavour_masses[i] < m; i++)
        flavours += open_share(table->running->flavour_masses[i], m);
    /* The trapezoidal rule in ln u, with u = v sqrt(x)/2. */
    for (double log_u = -5; log_u < 1.6; log_u += step) {
        const double u = exp(log_u), v = 2 * u * sqrt(T / m);
        for (const Channel *c = table->channels; c < table->channels + table->channel_count; c++) {
            const double phase = fmax(2 * M_PI * strength(binder, c->attraction, m, v) / hypot(v, slowest), -600);
            const double delta = isinf(slowest) ? 0 : hard / M_PI * (c->constant + c->slope * log(scale / (2 * m)));
            const double tree = c->weight + flavours * c->per_flavour + top_share * c->with_top;
            const double weight = delta > 0 ? tree * (1 + delta) : tree / (1 - delta);
            sum += weight * (phase != 0 ? phase / -expm1(-phase) : 1) * u * u * u * exp(-u * u);
        }
    }
    return M_PI * hard * hard / (m * m) * 4 / sqrt(M_PI) * step * sum;
}

/* Roughly the share of the bound states that a boson's mass removes: it makes them shallower, and closes capture.
 * The Yukawa potential binds up to a mass of 0.6 alpha m. */
static double screened_share(const Binder *binder, double m, double T) {
    const double alpha = binder->table->channels[0].attraction * coupling(binder, m);
    const double depth = fmax(1 - binder->boson_mass / (0.6 * alpha * m), 0);
    return 1 - depth * open_share(binder->boson_mass, pow(depth * alpha, 2) * m / 4 + T);
}

/* Between node[0] and node[1], by the cubic through four logarithms; by a line where one is missing. */
static double between_nodes(const double *node, double t) {
    if (!(node[-1] > 0 && node[0] > 0 && node[1] > 0 && node[2] > 0))
        return node[0] + t * (node[1] - node[0]);
    const double a = log(node[-1]), b = log(node[0]), c = log(node[1]), d = log(node[2]);
    if (fabs(d - 3 * c + 3 * b - a) > 1) return exp(b + t * (c - b)); /* a channel has been cut off */
    return exp(b + t * (c - b) + t * (t - 1) * ((2 - t) * (a - 2 * b + c) + (1 + t) * (b - 2 * c + d)) / 6);
}

/* Adds the bound states in GeV^-2, and the times and rates of decays in units of GeV. Returns an error, or 0. */
static int add_binding_particles(const Request *request, double T, double total, const double *scattering, Step *step) {
    const char *schemes[] = {"cutoff", "plateau"};
    for (int i = 0; i < request->count; i++) {
        const Binder *binder = &request->binders[i];
        const double m = binder->species.mass, share = density(binder->species, T) / total;
        const double weight = pair_weight(binder, share);
        const char *scheme = binder->table->runs ? schemes[binder->plateau] : NULL;
        double sigma_v, other;
        if (weight < 1e-40) continue;
        const int status = BSFfast_sigveff(binder->name, scheme, binder->alpha, m, m / T, &sigma_v);
        if (status < 0) return status;
        if (!(scheme && status & BSFFAST_SCHEMES_PART) ||
            BSFfast_sigveff(binder->name, schemes[!binder->plateau], NULL, m, m / T, &other) < 0)
            other = sigma_v;
        step->bound += weight * sigma_v;
        step->other_scheme += weight * other;
        step->caveats |= status;
        if (binder->boson_mass) step->screened += weight * sigma_v * screened_share(binder, m, T);
        if (m == Mcdm) step->decay += share * binder->width;
        else {
            const double conversion = fmax(binder->width + scattering[i], 1e-100);
            step->of_mediators += weight * sigma_v;
            step->conversion_time += weight * sigma_v * (1 - share) / (share * conversion);
        }
    }
    if (step->of_mediators > 0) step->conversion_time /= step->of_mediators;
    return 0;
}

/* Roughly the rate in GeV at which scattering turns a mediator X into the dark matter. Each channel
 * chi X -> a b of vSigmaA, whose whole <sigma v> is `annihilation`, has the crossing X a -> chi b.
 * That is faster than the annihilation, so this errs low. */
static double scattering_rate(const Request *request, const Binder *binder, double T, double annihilation) {
    const double total = total_density(request, T), splitting = binder->species.mass - Mcdm;
    double rate = 0;
    for (const aChannel *channel = vSigmaTCh; channel && channel->weight > 0; channel++) {
        const ModelPrtclsStr *first = thermal_odd_particle(channel->prtcl[0], strlen(channel->prtcl[0]));
        const ModelPrtclsStr *second = thermal_odd_particle(channel->prtcl[1], strlen(channel->prtcl[1]));
        const ModelPrtclsStr *other = first == binder->particle ? second : second == binder->particle ? first : NULL;
        if (!other || other == binder->particle || pMass(other->name) != Mcdm) continue;
        const double a = pMass(channel->prtcl[2]), b = pMass(channel->prtcl[3]);
        const double energy = fmax(fmin(a, b), fmax(a, b) - splitting); /* that the plasma must bring */
        const double shares = 2 * density(binder->species, T) * density(species_of(other), T) / (total * total);
        if (shares > 0) rate += channel->weight * annihilation / shares * T * T * T / (M_PI * M_PI) * exp(-energy / T);
    }
    return rate;
}

/* The part of vSigmaA's `annihilation` in which two of these particles meet. */
static double own_annihilation(const Binder *binder, double annihilation) {
    double share = 0;
    for (const aChannel *channel = vSigmaTCh; channel && channel->weight > 0; channel++)
        if (thermal_odd_particle(channel->prtcl[0], strlen(channel->prtcl[0])) == binder->particle &&
            thermal_odd_particle(channel->prtcl[1], strlen(channel->prtcl[1])) == binder->particle)
            share += channel->weight;
    return share * annihilation;
}

/* micrOMEGAs drops a process that it cannot compile, and our terms would hide that. So would too large an alpha. */
static int lacks_s_wave(const Request *request, double T, double cut, double annihilation) {
    const double total = total_density(request, T);
    for (const Binder *binder = request->binders; binder < request->binders + request->count; binder++) {
        const double m = binder->species.mass;
        if ((binder->table->runs && !binder->table->running) || binder->boson_mass > m / 3) continue;
        if (exp(-2 * (m - Mcdm) / T) < 1e3 * cut) continue; /* which takes such a pair away */
        const double ours = pair_weight(binder, density(binder->species, T) / total) * s_wave(binder, m, T, INFINITY);
        if (ours > CHECKED_PART * annihilation && own_annihilation(binder, annihilation) < LEAST_SHARE * ours) return 1;
    }
    return 0;
}

/* Before `cut_x` the mass cut stays where it is then: each further pair of species would have to be compiled. */
static int fill_node(const Request *request, double T, double cut_x, double *columns[], int i) {
    const double cut = pow(BOLTZMANN_CUT, fmin(Mcdm / T / cut_x, 1)), total = total_density(request, T);
    double annihilation = host_average(vSigmaA, T, cut);
    if (fabs(log(Mcdm / T / USUAL_FREEZE_OUT_X)) < 0.5 && lacks_s_wave(request, T, cut, annihilation))
        return BSFFAST_ANNIHILATION_TOO_LOW;
    for (int j = 0; j < request->count; j++)
        columns[SCATTERING + j][i] = scattering_rate(request, &request->binders[j], T, annihilation);
    /* A semi-annihilation that the hottest node lacks does not exist. */
    columns[SEMI_ANNIHILATION][i] = i < 0 || columns[SEMI_ANNIHILATION][-1] ? host_average(vSigmaS, T, cut) : 0;
    columns[MEDIATORS_S_WAVE][i] = columns[SCREENED_ENHANCEMENT][i] = 0;
    if (!(annihilation >= 0 && columns[SEMI_ANNIHILATION][i] >= 0)) return BSFFAST_SOLVER_FAILED;
    for (const Binder *binder = request->binders; binder < request->binders + request->count; binder++) {
        const double weight = pair_weight(binder, density(binder->species, T) / total), m = binder->species.mass;
        if (weight < BOLTZMANN_CUT || (binder->table->runs && !binder->table->running)) continue;
        const double tree = s_wave(binder, m, T, INFINITY);
        const double enhanced = request->sommerfeld ? s_wave(binder, m, T, 0) : tree;
        annihilation += weight * (enhanced - tree);
        if (m > Mcdm) columns[MEDIATORS_S_WAVE][i] += weight * enhanced;
        if (request->sommerfeld && binder->boson_mass)
            columns[SCREENED_ENHANCEMENT][i] += weight * (enhanced - s_wave(binder, m, T, binder->boson_mass / m));
    }
    columns[ANNIHILATION][i] = fmax(annihilation, 0);
    return 0;
}

static double node_position(double efolds) { return NODE_DENSITY * asinh(efolds / DENSE_EFOLDS); }

/* Fills steps[0 .. count], which are `width` apart in ln x. Returns an error, or 0. */
static int fill_steps(const Request *request, int count, double width, double cut_x, Step *steps) {
    const int intervals = (int)node_position(count * width) + 1;
    const int column_count = SCATTERING + request->count;
    double *nodes = calloc(column_count * (intervals + 3), sizeof *nodes), *columns[SCATTERING + MOST_PARTICLES];
    int error = 0;
    if (!nodes) return BSFFAST_SOLVER_FAILED;
    for (int column = 0; column < column_count; column++) columns[column] = nodes + 1 + column * (intervals + 3);
    for (int i = -1; !error && i <= intervals + 1; i++)
        error = fill_node(request, Mcdm / FIRST_X * exp(-DENSE_EFOLDS * sinh(i / NODE_DENSITY)), cut_x, columns, i);
    for (int i = 0; !error && i <= count; i++) {
        const double position = node_position(i * width), T = Mcdm / FIRST_X * exp(-i * width);
        const double entropy_dof = 2 * M_PI * M_PI / 45 * hEff(T), total = total_density(request, T);
        const double duration = (1 + hEffLnDiff(T) / 3) / Hubble(T), encounters = duration * entropy_dof * T * T * T;
        double between[SCATTERING + MOST_PARTICLES];
        Step found = {0};
        for (int column = 0; column < column_count; column++)
            between[column] = between_nodes(columns[column] + (int)position, position - (int)position);
        error = add_binding_particles(request, T, total, between + SCATTERING, &found);
        steps[i] = (Step){
            .direct = encounters * between[ANNIHILATION],
            .semi = encounters * between[SEMI_ANNIHILATION] / 2,
            .bound = encounters * found.bound,
            .decay = duration * found.decay,
            .equilibrium = total * exp(-Mcdm / T) / pow(2 * M_PI, 1.5) / entropy_dof,
            .other_scheme = encounters * found.other_scheme,
            .screened = encounters * (found.screened + between[SCREENED_ENHANCEMENT]),
            .of_mediators = encounters * (found.of_mediators + fmin(between[MEDIATORS_S_WAVE], between[ANNIHILATION])),
            .conversion_time = found.conversion_time / duration,
            .caveats = found.caveats,
        };
    }
    free(nodes);
    return error;
}

/* The rate of pair annihilation at the yield y, with the cause of one caveat removed. Under a caveat of the table,
 * the bound states are multiplied by `factor`, or for a negative one taken from the other scheme. */
static double pair_rate(const Step *step, double y, int caveat, double factor) {
    const double rate = step->direct + step->bound;
    if (caveat == BSFFAST_MASSIVE_BOSON) return fmax(rate - step->screened, 0);
    if (caveat == BSFFAST_NO_CHEMICAL_EQUILIBRIUM) {
        /* Annihilation thins the mediators out, until conversion makes up for it. */
        const double loss = step->of_mediators * fmax(y - step->equilibrium * step->equilibrium / y, 0);
        const double left = 2 / (1 + sqrt(1 + 4 * loss * step->conversion_time));
        return fmax(rate - step->of_mediators * (1 - left * left), 0);
    }
    if (!(step->caveats & caveat)) return rate;
    return step->direct + (factor < 0 ? step->other_scheme : factor * step->bound);
}

/* The last Y with what has decayed, and the first step at which Y is twice its value in equilibrium. */
typedef struct {
    double yield, left;
    int freeze_out;
} Outcome;

/* By second-order backward differences, on every step or on every other. */
static Outcome evolve(const Step *steps, int count, double width, int stride, int caveat, double factor) {
    double y = steps[0].equilibrium, before = y, decayed = 0;
    int freeze_out = count;
    width *= stride;
    for (int i = stride; i <= count && y > 1e-100; i += stride) {
        const Step *step = &steps[i];
        const int is_smooth = i > stride && 4 * y > before;
        const double span = is_smooth ? 2 * width / 3 : width, known = is_smooth ? (4 * y - before) / 3 : y;
        const double pair = span * pair_rate(step, y, caveat, factor), decay = span * step->decay;
        /* a y^2 + b y = c */
        const double a = pair + span * step->semi, b = 1 + decay - span * step->semi * step->equilibrium;
        const double c = known + (pair * step->equilibrium + decay) * step->equilibrium;
        const double root = sqrt(b * b + 4 * a * c);
        before = y;
        y = b > 0 ? 2 * c / (b + root) : (root - b) / (2 * a);
        decayed += width * step->decay * (y - step->equilibrium);
        if (i < freeze_out && y > 2 * step->equilibrium) freeze_out = i;
    }
    return (Outcome){y + decayed, y, freeze_out};
}

/* The caveats that can change the yield. */
static int caveats_that_matter(const Step *steps, int count, double width, Outcome outcome) {
    const int mild = BSFFAST_EXTRAPOLATED | BSFFAST_UNITARITY_10, efold = STEPS_PER_EFOLD;
    int present = 0, found;
    for (int i = 0; i <= count; i++) {
        present |= steps[i].caveats;
        if (steps[i].screened > 0) present |= BSFFAST_MASSIVE_BOSON;
        if (steps[i].conversion_time > 0) present |= BSFFAST_NO_CHEMICAL_EQUILIBRIUM;
    }
    found = present & BSFFAST_ALPHA_IGNORED;
    present &= ~(BSFFAST_ALPHA_IGNORED | BSFFAST_TOP_MIXTURE);
    for (int caveat = 1; caveat <= present; caveat <<= 1) {
        const double upward = caveat == BSFFAST_SCHEMES_PART ? -1 : caveat == BSFFAST_UNITARITY_10 ? 1 : 2;
        const double factors[] = {caveat & mild ? 0.5 : 0, upward};
        for (int i = 0; i < 2 && (present & caveat); i++)
            if (fabs(evolve(steps, count, width, 1, caveat, factors[i]).yield / outcome.yield - 1) > WORTH_SAYING)
                found |= caveat;
    }
    if (steps[outcome.freeze_out].decay > 1) found |= BSFFAST_EARLY_DECAY;
    /* The depletion in an e-fold of x must be small, or fade at least as x^-0.15. */
    if (count > efold) {
        const Step *last = &steps[count], *earlier = &steps[count - efold];
        const double rate = last->direct + last->bound, depletion = rate * outcome.left * outcome.left / outcome.yield;
        if (depletion > WORTH_SAYING / 100 && rate > 0.86 * (earlier->direct + earlier->bound))
            found |= BSFFAST_NO_FREEZE_OUT;
    }
    return found;
}

/* An error, or else the caveats. Mcdm is that of the thermal sector. */
static int solve_request(const Request *request, double *omega) {
    double unused;
    int status;
    for (const Binder *binder = request->binders; binder < request->binders + request->count; binder++) {
        status = BSFfast_sigveff(binder->name, NULL, binder->alpha, Mcdm, FIRST_X, &unused);
        if (status < 0 && status != BSFFAST_NO_TABLE) return status;
    }
    if (!(Tend > 0 && Tend < Mcdm / FIRST_X / 3)) return BSFFAST_SOLVER_FAILED;
    const double efolds = log(Mcdm / FIRST_X / Tend);
    const int count = 2 * (int)ceil(STEPS_PER_EFOLD * efolds / 2);
    const double width = efolds / count;
    Step *steps = calloc(count + 1, sizeof *steps);
    Outcome outcome = {0};
    status = steps ? 0 : BSFFAST_SOLVER_FAILED;
    /* A freeze-out that comes much earlier than was assumed needs the heavier species after all. */
    for (double cut_x = USUAL_FREEZE_OUT_X; !status; cut_x /= 2) {
        status = fill_steps(request, count, width, cut_x, steps);
        if (!status) outcome = evolve(steps, count, width, 1, 0, 1);
        if (cut_x < FIRST_X || FIRST_X * exp(outcome.freeze_out * width) > cut_x / 1.5) break;
    }
    if (!status) {
        const int starts_in_equilibrium = (steps[0].direct + steps[0].bound) * steps[0].equilibrium > 100;
        const double yield = (4 * outcome.yield - evolve(steps, count, width, 2, 0, 1).yield) / 3; /* Richardson */
        status = BSFFAST_SOLVER_FAILED;
        if (starts_in_equilibrium && yield > 0 && isfinite(yield)) {
            *omega = OMEGA_PER_YIELD * Mcdm * yield;
            status = caveats_that_matter(steps, count, width, outcome);
        }
    }
    free(steps);
    return status;
}

/* A dark force's coupling in the model, from the annihilation of a slow pair into two of its bosons. It is 0 if
 * the model has no such process, and is taken in place of an alpha of 0. Returns an error, or the caveats. */
static int read_dark_force(Binder *binder) {
    const Assumed *table = binder->table;
    const ModelPrtclsStr *boson = dark_boson(table->colour_dimension > 1);
    const double m = binder->species.mass;
    double weight = 0;
    binder->boson_mass = boson ? pMass(boson->name) : 0;
    if (table->runs) return 0;
    for (int i = 0; i < table->channel_count; i++) weight += table->channels[i].to_bosons;
    if (boson && binder->boson_mass < m / 3)
        binder->models_alpha = m * sqrt(host_annihilation_at_rest(binder->particle, boson) / (M_PI * weight));
    if (!binder->alpha && table->takes_any_alpha) {
        binder->alpha = &binder->models_alpha;
        return binder->models_alpha > 0 ? 0 : BSFFAST_NO_COUPLING;
    }
    const int differs = binder->models_alpha > 0 && fabs(coupling(binder, m) / binder->models_alpha - 1) > SAME_COUPLING;
    return differs ? BSFFAST_COUPLING_DIFFERS : 0;
}

/* Reads the masses once: micrOMEGAs finds each by its name. Only the lightest particle needs its width now.
 * Returns an error, or the caveats. */
static int read_spectrum(Request *request) {
    int caveats = 0;
    for (const ModelPrtclsStr *p = OddPrtcls; p < OddPrtcls + Nodd; p++)
        if (!isFeeble(p->name)) request->thermal[request->thermal_count++] = species_of(p);
    for (Binder *binder = request->binders; binder < request->binders + request->count; binder++) {
        binder->species = species_of(binder->particle);
        if (binder->species.mass == Mcdm && nFeeble) binder->width = pWidth(binder->particle->name, NULL);
        const int status = binder->table->is_standard_force ? 0 : read_dark_force(binder);
        if (status < 0) return status;
        caveats |= status;
    }
    return caveats;
}

static int solve(const char *models, const char *particles, double alpha, int sommerfeld, double *omega) {
    Request request = {.sommerfeld = sommerfeld};
    Binder tables[MOST_PARTICLES] = {{0}};
    const int table_count = find_tables(models ? models : "", alpha == 0 ? NULL : &alpha, tables);
    if (table_count < 0) return table_count;
    if (!Nodd || !Ncdm || !(McdmN[1] > 0)) return BSFFAST_NOT_SORTED;
    if (Ncdm > 1 || deltaY != 0) return BSFFAST_UNSUPPORTED_SECTOR;
    const int particle_caveats = find_particles(particles ? particles : "", tables, table_count, &request);
    if (particle_caveats < 0) return particle_caveats;

    if (!(request.thermal = calloc(Nodd, sizeof *request.thermal))) return BSFFAST_SOLVER_FAILED;
    const HostState found = enter_host();
    const int force_caveats = read_spectrum(&request);
    int status = force_caveats < 0 ? force_caveats : solve_request(&request, omega);
    /* A decay can take minutes to compile, so it is asked for only if scattering does not keep the equilibrium. */
    if (status > 0 && status & BSFFAST_NO_CHEMICAL_EQUILIBRIUM) {
        for (Binder *binder = request.binders; binder < request.binders + request.count; binder++)
            if (binder->species.mass > Mcdm) binder->width = pWidth(binder->particle->name, NULL);
        status = solve_request(&request, omega);
    }
    leave_host(&found);
    free(request.thermal);
    return status < 0 ? status : status | particle_caveats | force_caveats;
}

const char *BSFfast_darkOmega_message(int status) {
    switch (status > 0 ? status & -status : status) {
    case BSFFAST_UNKNOWN_PARTICLE: return "particles must name odd particles that are not feeble";
    case BSFFAST_PARTICLE_MISFIT: return "a particle's spin, colour or self-conjugacy is not the table's";
    case BSFFAST_TABLES_MISCOUNTED: return "give one table for all particles, or one for each";
    case BSFFAST_NOT_SORTED: return "call sortOddParticles first";
    case BSFFAST_UNSUPPORTED_SECTOR: return "several thermal sectors, or an asymmetry, are not supported";
    case BSFFAST_NO_SOMMERFELD: return "the table's coupling was a function: no Sommerfeld factors";
    case BSFFAST_SOLVER_FAILED: return "no freeze-out from equilibrium between x = 3 and Tend";
    case BSFFAST_ANNIHILATION_TOO_LOW:
        return "micrOMEGAs' annihilation is under half of the force's s wave: it has failed to compile a process, "
               "or alpha is larger than the model's";
    case BSFFAST_NO_COUPLING: return "the pair does not annihilate into two light dark bosons, so give alpha";
    case BSFFAST_COUPLING_DIFFERS: return "alpha differs by over 10% from what the model's annihilation implies";
    case BSFFAST_CHARGE_DIFFERS: return "a particle's electric charge is not the table's";
    case BSFFAST_NO_FREEZE_OUT: return "the yield is still falling at Tend, with no end in sight";
    case BSFFAST_NO_CHEMICAL_EQUILIBRIUM:
        return "a mediator's decays, and our low estimate of its scatterings, do not keep it in chemical equilibrium "
               "with the dark matter, so the result may be too low; bsffast.relic solves for both yields";
    case BSFFAST_MASSIVE_BOSON:
        return "the model's dark boson has a mass, but the table and the Sommerfeld factors are for a massless one";
    case BSFFAST_EARLY_DECAY:
        return "the particle decays into a feeble one before it freezes out, so freeze-in makes the dark matter";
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
