/* `sim chart`: a mechanism's statecharts as Graphviz DOT, drawn from the tables that run. */
#include <stdio.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "sim/base/ints.h"
#include "sim/cli/command.h"

/* Its place, from 1, among the rows for the same state and message; 0 if it has no rival. */
static int rank_of(const Chart *chart, const Transition *row) {
    int rivals = 0;
    int rank = 0;
    for (int i = 0; i < chart->transition_count; i++) {
        const Transition *other = &chart->transitions[i];
        rivals += other->from == row->from && other->signal == row->signal ? 1 : 0;
        rank = other == row ? rivals : rank;
    }
    return rivals > 1 ? rank : 0;
}

static void print_label(const Chart *chart, const Transition *row, const char *line_break) {
    const char *separator = "";
    int rank = rank_of(chart, row);
    if (rank > 0) {
        printf("%d. ", rank);
    }
    if (row->signal != WHEN_FREE) {
        printf("%s", chart->signals[row->signal]);
        separator = line_break;
    }
    if (row->guard != NULL || rank > 0) {
        printf("%s[%s]", separator, row->guard != NULL ? row->guard_name : "else");
        separator = line_break;
    }
    if (row->action != NULL) {
        printf("%s/ %s", separator, row->action_name);
    }
}

/* Graphviz prints the labels of parallel arrows over each other, so such rows share an arrow, with
 * a line each. It is dashed if none of them takes a message. */
static void print_arrow(const Chart *chart, const char *prefix, int from, int to) {
    OWNED Ints rows = {0};
    bool takes_message = false;
    for (int i = 0; i < chart->transition_count; i++) {
        if (chart->transitions[i].from == from && chart->transitions[i].to == to) {
            ints_push(&rows, i);
            takes_message = takes_message || chart->transitions[i].signal != WHEN_FREE;
        }
    }
    if (rows.count > 0) {
        printf("        %s%d -> %s%d [label=\"", prefix, from, prefix, to);
        for (int i = 0; i < rows.count; i++) {
            print_label(chart, &chart->transitions[rows.items[i]], rows.count > 1 ? " " : "\\l");
            printf("  \\l");
        }
        printf("\"%s];\n", takes_message ? "" : ", style=dashed");
    }
}

static void print_rows_of_any_state(const Chart *chart, const char *prefix) {
    int count = 0;
    for (const Transition *row = chart->transitions;
         row < chart->transitions + chart->transition_count; row++) {
        if (row->from == ANY_STATE) {
            if (count++ == 0) {
                printf("        %s_any [shape=note, fontsize=10, label=\"In any state:\\l", prefix);
            }
            print_label(chart, row, " ");
            printf("\\l");
        }
    }
    printf("%s", count > 0 ? "\"];\n" : "");
}

static void print_chart(const Chart *chart, const char *prefix) {
    printf("    subgraph cluster_%s {\n        label=\"%s\";\n", prefix, chart->role);
    printf("        %s [shape=point, width=0.15];\n        %s -> %s0;\n", prefix, prefix, prefix);
    for (int state = 0; chart->states[state] != NULL; state++) {
        printf("        %s%d [label=\"%s\"];\n", prefix, state, chart->states[state]);
    }
    for (int from = 0; chart->states[from] != NULL; from++) {
        for (int to = 0; chart->states[to] != NULL; to++) {
            print_arrow(chart, prefix, from, to);
        }
    }
    print_rows_of_any_state(chart, prefix);
    printf("    }\n");
}

static bool chart(const Arguments *arguments, Error *error) {
    if (strchr(arguments->operands[0], '/') != NULL) {
        return USER_ERROR(error,
                          "a program has no statechart; 'sim replay' shows what it does in a run");
    }
    const Mechanism *mechanism = mechanism_choose(arguments->operands[0], error);
    if (mechanism == NULL) {
        return false;
    }
    printf("digraph %s {\n", mechanism->name);
    printf("    label=\"%s, revision %d\\nmessage [guard] / action; with no message, taken when "
           "free\\nNumbered rows compete, and the first that fits is taken\";\n",
           mechanism->name, mechanism->revision);
    printf("    fontname=Helvetica;\n    nodesep=0.5;\n"
           "    node [shape=box, style=rounded, fontname=Helvetica];\n"
           "    edge [fontname=Helvetica, fontsize=10];\n");
    if (mechanism->authority != NULL) {
        print_chart(mechanism->authority, "authority");
    }
    print_chart(mechanism->salesman, "salesman");
    printf("}\n");
    return true;
}

const Command command_chart = {
    .name = "chart",
    .operands = "MECHANISM",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Print a mechanism's statecharts as DOT text, which Graphviz draws",
    .options = (const Option[]){{0}},
    .examples = "  sim chart auction_b | dot -Tsvg > auction.svg\n",
    .run = chart,
};
