/* BSFfast.c: written by bsffast (MIT licence; @@origin). See BSFfast.h. */
#include "BSFfast.h"

#include <math.h>
#include <stdio.h>

enum { RUNNING, RESCALED, FIXED };
enum { CUTOFF, PLATEAU, NO_SCHEME };

/* Each axis is in logarithms, and has two more nodes at either end that extrapolate it.
 * data holds f = ln<sigma v>, df/dlnx, df/dlnm and d2f/dlnm dlnx at each (mass, x). */
typedef struct {
    int masses, xs;
    double masses_per_step, xs_per_step; /* the mean density of nodes */
    const double *log_m, *log_x, *schemes_part, *truncated, *data;
} Table;

typedef struct {
    const char *name;
    const Table *tables[2]; /* one for each scheme, or the two that QED-F mixes */
    double default_alpha, reference_alpha, binding_factor;
    int kind, table_count, unitarity, default_scheme;
} Model;

typedef struct {
    const char *lower_case;
    int model;
} Name;

/* A place on an axis: its cell, how far into it, and the cubic Hermite weights there. */
typedef struct {
    int cell, outside;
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
    place.outside = at < axis[1] - @@edge_rounding || at > axis[count - 2] + @@edge_rounding;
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

static double between(const double *values, const Place *place) {
    return values[place->cell] + place->fraction * (values[place->cell + 1] - values[place->cell]);
}

/* ln<sigma v> of a running coupling. */
static double surface(const Table *table, double log_m, double log_x, int *caveats) {
    const Place m = locate(table->log_m, table->masses, table->masses_per_step, log_m);
    const Place x = locate(table->log_x, table->xs, table->xs_per_step, log_x);
    double sum = 0;
    int side;
    for (side = 0; side < 2; side++) {
        const double *row = table->data + 4 * table->xs * (m.cell + side);
        sum += m.value[side] * along_x(row, &x) + m.slope[side] * along_x(row + 2, &x);
    }
    if (m.outside || x.outside) *caveats |= BSFFAST_EXTRAPOLATED;
    if (log_x > between(table->schemes_part, &m)) *caveats |= BSFFAST_SCHEMES_PART;
    if (log_x > between(table->truncated, &m)) *caveats |= BSFFAST_TRUNCATED;
    return sum;
}

/* ln(m^2 <sigma v>) of a frozen coupling, at its reference value. */
static double curve(const Table *table, double log_x, int *caveats) {
    const Place x = locate(table->log_x, table->xs, table->xs_per_step, log_x);
    if (x.outside) *caveats |= BSFFAST_EXTRAPOLATED;
    if (log_x > table->truncated[0]) *caveats |= BSFFAST_TRUNCATED;
    return along_x(table->data, &x) + 2 * table->log_m[0];
}

/* ln<sigma v> by the rescaling law. */
static double rescaled(const Model *model, double alpha, double m, double log_x, int *caveats) {
    const double log_alpha = log(alpha), shift = 2 * (log_alpha - log(model->reference_alpha));
    const double strength = log_alpha + @@unitarity_slope * log_x;
    double log_value = curve(model->tables[0], log_x + shift, caveats);
    if (model->table_count > 1) {
        const double ratio = m > @@top_mass ? (@@top_mass / m) * (@@top_mass / m) : 1;
        const double with_top = curve(model->tables[1], log_x + shift, caveats);
        log_value += log(1 + sqrt(1 - ratio) * (1 + ratio / 2) * (exp(with_top - log_value) - 1));
        *caveats |= BSFFAST_TOP_MIXTURE;
    }
    if (log_x < -@@edge_rounding) *caveats |= BSFFAST_EXTRAPOLATED;
    if (alpha > @@strongest_binding / model->binding_factor) *caveats |= BSFFAST_STRONG_COUPLING;
    if (model->unitarity && strength > @@unitarity_near)
        *caveats |= strength > @@unitarity_above ? BSFFAST_UNITARITY_100 : BSFFAST_UNITARITY_10;
    return log_value + shift - 2 * log(m);
}

static int positive(double value) { return value > 0 && isfinite(value); }

static int evaluate(const Model *model, int scheme, const double *alpha, double m, double x, double *result) {
    int caveats = 0;
    double log_value;
    if (!positive(m)) return BSFFAST_BAD_MASS;
    if (!positive(x)) return BSFFAST_BAD_X;
    if (alpha && !positive(*alpha)) return BSFFAST_BAD_ALPHA;
    if (model->kind == RUNNING) {
        const Table *table = model->tables[scheme == NO_SCHEME ? model->default_scheme : scheme];
        if (!table) return BSFFAST_NO_TABLE;
        if (alpha) caveats |= BSFFAST_ALPHA_IGNORED;
        log_value = surface(table, log(m), log(x), &caveats);
    } else {
        if (scheme != NO_SCHEME) return BSFFAST_BAD_SCHEME;
        if (model->kind == FIXED && alpha && *alpha != model->default_alpha) return BSFFAST_BAD_ALPHA;
        if (!model->tables[0] || !model->tables[model->table_count - 1]) return BSFFAST_NO_TABLE;
        log_value = rescaled(model, alpha ? *alpha : model->default_alpha, m, log(x), &caveats);
    }
    if (!(fabs(log_value) < @@largest_log)) return BSFFAST_OUT_OF_RANGE;
    *result = exp(log_value);
    return caveats;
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
    if (!result) return BSFFAST_NULL_RESULT;
    *result = NAN;
    if (!found) return BSFFAST_UNKNOWN_MODEL;
    if (scheme) {
        if (spells(scheme, "cutoff")) chosen = CUTOFF;
        else if (spells(scheme, "plateau")) chosen = PLATEAU;
        else return BSFFAST_BAD_SCHEME;
    }
    return evaluate(found, chosen, alpha, m, x, result);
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

/* Those of the caveats that this model has not yet reported, in any thread. */
static int first_reported(int model, int caveats) {
#if defined(__GNUC__) && !defined(BSFFAST_QUIET)
    static int reported[sizeof models / sizeof *models];
    if (!(caveats & ~__atomic_load_n(&reported[model], __ATOMIC_RELAXED))) return 0;
    return caveats & ~__atomic_fetch_or(&reported[model], caveats, __ATOMIC_RELAXED);
#else
    (void)model;
    (void)caveats;
    return 0;
#endif
}

static void report(const char *kind, int model, double m, double x, int status) {
    fprintf(stderr, "BSFfast %s: %s at x = %g, m = %g GeV: %s\n", kind, models[model].name, x, m,
            BSFfast_status_message(status));
}

static double reporting(int model, int scheme, const double *alpha, double m, double x) {
    double result = NAN;
    const int status = evaluate(&models[model], scheme, alpha, m, x, &result);
    int fresh;
    if (status < 0) report("error", model, m, x, status);
    for (fresh = status > 0 ? first_reported(model, status) : 0; fresh; fresh &= fresh - 1)
        report("warning", model, m, x, fresh);
    return result;
}

@@functions
