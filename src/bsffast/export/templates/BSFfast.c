/* BSFfast.c: written by bsffast (MIT licence; @@origin). See BSFfast.h. */
#include "BSFfast.h"

#include <math.h>
#include <stdio.h>

enum { RUNNING, RESCALED, FIXED };
enum { CUTOFF, PLATEAU, NO_SCHEME };

/* The rules of validity, the most serious first. A point's margin under a rule is the logarithm of the
 * factor by which it lies beyond the limit, so that it breaks those where that is positive. */
enum { @@rule_names, RULES };

/* A rule is reported again each time that its margin passes step (2^k - 1). */
static const struct {
    int caveat;
    double step;
    const char *detail;
} rules[RULES] = {
@@rules
};

/* Each axis is in logarithms, and has two more nodes at either end that extrapolate it.
 * data holds f = ln<sigma v>, df/dlnx, df/dlnm and d2f/dlnm dlnx at each (mass, x).
 * limits holds six numbers at each mass: five values of ln x, and the margin of the coupling. */
typedef struct {
    int masses, xs, suspect;
    double masses_per_step, xs_per_step; /* the mean density of nodes */
    const double *log_m, *log_x, *limits, *data;
} Table;

typedef struct {
    const char *name;
    const Table *tables[2]; /* one for each scheme, or the two that QED-F mixes */
    double default_alpha, reference_alpha, binding_factor, log_threshold, unitarity_10, unitarity_100;
    int kind, table_count, default_scheme;
} Model;

typedef struct {
    const char *lower_case;
    int model;
} Name;

/* A place on an axis: its cell, how far into it, and the cubic Hermite weights there. */
typedef struct {
    int cell;
    double below, above; /* margins beyond the ends */
    double fraction, value[2], slope[2];
} Place;

@@tables
static const Model models[] = {
@@models
};

/* A hash table: each name is in the first free slot from its hash on. */
static const Name names[] = {
@@names
};

static inline Place locate(const double *axis, int count, double per_step, double at) {
    /* The guess is right on an even grid, and the loops mend it on any other. */
    const double guess = 2 + (at - axis[2]) * per_step;
    int cell = guess < 0 ? 0 : guess > count - 2 ? count - 2 : (int)guess;
    double width, t;
    Place place;
    while (cell > 0 && at < axis[cell]) cell--;
    while (cell < count - 2 && at >= axis[cell + 1]) cell++;
    width = axis[cell + 1] - axis[cell];
    t = (at - axis[cell]) / width;
    place.cell = cell;
    place.below = axis[1] - @@edge_rounding - at;
    place.above = at - (axis[count - 2] + @@edge_rounding);
    place.fraction = t;
    place.value[1] = t * t * (3 - 2 * t);
    place.value[0] = 1 - place.value[1];
    place.slope[0] = width * t * (1 - t) * (1 - t);
    place.slope[1] = width * t * t * (t - 1);
    return place;
}

/* The cubic along x through the (value, slope) pairs that start at row. */
static inline double along_x(const double *row, const Place *x) {
    const double *node = row + 4 * x->cell;
    return x->value[0] * node[0] + x->slope[0] * node[1] + x->value[1] * node[4] + x->slope[1] * node[5];
}

static double limit_at(const Table *table, const Place *m, int which) {
    const double *limit = table->limits + 6 * m->cell + which;
    return limit[0] + m->fraction * (limit[6] - limit[0]);
}

/* ln<sigma v> of a running coupling. */
static double surface(const Table *table, double log_m, double log_x, double *margins) {
    const Place m = locate(table->log_m, table->masses, table->masses_per_step, log_m);
    const Place x = locate(table->log_x, table->xs, table->xs_per_step, log_x);
    double sum = 0;
    int side;
    for (side = 0; side < 2; side++) {
        const double *row = table->data + 4 * table->xs * (m.cell + side);
        sum += m.value[side] * along_x(row, &x) + m.slope[side] * along_x(row + 2, &x);
    }
    margins[SCHEMES_PART] = log_x - limit_at(table, &m, 0);
    margins[TRUNCATED] = log_x - limit_at(table, &m, 1);
    margins[UNITARITY_10] = log_x - limit_at(table, &m, 2);
    margins[UNITARITY_100] = log_x - limit_at(table, &m, 3);
    margins[BOSON_LIMIT] = log_x - limit_at(table, &m, 4);
    margins[STRONG_COUPLING] = limit_at(table, &m, 5);
    margins[TOO_LIGHT] = m.below;
    margins[TOO_HEAVY] = m.above;
    margins[TOO_HOT] = x.below;
    margins[TOO_COLD] = x.above;
    return sum;
}

static void raise_to(double *margin, double value) {
    if (value > *margin) *margin = value;
}

/* ln(m^2 <sigma v>) of a frozen coupling, at its reference value. */
static double curve(const Table *table, double log_x, double *margins) {
    const Place x = locate(table->log_x, table->xs, table->xs_per_step, log_x);
    raise_to(&margins[TOO_HOT], x.below);
    raise_to(&margins[TOO_COLD], x.above);
    raise_to(&margins[TRUNCATED], log_x - table->limits[1]);
    return along_x(table->data, &x) + 2 * table->log_m[0];
}

/* ln(m^2 <sigma v>) by the rescaling law. */
static double rescaled(const Model *model, double alpha, double m, double log_x, double *margins) {
    const double log_alpha = log(alpha), shift = 2 * (log_alpha - log(model->reference_alpha));
    const double strength = log_alpha + @@unitarity_slope * log_x;
    const double binding = alpha * model->binding_factor / @@strongest_binding;
    double log_value = curve(model->tables[0], log_x + shift, margins);
    if (model->table_count > 1) {
        const double ratio = m > @@top_mass ? (@@top_mass / m) * (@@top_mass / m) : 1;
        const double with_top = curve(model->tables[1], log_x + shift, margins);
        log_value += log(1 + sqrt(1 - ratio) * (1 + ratio / 2) * (exp(with_top - log_value) - 1));
        margins[TOP_MIXTURE] = 1;
    }
    if (binding > 1) margins[STRONG_COUPLING] = log(binding);
    margins[UNITARITY_10] = strength - model->unitarity_10;
    margins[UNITARITY_100] = strength - model->unitarity_100;
    return log_value + shift;
}

static int positive(double value) { return value > 0 && isfinite(value); }

/* The status; without an error, also the result and the margins. */
static int evaluate(const Model *model, int scheme, const double *alpha, double m, double x, double *result,
                    double *margins) {
    int rule, suspect, caveats = 0;
    double log_m, log_x, log_value;
    if (!positive(m)) return BSFFAST_BAD_MASS;
    if (!positive(x)) return BSFFAST_BAD_X;
    if (alpha && !positive(*alpha)) return BSFFAST_BAD_ALPHA;
    log_m = log(m);
    log_x = log(x);
    for (rule = 0; rule < RULES; rule++) margins[rule] = @@safe;
    if (model->kind == RUNNING) {
        const Table *table = model->tables[scheme == NO_SCHEME ? model->default_scheme : scheme];
        if (!table) return BSFFAST_NO_TABLE;
        if (alpha) margins[ALPHA_IGNORED] = 1;
        suspect = table->suspect;
        log_value = surface(table, log_m, log_x, margins);
    } else {
        const Table *first = model->tables[0], *last = model->tables[model->table_count - 1];
        if (scheme != NO_SCHEME) return BSFFAST_BAD_SCHEME;
        if (model->kind == FIXED && alpha && *alpha != model->default_alpha) return BSFFAST_BAD_ALPHA;
        if (!first || !last) return BSFFAST_NO_TABLE;
        suspect = first->suspect || last->suspect;
        log_value = rescaled(model, alpha ? *alpha : model->default_alpha, m, log_x, margins) - 2 * log_m;
    }
    if (!(fabs(log_value) < @@largest_log)) return BSFFAST_OUT_OF_RANGE;
    *result = exp(log_value);

    margins[CLOSED_CHANNEL] = model->log_threshold - @@edge_rounding - log_m;
    /* Of two rules that say the same, the milder one gives way. */
    if (-@@edge_rounding - log_x > margins[TOO_HOT]) margins[RELATIVISTIC] = -@@edge_rounding - log_x;
    if (margins[UNITARITY_100] > 0) margins[UNITARITY_10] = @@safe;
    for (rule = 0; rule < RULES; rule++)
        if (margins[rule] > 0) caveats |= rules[rule].caveat;
    return suspect ? caveats | BSFFAST_SUSPECT_TABLE : caveats;
}

/* Lower case, whatever the locale. */
static unsigned folded(char letter) { return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter; }

static int spells(const char *text, const char *lower_case) {
    for (; *text; text++, lower_case++)
        if (folded(*text) != (unsigned)*lower_case) return 0;
    return !*lower_case;
}

static const Model *find_model(const char *text) {
    const unsigned slots = sizeof names / sizeof *names; /* a power of two */
    const char *letter;
    unsigned hash = 0;
    for (letter = text; *letter; letter++) hash = 31 * hash + (*letter | 32);
    for (; names[hash % slots].lower_case; hash++)
        if (spells(text, names[hash % slots].lower_case)) return &models[names[hash % slots].model];
    return NULL;
}

int BSFfast_sigveff(const char *model, const char *scheme, const double *alpha, double m, double x,
                    double *result) {
    const Model *found = model ? find_model(model) : NULL;
    int chosen = NO_SCHEME;
    double margins[RULES];
    if (!result) return BSFFAST_NULL_RESULT;
    *result = NAN;
    if (!found) return BSFFAST_UNKNOWN_MODEL;
    if (scheme) {
        if (spells(scheme, "cutoff")) chosen = CUTOFF;
        else if (spells(scheme, "plateau")) chosen = PLATEAU;
        else return BSFFAST_BAD_SCHEME;
    }
    return evaluate(found, chosen, alpha, m, x, result, margins);
}

const char *BSFfast_status_message(int status) {
    switch (status) {
    case BSFFAST_OK: return "no error";
    case BSFFAST_UNKNOWN_MODEL: return "unknown model";
    case BSFFAST_BAD_SCHEME: return "scheme must be cutoff or plateau, and only a running coupling has one";
    case BSFFAST_BAD_ALPHA: return "alpha must be positive and finite, and a fixed model's own";
    case BSFFAST_BAD_MASS: return "m must be positive and finite";
    case BSFFAST_BAD_X: return "x must be positive and finite";
    case BSFFAST_NO_TABLE: return "this model's table was not exported";
    case BSFFAST_OUT_OF_RANGE: return "the result is beyond the range of a double";
    case BSFFAST_NULL_RESULT: return "result must not be NULL";
    default: if (status < 0) return "unknown status";
    }
@@caveat_messages
    return "unknown status";
}

/* Whether this model has not yet reported a rule at this tier or a higher one, in any thread. */
static int is_news(int model, int rule, int tier) {
#if defined(__GNUC__) && !defined(BSFFAST_QUIET)
    static int reported[sizeof models / sizeof *models][RULES + 1];
    const int top = 1 << tier;
    if (__atomic_load_n(&reported[model][rule], __ATOMIC_RELAXED) & top) return 0;
    return !(__atomic_fetch_or(&reported[model][rule], 2 * top - 1, __ATOMIC_RELAXED) & top);
#else
    (void)model;
    (void)rule;
    (void)tier;
    return 0;
#endif
}

static void report(const char *kind, int model, double m, double x, int status, const char *detail) {
    fprintf(stderr, "BSFfast %s: %s at x = %g, m = %g GeV: %s%s\n", kind, models[model].name, x, m,
            BSFfast_status_message(status), detail);
}

static double reporting(int model, int scheme, const double *alpha, double m, double x) {
    double result = NAN, margins[RULES];
    const int status = evaluate(&models[model], scheme, alpha, m, x, &result, margins);
    int rule;
    if (status < 0) report("error", model, m, x, status, "");
    if (status <= 0) return result;
    if (status & BSFFAST_SUSPECT_TABLE && is_news(model, RULES, 0))
        report("warning", model, m, x, BSFFAST_SUSPECT_TABLE, "");
    for (rule = 0; rule < RULES; rule++)
        if (margins[rule] > 0 && is_news(model, rule, ilogb(1 + margins[rule] / rules[rule].step))) {
            char detail[200];
            snprintf(detail, sizeof detail, rules[rule].detail, exp(margins[rule]));
            report("warning", model, m, x, rules[rule].caveat, detail);
        }
    return result;
}

void init_library(void) {}

@@functions
