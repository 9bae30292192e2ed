/* Colouring as set covering: an integer for each maximal peaceful set and size of group.
 *
 * With sizes, the chosen sets must also be able to share out the vertices. That is a flow from the
 * vertices to the sets. Where it falls short, Hall's condition gives a row: the sets must have
 * room, between them, for the vertices that are stuck together. Rounding to whole groups
 * gives further rows. */
#include <math.h>
#include <string.h>

#include "sim/base/random.h"
#include "solvers/tuned/cluster/colouring.h"
#include "solvers/tuned/cluster/sets.h"

#define EFFORT_PER_MEMBER 200.0
#define MOST_MEMBERS 5e5
#define NEGLIGIBLE 1e-9
#define VIOLATION 1e-3
#define LEAST_ROUNDING 0.05
enum { ROWS_PER_ROUND = 8, UNSEEN = -1 };

typedef struct {
    const uint64_t *set;
    int room; /* in each group made from it */
} Column;

/* A column with a positive value. */
typedef struct {
    Column column;
    double value;
    double spare;
    double *flow; /* from each vertex */
    int reached_from;
} Sink;

typedef struct {
    const Colouring *colouring;
    const Conflicts *graph;
    Milp *milp;
    Column *columns; /* from 1 */
    int column_count;
    Sink *sinks;
    int sink_count;
    double *flows;
    uint64_t *stuck; /* the vertices that the last search for a path reached */
    int *queue;
    int *came_by; /* by vertex: a sink */
    Random random;
} Cover;

static void open_sinks(Cover *cover, const double *values) {
    Search *search = cover->milp->search;
    cover->sink_count = 0;
    for (int c = 1; c <= cover->column_count; c++) {
        if (values[c] > NEGLIGIBLE) {
            Column column = cover->columns[c];
            cover->sinks[cover->sink_count++] =
                (Sink){.column = column, .value = values[c], .spare = values[c] * column.room};
        }
    }
    search_release(cover->flows);
    cover->flows = SEARCH_ARRAY(search, double, cover->sink_count * cover->graph->count);
    for (int s = 0; s < cover->sink_count; s++) {
        cover->sinks[s].flow = cover->flows + (ptrdiff_t)s * cover->graph->count;
    }
}

/* Breadth first from `source`, to a sink with room to spare or UNSEEN. */
static int find_path(Cover *cover, int source) {
    const Conflicts *graph = cover->graph;
    memset(cover->stuck, 0, (size_t)graph->words * sizeof *cover->stuck);
    for (int s = 0; s < cover->sink_count; s++) {
        cover->sinks[s].reached_from = UNSEEN;
    }
    set_flip(cover->stuck, source);
    cover->queue[0] = source;
    for (int head = 0, tail = 1; head < tail; head++) {
        int v = cover->queue[head];
        search_spend(graph->search, 30 + 6.0 * cover->sink_count);
        for (int s = 0; s < cover->sink_count; s++) {
            Sink *sink = &cover->sinks[s];
            const uint64_t *set = sink->column.set;
            if (sink->reached_from != UNSEEN || !set_has(set, v) ||
                sink->flow[v] > sink->value - NEGLIGIBLE) {
                continue;
            }
            sink->reached_from = v;
            if (sink->spare > NEGLIGIBLE) {
                return s;
            }
            FOR_EACH_MEMBER(u, set, graph->words) {
                if (sink->flow[u] > NEGLIGIBLE && !set_has(cover->stuck, u)) {
                    set_flip(cover->stuck, u);
                    cover->came_by[u] = s;
                    cover->queue[tail++] = u;
                }
            }
        }
    }
    return UNSEEN;
}

static double augment(Cover *cover, int source, int last, double amount) {
    amount = fmin(amount, cover->sinks[last].spare);
    for (int s = last, v = UNSEEN; v != source; s = cover->came_by[v]) {
        v = cover->sinks[s].reached_from;
        amount = fmin(amount, cover->sinks[s].value - cover->sinks[s].flow[v]);
        amount = v == source ? amount : fmin(amount, cover->sinks[cover->came_by[v]].flow[v]);
    }
    cover->sinks[last].spare -= amount;
    for (int s = last, v = UNSEEN; v != source; s = cover->came_by[v]) {
        v = cover->sinks[s].reached_from;
        cover->sinks[s].flow[v] += amount;
        if (v != source) {
            cover->sinks[cover->came_by[v]].flow[v] -= amount;
        }
    }
    return amount;
}

/* Sends as much of the vertex as possible to the sinks, and returns the rest. */
static double place(Cover *cover, int vertex) {
    double left = 1;
    for (int sink = 0; left > NEGLIGIBLE && (sink = find_path(cover, vertex)) != UNSEEN;) {
        left -= augment(cover, vertex, sink, left);
    }
    return left;
}

/* A row over the groups that can hold stuck vertices: at least `least` of them if `counted`, else
 * with room for at least that many. */
static void add_row(Cover *cover, bool counted, int least) {
    int words = cover->graph->words;
    for (int c = 1; c <= cover->column_count; c++) {
        int common = set_count_common(cover->columns[c].set, cover->stuck, words);
        if (common > 0) {
            milp_term(cover->milp, c, counted ? 1 : fmin(common, cover->columns[c].room));
        }
    }
    search_spend(cover->graph->search, (5 + 2.5 * words) * cover->column_count);
    milp_add_row(cover->milp, least, INFINITY);
}

static int groups_needed(const SizeClasses *sizes, int vertices) {
    int groups = 0;
    for (int c = sizes->count - 1; vertices > 0; c--) {
        int taken = (int)fmin(sizes->salesmen[c], ceil((double)vertices / sizes->size[c]));
        groups += taken;
        vertices -= taken * sizes->size[c];
    }
    return groups;
}

/* Grows a set from `vertex`, always by the vertex that brings in the fewest new sinks, and adds a
 * row if its sinks come to less than the whole groups that it needs. */
static void add_rounded_row(Cover *cover, int vertex) {
    const Conflicts *graph = cover->graph;
    int *holders = cover->queue; /* by vertex: the sinks not yet taken that hold it */
    for (int v = 0; v < graph->count; v++) {
        holders[v] = 0;
        for (int s = 0; s < cover->sink_count; s++) {
            holders[v] += set_has(cover->sinks[s].column.set, v);
            cover->sinks[s].reached_from = UNSEEN;
        }
    }
    search_spend(graph->search, 1.5 * graph->count * cover->sink_count);
    memset(cover->stuck, 0, (size_t)graph->words * sizeof *cover->stuck);
    double value = 0;
    for (int size = 1; vertex >= 0; size++) {
        set_flip(cover->stuck, vertex);
        for (Sink *sink = cover->sinks; sink < cover->sinks + cover->sink_count; sink++) {
            if (sink->reached_from == UNSEEN && set_has(sink->column.set, vertex)) {
                sink->reached_from = vertex;
                value += sink->value;
                for (int v = 0; v < graph->count; v++) {
                    holders[v] -= set_has(sink->column.set, v);
                }
            }
        }
        int needed = groups_needed(cover->colouring->sizes, size);
        if (value < needed - LEAST_ROUNDING) {
            add_row(cover, true, needed);
            return;
        }
        vertex = -1;
        for (int v = 0; v < graph->count; v++) {
            if (!set_has(cover->stuck, v) && (vertex < 0 || holders[v] < holders[vertex])) {
                vertex = v;
            }
        }
        search_spend(graph->search, 2.0 * graph->count + 6.0 * cover->sink_count);
    }
}

static void separate(void *context, const double *values) {
    Cover *cover = context;
    const Conflicts *graph = cover->graph;
    open_sinks(cover, values);
    int rows = 0;
    for (int v = 0; v < graph->count && rows < ROWS_PER_ROUND; v++) {
        if (place(cover, v) > VIOLATION) {
            add_row(cover, false, set_count_common(cover->stuck, cover->stuck, graph->words));
            rows++;
        }
    }
    for (int i = 0; i < ROWS_PER_ROUND; i++) {
        add_rounded_row(cover, random_below(&cover->random, graph->count));
    }
}

static void accept(void *context, const double *values) {
    Cover *cover = context;
    open_sinks(cover, values);
    for (int v = 0; v < cover->graph->count; v++) {
        place(cover, v);
    }
    for (int s = 0, first_colour = 0; s < cover->sink_count; s++) {
        const Sink *sink = &cover->sinks[s];
        for (int v = 0, held = 0; v < cover->graph->count; v++) {
            if (sink->flow[v] > 0) {
                cover->colouring->colour_of[v] = first_colour + held++ / sink->column.room;
            }
        }
        first_colour += (int)sink->value;
    }
}

static void add_columns(Cover *cover, const uint64_t *set, const SizeClasses *sizes) {
    const Conflicts *graph = cover->graph;
    int members = set_count_common(set, set, graph->words);
    for (int c = 0; c < sizes->count; c++) {
        if (cover->colouring->sizes != NULL && members < sizes->size[c]) {
            break;
        }
        if (!colouring_suits(cover->colouring, set_next(set, graph->words, 0), sizes->size[c])) {
            continue;
        }
        FOR_EACH_MEMBER(v, set, graph->words) {
            milp_term(cover->milp, 1 + v, 1);
        }
        milp_term(cover->milp, 1 + graph->count + c, 1);
        cover->column_count = milp_add_integer(cover->milp, INFINITY, 1);
        cover->columns[cover->column_count] = (Column){set, sizes->size[c]};
    }
}

static MilpOutcome solve(const Colouring *colouring, const SizeClasses *sizes, const uint64_t *sets,
                         int set_count) {
    const Conflicts *graph = colouring->graph;
    Cover cover = {.colouring = colouring, .graph = graph, .milp = milp_new(graph->search, 1)};
    Search *search = cover.milp->search;
    cover.columns = SEARCH_ARRAY(search, Column, set_count * sizes->count + 1);
    cover.sinks = SEARCH_ARRAY(search, Sink, set_count * sizes->count);
    cover.stuck = SEARCH_ARRAY(search, uint64_t, graph->words);
    cover.queue = SEARCH_ARRAY(search, int, graph->count);
    cover.came_by = SEARCH_ARRAY(search, int, graph->count);
    for (int v = 0; v < graph->count; v++) {
        milp_add_row(cover.milp, 1, INFINITY);
    }
    for (int c = 0; c < sizes->count; c++) {
        milp_add_row(cover.milp, -INFINITY, sizes->salesmen[c]);
    }
    for (int s = 0; s < set_count; s++) {
        add_columns(&cover, sets + (ptrdiff_t)s * graph->words, sizes);
    }
    MilpHooks hooks = {&cover, accept, colouring->sizes != NULL ? separate : NULL,
                       .any_solution = true, .effort = colouring->effort};
    MilpOutcome outcome = cover.column_count > 0 ? milp_solve(cover.milp, &hooks) : MILP_EXHAUSTED;
    milp_delete(cover.milp);
    return outcome;
}

bool colour_by_cover(const Colouring *colouring, MilpOutcome *outcome) {
    SizeClasses any_size = {1, &(int){colouring->graph->count}, &(int){colouring->colours}};
    const SizeClasses *sizes = colouring->sizes != NULL ? colouring->sizes : &any_size;
    double most_members = fmin(colouring->effort / EFFORT_PER_MEMBER, MOST_MEMBERS) / sizes->count;
    int count = 0;
    uint64_t *sets = cluster_sets(colouring->graph, most_members, &count);
    if (sets == NULL) {
        return false;
    }
    *outcome = solve(colouring, sizes, sets, count);
    return true;
}
