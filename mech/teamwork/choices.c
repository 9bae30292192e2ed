#include "mech/teamwork/choices.h"

#include "solvers/solution_lists.h"

Choices choices_read(const Agent *self, const Draft *draft, const Ints *solution) {
    const Rules *rules = live_terms(self);
    Choices choices = {.solution = ints_copy(solution)};
    OWNED Stops list = {0};
    for (int at = 0; at < solution->count;) {
        Bid bid = {.participant = solution->items[at++]};
        ints_push(&choices.starts, at);
        solution_read_list(&draft->orders, solution, &at, &list);
        for (int i = 0; i < list.count; i++) {
            if (list.items[i].kind == STOP_DELIVER) {
                ints_push(&bid.bundle, orders_search(&draft->orders, list.items[i].order));
            }
        }
        bid.price = list_cost(rules, draft->vehicles.items[bid.participant], &list) -
                    bid.bundle.count * missed_cost(rules);
        APPEND(&choices.bids, bid);
    }
    return choices;
}

void choices_free(Choices *choices) {
    ints_free(&choices->solution);
    ints_free(&choices->starts);
    bundles_free(&choices->bids);
}

void choices_solve(Agent *self, const Choices *choices, const Draft *draft,
                   void (*answered)(Agent *self, const Ints *solution)) {
    live_solve(self,
               (Request){.model = MODEL_PACK,
                         .orders = draft->orders,
                         .bids = choices->bids.items,
                         .bid_count = choices->bids.count,
                         .participants = draft->shares.count},
               answered);
}

Ints choices_made(const Choices *choices, const Ints *choice) {
    const Bid *bids = choices->bids.items;
    Ints schedule = {0};
    for (int b = 0; b < choices->bids.count; b++) {
        bool is_first = b == 0 || bids[b - 1].participant != bids[b].participant;
        if (choice != NULL ? choice->items[bids[b].participant] == b : is_first) {
            const int *number = choices->solution.items + choices->starts.items[b];
            do {
                ints_push(&schedule, *number);
            } while (*number++ != END_OF_LIST);
        }
    }
    return schedule;
}
