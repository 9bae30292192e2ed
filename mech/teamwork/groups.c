#include "mech/teamwork/groups.h"

#include "solvers/solution_lists.h"

Groups groups_read(const Agent *self, const Draft *draft, const Ints *solution) {
    const Rules *rules = live_terms(self);
    Groups groups = {.solution = ints_copy(solution)};
    OWNED Stops list = {0};
    for (int at = 0; at < solution->count;) {
        Bid bid = {.participant = solution->items[at++]};
        ints_push(&groups.starts, at);
        solution_read_list(&draft->orders, solution, &at, &list);
        for (int i = 0; i < list.count; i++) {
            if (list.items[i].kind == STOP_DELIVER) {
                ints_push(&bid.bundle, orders_search(&draft->orders, list.items[i].order));
            }
        }
        bid.price = list_cost(rules, draft->vehicles.items[bid.participant], &list) -
                    bid.bundle.count * missed_cost(rules);
        APPEND(&groups.bids, bid);
    }
    return groups;
}

void groups_free(Groups *groups) {
    ints_free(&groups->solution);
    ints_free(&groups->starts);
    bundles_free(&groups->bids);
}

void groups_choose(Agent *self, const Groups *groups, const Draft *draft,
                   void (*answered)(Agent *self, const Ints *solution)) {
    live_solve(self,
               (Request){.model = MODEL_PACK,
                         .orders = draft->orders,
                         .bids = groups->bids.items,
                         .bid_count = groups->bids.count,
                         .participants = draft->shares.count},
               answered);
}

Ints groups_chosen(const Groups *groups, const Ints *choice) {
    const Bid *bids = groups->bids.items;
    Ints schedule = {0};
    for (int b = 0; b < groups->bids.count; b++) {
        bool is_first = b == 0 || bids[b - 1].participant != bids[b].participant;
        if (choice != NULL ? choice->items[bids[b].participant] == b : is_first) {
            const int *number = groups->solution.items + groups->starts.items[b];
            do {
                ints_push(&schedule, *number);
            } while (*number++ != END_OF_LIST);
        }
    }
    return schedule;
}
