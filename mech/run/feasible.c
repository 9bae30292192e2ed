#include "mech/run/feasible.h"

#include "mech/agents/bundles.h"
#include "mech/run/catalogue.h"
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

static bool check_paper_rows(const Mechanism *mechanism, const Instance *instance, Error *error) {
    for (Model model = MODEL_ROUTE; model <= MODEL_CLUSTER; model++) {
        bool one_route = model == MODEL_ROUTE || model == MODEL_OFFER;
        double rows = one_route ? paper_rows(model, largest_endowment(instance) + 1, 1)
                                : paper_rows(model, instance->n, instance->m);
        if ((mechanism->models & MODEL_BIT(model)) != 0 && rows > PAPER_MAX_ROWS) {
            return USER_ERROR(error,
                              "%s: the paper's %s model would have %.0f rows, and the limit is "
                              "%.0f; use fewer cities or --models tuned",
                              mechanism->name, model_names[model], rows, (double)PAPER_MAX_ROWS);
        }
    }
    return true;
}

bool settings_check(const Settings *settings, const Instance *instance, Error *error) {
    const Mechanism *mechanism = mechanism_find(settings->mechanism);
    if (mechanism == NULL) {
        return USER_ERROR(error, "unknown mechanism '%s'", settings->mechanism);
    }
    return (!mechanism->prices_bundles || check_bundles(settings, instance->m, error)) &&
           (settings->models != FAMILY_PAPER || check_paper_rows(mechanism, instance, error));
}
