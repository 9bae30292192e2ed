/* Subtour cuts that can be told from the map alone: those of groups of cities that lie apart.
 *
 * Separation would come upon such a cut only after many of its subsets, one round each; among
 * duplicates, where all subsets are equally cheap, hardly ever. */
#include <math.h>

#include "solvers/tuned/groups.h"
#include "solvers/tuned/routing/finders.h"

#define LEAST_ISOLATION 3
#define WORK_PER_LINK 12.0

typedef struct {
    int size;
    double last_link;
    int next; /* the members form a ring */
} Member;

static void write_if_apart(Cuts *cuts, const Member *members, int leader, double next_link) {
    const Member *group = &members[leader];
    if (group->size > 2 - cuts->network->directed && group->size < cuts->network->size - 2 &&
        next_link > LEAST_ISOLATION * group->last_link) {
        cuts_open_set(cuts);
        for (int i = 0, node = leader; i < group->size; i++, node = members[node].next) {
            cuts_add_node(cuts, node);
        }
        cuts_keep(cuts, -1);
    }
}

void clusters_find(Cuts *cuts, const Links *near) {
    const Network *network = cuts->network;
    SCOPED int *parent = search_range(network->search, network->size);
    SCOPED Member *members = SEARCH_ARRAY(network->search, Member, network->size);
    for (int node = 0; node < network->size; node++) {
        members[node] = (Member){.size = 1, .next = node};
    }
    for (int i = 0; i < near->count; i++) {
        int a = groups_leader(parent, near->items[i].from);
        int b = groups_leader(parent, near->items[i].to);
        if (a == b || a < network->terminals || b < network->terminals) {
            continue;
        }
        double cost = near->items[i].value;
        write_if_apart(cuts, members, a, cost);
        write_if_apart(cuts, members, b, cost);
        groups_join(parent, a, b);
        int size = members[a].size + members[b].size;
        int after_a = members[a].next;
        members[a] = (Member){size, cost, members[b].next};
        members[b] = (Member){size, cost, after_a};
    }
    for (int node = network->terminals; node < network->size; node++) {
        if (parent[node] == node) {
            write_if_apart(cuts, members, node, INFINITY);
        }
    }
    search_spend(network->search, WORK_PER_LINK * near->count);
}
