/* One bid for each participant, and each order in at most one of them: a binary for each bid, on
 * GLPK. The first bids of all are a solution, and a greedy one is reported before GLPK begins. */
#include <math.h>

#include "solvers/milp.h"
#include "solvers/models.h"

/* GLPK's tree is given up after about this much work for each bid. */
#define WORK_PER_BID 1e5
#define WORK_PER_GREEDY_STEP 20.0

typedef struct {
    Search *search;
    const Request *request;
    int *first;  /* for each participant, and the end: his first bid */
    int *chosen; /* for each participant */
    int *bid_of; /* by column */
    int columns;
} Packing;

static bool has_choice(const Packing *packing, int participant) {
    return packing->first[participant + 1] > packing->first[participant] + 1;
}

static double gain_of(const Packing *packing, int bid) {
    const Bid *bids = packing->request->bids;
    return bids[packing->first[bids[bid].participant]].price - bids[bid].price;
}

static void hold(const Bid *bid, int *holders, int holder) {
    for (int i = 0; i < bid->bundle.count; i++) {
        holders[bid->bundle.items[i]] = holder;
    }
}

/* Each participant changes his bid once at most, for one whose other orders nobody holds. */
static void choose_greedily(Packing *packing) {
    const Request *request = packing->request;
    int *holders = SEARCH_ARRAY(packing->search, int, request->orders.count); /* from 1 */
    SCOPED Links gains = {0};
    for (int bid = 0; bid < request->bid_count; bid++) {
        int participant = request->bids[bid].participant;
        if (bid == packing->first[participant]) {
            hold(&request->bids[bid], holders, participant + 1);
        } else if (gain_of(packing, bid) > 0) {
            LIST_PUSH(packing->search, &gains, (Link){bid, participant, -gain_of(packing, bid)});
        }
    }
    links_sort(packing->search, &gains);
    for (const Link *link = gains.items; link != NULL && link < gains.items + gains.count; link++) {
        const Bid *bid = &request->bids[link->from];
        bool fits = packing->chosen[link->to] == packing->first[link->to];
        for (int i = 0; fits && i < bid->bundle.count; i++) {
            int holder = holders[bid->bundle.items[i]];
            fits = holder == 0 || holder == link->to + 1;
        }
        if (fits) {
            hold(&request->bids[packing->first[link->to]], holders, 0);
            hold(bid, holders, link->to + 1);
            packing->chosen[link->to] = link->from;
        }
    }
    search_spend(packing->search, WORK_PER_GREEDY_STEP * request->bid_count);
    search_report(packing->search, packing->chosen, request->participants);
}

static void accept(void *context, const double *values) {
    const Packing *packing = context;
    const Request *request = packing->request;
    for (int participant = 0; participant < request->participants; participant++) {
        packing->chosen[participant] = packing->first[participant];
    }
    for (int column = 1; column <= packing->columns; column++) {
        int bid = packing->bid_of[column];
        if (values[column] > 0) {
            packing->chosen[request->bids[bid].participant] = bid;
        }
    }
    search_report(packing->search, packing->chosen, request->participants);
}

/* A column is a change from its participant's first bid, so GLPK starts from a feasible basis. */
static void add_change(Packing *packing, Milp *milp, int bid, int row, const int *rows) {
    const Bid *bids = packing->request->bids;
    const Ints *before = &bids[packing->first[bids[bid].participant]].bundle;
    const Ints *after = &bids[bid].bundle;
    milp_term(milp, row, 1);
    for (int i = 0; i < before->count + after->count; i++) {
        bool is_added = i >= before->count;
        int order = is_added ? after->items[i - before->count] : before->items[i];
        if (ints_find(is_added ? before : after, order) < 0) {
            milp_term(milp, rows[order], is_added ? 1 : -1);
        }
    }
    packing->columns = milp_add_integer(milp, 1, -gain_of(packing, bid));
    packing->bid_of[packing->columns] = bid;
}

/* For each order that some change adds or drops. */
static int *add_order_rows(const Packing *packing, Milp *milp) {
    const Request *request = packing->request;
    int *rows = SEARCH_ARRAY(packing->search, int, request->orders.count);
    int *holders = SEARCH_ARRAY(packing->search, int, request->orders.count);
    for (int participant = 0; participant < request->participants; participant++) {
        hold(&request->bids[packing->first[participant]], holders, 1);
    }
    for (const Bid *bid = request->bids; bid < request->bids + request->bid_count; bid++) {
        for (int i = 0; has_choice(packing, bid->participant) && i < bid->bundle.count; i++) {
            int order = bid->bundle.items[i];
            rows[order] =
                rows[order] > 0 ? rows[order] : milp_add_row(milp, -INFINITY, 1 - holders[order]);
        }
    }
    return rows;
}

void pack_groups(Search *search, const Instance *instance, const Request *request) {
    (void)instance;
    Packing packing = {search, request, SEARCH_ARRAY(search, int, request->participants + 1),
                       SEARCH_ARRAY(search, int, request->participants),
                       .bid_of = SEARCH_ARRAY(search, int, request->bid_count + 1)};
    packing.first[request->participants] = request->bid_count;
    for (int bid = request->bid_count - 1; bid >= 0; bid--) {
        int participant = request->bids[bid].participant;
        packing.first[participant] = packing.chosen[participant] = bid;
    }
    choose_greedily(&packing);
    if (request->bid_count == request->participants) {
        return;
    }
    double largest = 1;
    for (int bid = 0; bid < request->bid_count; bid++) {
        largest = fmax(largest, fabs(gain_of(&packing, bid)));
    }
    Milp *milp = milp_new(search, largest);
    const int *rows = add_order_rows(&packing, milp);
    for (int participant = 0; participant < request->participants; participant++) {
        int row = has_choice(&packing, participant) ? milp_add_row(milp, -INFINITY, 1) : 0;
        for (int bid = packing.first[participant] + 1; bid < packing.first[participant + 1];
             bid++) {
            add_change(&packing, milp, bid, row, rows);
        }
    }
    const MilpHooks hooks = {&packing, accept,
                             .effort = request->effort * WORK_PER_BID * (100 + packing.columns)};
    if (milp_solve(milp, &hooks) == MILP_UNFINISHED) {
        search_settle(search);
    }
    milp_delete(milp);
}
