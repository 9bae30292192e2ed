#include "mech/teamwork/draft.h"

#include "solvers/solution_lists.h"

void draft_free(Draft *draft) {
    for (int i = 0; i < draft->shares.count; i++) {
        stops_free(&draft->shares.items[i].fixed);
        stops_free(&draft->shares.items[i].rest);
    }
    free(draft->shares.items);
    free(draft->vehicles.items);
    orders_free(&draft->orders);
    *draft = (Draft){0};
}

Share *draft_add(Draft *draft, int salesman, Vehicle vehicle, const Stops *list, int fixed) {
    const Stops first = stops_slice(list, 0, fixed);
    const Stops last = stops_slice(list, fixed, list->count);
    Share share = {.salesman = salesman};
    stops_assign(&share.fixed, &first);
    stops_assign(&share.rest, &last);
    APPEND(&draft->vehicles, vehicle);
    APPEND(&draft->shares, share);
    return &draft->shares.items[draft->shares.count - 1];
}

static void add_loads(Draft *draft) {
    OWNED Stops load = {0};
    for (int i = 0; i < draft->shares.count; i++) {
        stops_add_load(&draft->shares.items[i].rest, &load);
    }
    int movable = draft->orders.count;
    for (int at = 0; at < load.count; at++) {
        if (orders_search(&(Orders){draft->orders.items, movable, 0}, load.items[at].order) < 0) {
            APPEND(&draft->orders, load.items[at].order);
        }
    }
    orders_sort(&draft->orders);
}

void draft_solve(Agent *self, Draft *draft, Model model,
                 void (*answered)(Agent *, const Ints *solution)) {
    if (live_terms(self)->pools) {
        add_loads(draft);
    }
    OWNED Stops *lists = NEW_ARRAY(Stops, draft->shares.count);
    for (int i = 0; i < draft->shares.count; i++) {
        lists[i] = draft->shares.items[i].rest;
    }
    live_solve(self,
               (Request){.model = model,
                         .effort = draft->effort,
                         .orders = draft->orders,
                         .groups = draft->shares.count,
                         .vehicles = draft->vehicles.items,
                         .lists = lists},
               answered);
}

int draft_apply(Draft *draft, const Ints *solution) {
    int left_out = draft->orders.count;
    for (int i = 0, at = 0; i < draft->shares.count; i++) {
        Stops *rest = &draft->shares.items[i].rest;
        solution_read_list(&draft->orders, solution, &at, rest);
        for (int k = 0; k < rest->count; k++) {
            left_out -= rest->items[k].kind == STOP_DELIVER;
        }
    }
    return left_out;
}
