/* Writes cuts as rows of the LP, over whatever columns it has at the time. */
#include "solvers/tuned/routing/relaxation.h"

#define WORK_PER_END 4.0
#define WORK_PER_ENTRY 35.0
#define WORK_PER_ROW 150.0

/* It lies in the region of its graph. */
typedef struct RowWriter {
    Graph graph;  /* an edge for each column, whose value is its number */
    bool *inside; /* by node; all false between calls */
    int *place;   /* by column: its position in the row being written, or 0 */
    int *indices; /* from 1, as GLPK counts */
    double *values;
    int count;
} RowWriter;

static RowWriter *writer_new(const Relaxation *relaxation) {
    Search *search = search_region(relaxation->network->search);
    RowWriter *writer = SEARCH_ARRAY(search, RowWriter, 1);
    int nodes = relaxation->network->size + 1;
    int count = relaxation->columns.count;
    SCOPED Links links = {SEARCH_ARRAY(search, Link, count), count, count};
    for (int j = 0; j < count; j++) {
        const Column *column = &relaxation->columns.items[count - 1 - j];
        links.items[j] = (Link){column->from, column->to, count - j};
    }
    writer->graph = graph_of_links(search, nodes, &links);
    writer->inside = SEARCH_ARRAY(search, bool, nodes);
    writer->place = SEARCH_ARRAY(search, int, count + 1);
    writer->indices = SEARCH_ARRAY(search, int, count + 1);
    writer->values = SEARCH_ARRAY(search, double, count + 1);
    search_spend(search, WORK_PER_ROW + 2 * WORK_PER_END * count);
    return writer;
}

void rows_note_columns(Relaxation *relaxation) {
    search_release(relaxation->writer != NULL ? relaxation->writer->graph.search : NULL);
    relaxation->writer = NULL;
}

static void mark(RowWriter *writer, const int *set, bool inside) {
    for (int i = 1; i <= *set; i++) {
        writer->inside[set[i]] = inside;
    }
}

static bool boundary_is_sparser(RowWriter *writer, const int *handle) {
    int inner_ends = 0;
    int leaving = 0;
    const Graph *graph = &writer->graph;
    mark(writer, handle, true);
    for (int i = 1; i <= *handle; i++) {
        for (int e = graph->first_arc[handle[i]]; e < graph->first_arc[handle[i] + 1]; e++) {
            inner_ends += writer->inside[graph->arcs[e].to];
            leaving += !writer->inside[graph->arcs[e].to];
        }
    }
    mark(writer, handle, false);
    return 2 * leaving < inner_ends;
}

static void add_to_entry(RowWriter *writer, int column, double value) {
    if (writer->place[column] == 0) {
        writer->place[column] = ++writer->count;
        writer->indices[writer->count] = column;
        writer->values[writer->count] = 0;
    }
    writer->values[writer->place[column]] += value;
}

/* An edge inside the set is met at both ends, and gets a half each time. Returns the ends seen. */
static int add_set(RowWriter *writer, const int *set, bool by_boundary, bool with_loops) {
    const int *first = writer->graph.first_arc;
    int seen = 0;
    mark(writer, set, true);
    for (int i = 1; i <= *set; i++) {
        int node = set[i];
        for (int e = first[node]; e < first[node + 1]; e++, seen++) {
            Arc end = writer->graph.arcs[e];
            if (writer->inside[end.to] != by_boundary && (with_loops || end.to != node)) {
                add_to_entry(writer, (int)end.value, by_boundary ? -0.5 : 0.5);
            }
        }
    }
    mark(writer, set, false);
    return seen;
}

void rows_write(Relaxation *relaxation, int index, bool is_new) {
    relaxation->writer = relaxation->writer != NULL ? relaxation->writer : writer_new(relaxation);
    RowWriter *writer = relaxation->writer;
    CutRow *row = &relaxation->rows.items[index];
    const Cut *cut = row->cut;
    int number = relaxation->equations + 1 + index;
    if (is_new) {
        row->by_boundary = boundary_is_sparser(writer, cut->sets);
        glp_set_row_bnds(relaxation->lp, number, GLP_UP, 0,
                         row->by_boundary ? cut->surplus : cut->limit);
    }
    int seen = 0;
    writer->count = 0;
    FOR_EACH_SET(set, cut) {
        bool is_handle = set == cut->sets;
        seen += add_set(writer, set, is_handle && row->by_boundary, is_handle);
    }
    for (int i = 1; i <= writer->count; i++) {
        writer->place[writer->indices[i]] = 0;
    }
    glp_set_mat_row(relaxation->lp, number, writer->count, writer->indices, writer->values);
    search_spend(relaxation->network->search,
                 WORK_PER_ROW + WORK_PER_END * seen + WORK_PER_ENTRY * writer->count);
}
