#include "mech/run/feasible.h"

#include "mech/agents/bundles.h"
#include "mech/program/program.h"
#include "sim/base/decimal.h"
#include "solvers/paper/size.h"

static bool check_bundles(const Settings *settings, int m, Error *error) {
    int most = settings->bids == BIDS_LISTED ? 2 : settings->bids;
    return settings->bids == BIDS_OWN || bundles_count(m, most) <= MAX_BUNDLES ||
           USER_ERROR(error,
                      "--bids %s with %d salesmen would have each price more than %d bundles a "
                      "round, which is the limit; lower --bids or -m",
                      settings->bids == BIDS_LISTED ? "listed" : decimal_exact(most).text, m,
                      MAX_BUNDLES);
}

static int largest_endowment(const Instance *instance) {
    int counts[MAX_SALESMEN] = {0};
    int largest = 0;
    for (int c = 1; c < instance->n; c++) {
        int count = ++counts[instance->cities[c].first_owner];
        largest = count > largest ? count : largest;
    }
    return largest;
}

static double rows_of(Model model, const Mechanism *mechanism, const Settings *settings,
                      const Instance *instance) {
    int own = largest_endowment(instance);
    if (model == MODEL_ROUTE || model == MODEL_OFFER) {
        return paper_rows(model, own + 1, 1);
    }
    Model form =
        model == MODEL_MTSP && settings->objective == OBJECTIVE_LONGEST ? MODEL_MTSP_S : model;
    /* With no central authority, plans are made for two. */
    return mechanism->authority != NULL ? paper_rows(form, instance->n, instance->m)
                                        : paper_rows(form, 2 * own + 1, 2);
}

bool feasible_rows(const Mechanism *mechanism, const Settings *settings, const Instance *instance,
                   Error *error) {
    for (Model model = 0; settings->models == FAMILY_PAPER && model < MODEL_COUNT; model++) {
        double rows = rows_of(model, mechanism, settings, instance);
        if ((mechanism->models & MODEL_BIT(model)) != 0 && rows > PAPER_MAX_ROWS) {
            return USER_ERROR(error,
                              "%s: the paper's %s model would have %.0f rows, and the limit is "
                              "%.0f; use fewer cities or --models tuned",
                              mechanism->name, model_names[model], rows, (double)PAPER_MAX_ROWS);
        }
    }
    return true;
}

static bool has_own_services(const Instance *instance) {
    for (int c = 0; c < instance->n; c++) {
        if (instance->cities[c].service != COMMON_SERVICE) {
            return true;
        }
    }
    return false;
}

static bool check_planner(const Mechanism *mechanism, const Settings *settings,
                          const Instance *instance, Error *error) {
    if (instance->n > MAX_CITIES || instance->m > MAX_PLANNED_SALESMEN) {
        return USER_ERROR(error,
                          "%s is a planner, whose limit is %d cities and %d salesmen; take fewer "
                          "with -n and -m, or run a day with --mech live",
                          mechanism->name, MAX_CITIES, MAX_PLANNED_SALESMEN);
    }
    unsigned terms = instance_terms(instance);
    const char *need = instance->pickups != PICKUPS_NONE ? "pickups"
                       : instance->shifts != NULL        ? "a fleet file"
                       : settings_have_faults(settings)  ? "faults"
                       : settings->traffic > 0           ? "traffic"
                       : settings->wage > 0              ? "--wage"
                       : has_own_services(instance)      ? "each order's own service time"
                       : terms & HAS_PROMISES            ? "promised times"
                       : terms & HAS_DEADLINES           ? "deadlines"
                       : terms & HAS_SIZES               ? "sizes"
                       : instance->m >= instance->n      ? "more salesmen than orders"
                                                         : NULL;
    if (need != NULL) {
        return USER_ERROR(
            error,
            "%s plans on a snapshot, and cannot run with %s; use the live mechanisms: "
            "dispatch, tender, grab, cbba and switch, or --mech live for all five",
            mechanism->name, need);
    }
    return (!mechanism->prices_bundles || check_bundles(settings, instance->m, error)) &&
           (instance->day.kind != DAY_NONE || feasible_rows(mechanism, settings, instance, error));
}

static bool check_live(const Mechanism *mechanism, const Settings *settings,
                       const Instance *instance, Error *error) {
    if (instance->day.kind == DAY_NONE) {
        return USER_ERROR(
            error,
            "%s is a live mechanism, and needs --day: --day file takes the times in --cities. "
            "--day 0 places all orders at once, but is another problem than the paper's: it drops "
            "\"at least one city each\", and scores the wait, not the length",
            mechanism->name);
    }
    if (settings->models == FAMILY_PAPER) {
        return USER_ERROR(error,
                          "%s is a live mechanism, for which the paper has no models; leave out "
                          "--models paper",
                          mechanism->name);
    }
    if (mechanism->selfish && settings->wage == 0) {
        return USER_ERROR(error,
                          "%s has salesmen who work for pay, and needs --wage: what an hour of "
                          "work costs them, such as 15",
                          mechanism->name);
    }
    if (settings->wage > 0 && settings->driving_weight == 0) {
        return USER_ERROR(error, "--wage needs a --driving-weight above 0, since the two say what "
                                 "an hour of a customer's wait is worth");
    }
    return settings->range == 0 || instance->has_positions ||
           USER_ERROR(error, "--range needs the cities' coordinates, and %s has only distances",
                      instance->source);
}

bool settings_check(const Mechanism *mechanism, const Settings *settings, const Instance *instance,
                    Error *error) {
    bool may_plan = mechanism->program != NULL && instance->day.kind == DAY_NONE &&
                    program_may_plan(mechanism->program);
    return (mechanism->is_live && !may_plan ? check_live : check_planner)(mechanism, settings,
                                                                          instance, error);
}
