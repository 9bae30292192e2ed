#include "solvers/tuned/routing/branches.h"

#include <math.h>

#define WORK_PER_EDGE 1.5

Branches branches_new(Search *search) {
    Branches branches = {.search = search};
    LIST_PUSH(search, &branches.all, (Branch){.edge = NO_EDGE});
    return branches;
}

int branches_add(Branches *branches, int parent, int edge, Range range) {
    Branch branch = {parent, edge, range, branches->all.items[parent].bound};
    LIST_PUSH(branches->search, &branches->all, branch);
    return branches->all.count - 1;
}

/* On a tie the newer goes first, which is mostly the deeper. */
static bool goes_before(const Branches *branches, int a, int b) {
    const Branch *all = branches->all.items;
    return all[a].bound != all[b].bound ? all[a].bound < all[b].bound : a > b;
}

void branches_push(Branches *branches, int branch) {
    LIST_PUSH(branches->search, &branches->open, branch);
    int *heap = branches->open.items;
    int at = branches->open.count - 1;
    for (; at > 0 && goes_before(branches, branch, heap[(at - 1) / 2]); at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = branch;
}

int branches_pop(Branches *branches) {
    SEARCH_ASSERT(branches->search, branches->open.count > 0);
    int *heap = branches->open.items;
    int first = heap[0];
    int count = --branches->open.count;
    int at = 0;
    for (int child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && goes_before(branches, heap[child + 1], heap[child]);
        if (!goes_before(branches, heap[child], heap[count])) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = heap[count];
    return first;
}

double branches_lowest_bound(const Branches *branches) {
    return branches->open.count > 0 ? branches->all.items[branches->open.items[0]].bound : INFINITY;
}

bool branches_enter(const Branches *branches, int branch, Edges *edges) {
    for (int e = 0; e < edges->all.count; e++) {
        edges->all.items[e].local = edges->all.items[e].global;
    }
    search_spend(branches->search, WORK_PER_EDGE * edges->all.count);
    for (; branch != ROOT_BRANCH; branch = branches->all.items[branch].parent) {
        Range range = branches->all.items[branch].range;
        Range *local = &edges->all.items[branches->all.items[branch].edge].local;
        local->lower = range.lower > local->lower ? range.lower : local->lower;
        local->upper = range.upper < local->upper ? range.upper : local->upper;
        if (local->lower > local->upper) {
            return false;
        }
    }
    return true;
}
