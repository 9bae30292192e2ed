#include "solvers/problem/plan.h"

#include <math.h>

#include "sim/base/alloc.h"

#define SAME_LONGEST 1e-9

const char *const objective_names[] = {"total", "longest", NULL};

Lengths lengths_with(Lengths lengths, double route_length) {
    return (Lengths){lengths.total + route_length, fmax(lengths.longest, route_length)};
}

bool lengths_better(Objective objective, Lengths these, Lengths those) {
    double margin = SAME_LONGEST * fmin(these.longest, those.longest);
    if (objective == OBJECTIVE_LONGEST && fabs(these.longest - those.longest) > margin) {
        return these.longest < those.longest;
    }
    return these.total < those.total;
}

double route_length(const Instance *instance, const int *cities, int count) {
    if (count == 0) {
        return 0;
    }
    double length = instance_leg(instance, DEPOT, cities[0]);
    for (int i = 1; i < count; i++) {
        length += instance_leg(instance, cities[i - 1], cities[i]);
    }
    return length + instance_leg(instance, cities[count - 1], DEPOT);
}

bool instance_has_one_plan(const Instance *instance, int cities, int routes) {
    bool two_have_one_route = instance_is_reversible(instance) || instance->starts == STARTS_OWN;
    return cities <= routes || (cities == 2 && two_have_one_route);
}

Plan plan_new(int m) {
    return (Plan){.m = m, .routes = NEW_ARRAY(Ints, m)};
}

Plan plan_endowment(const Instance *instance) {
    Plan plan = plan_new(instance->m);
    for (int c = 1; c < instance->n; c++) {
        if (!instance->cities[c].is_pickup) {
            ints_push(&plan.routes[instance->cities[c].first_owner], c);
        }
    }
    return plan;
}

Plan plan_from_solution(const Ints *solution, int m) {
    Plan plan = plan_new(m);
    for (int i = 0, salesman = 0; i < solution->count && salesman < m; i++) {
        if (solution->items[i] == DEPOT) {
            salesman++;
        } else {
            ints_push(&plan.routes[salesman], solution->items[i]);
        }
    }
    return plan;
}

void plan_free(Plan *plan) {
    for (int s = 0; s < plan->m; s++) {
        ints_free(&plan->routes[s]);
    }
    free(plan->routes);
    *plan = (Plan){0};
}

Lengths plan_lengths(const Plan *plan, const Instance *instance) {
    Lengths lengths = {0};
    for (int s = 0; s < plan->m; s++) {
        const Ints *route = &plan->routes[s];
        lengths = lengths_with(lengths, route_length(instance, route->items, route->count));
    }
    return lengths;
}

bool plan_check(const Plan *plan, const Instance *instance, Error *error) {
    if (plan->m != instance->m) {
        return SYSTEM_ERROR(error, "there are %d routes for %d salesmen", plan->m, instance->m);
    }
    int n = instance->n;
    OWNED bool *visited = NEW_ARRAY(bool, n);
    bool is_day = instance->day.kind != DAY_NONE;
    for (int s = 0; s < plan->m; s++) {
        if (plan->routes[s].count == 0 && !is_day) {
            return SYSTEM_ERROR(error, "salesman %d has no city", s);
        }
        for (int i = 0; i < plan->routes[s].count; i++) {
            int city = plan->routes[s].items[i];
            if (city <= DEPOT || city >= n) {
                return SYSTEM_ERROR(error, "salesman %d visits %d, which is no city", s, city);
            }
            if (visited[city]) {
                return SYSTEM_ERROR(error, "city %d is visited twice", city);
            }
            if (instance->cities[city].is_start &&
                (i > 0 || instance->cities[city].first_owner != s)) {
                return SYSTEM_ERROR(error, "city %d is a start, and has been moved", city);
            }
            visited[city] = true;
        }
    }
    for (int city = 1; city < n; city++) {
        if (!visited[city] && (!is_day || instance->cities[city].is_start)) {
            return SYSTEM_ERROR(error, "city %d is on no route", city);
        }
    }
    return true;
}
