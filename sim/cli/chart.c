/* `sim chart`: a mechanism's statecharts as Graphviz DOT, drawn from the tables that run. */
#include <stdio.h>

#include "mech/run/catalogue.h"
#include "sim/cli/command.h"

static void print_transition(const Chart *chart, const char *prefix, const Transition *row) {
    printf("        %s%d -> %s%d [label=\"", prefix, row->from, prefix, row->to);
    const char *separator = "";
    if (row->signal != WHEN_FREE) {
        printf("%s", chart->signals[row->signal]);
        separator = "\\n";
    }
    if (row->guard != NULL) {
        printf("%s[%s]", separator, row->guard_name);
        separator = "\\n";
    }
    if (row->action != NULL) {
        printf("%s/ %s", separator, row->action_name);
    }
    printf("\"%s];\n", row->signal == WHEN_FREE ? ", style=dashed" : "");
}

static void print_chart(const Chart *chart, const char *prefix) {
    printf("    subgraph cluster_%s {\n        label=\"%s\";\n", prefix, chart->role);
    printf("        %s [shape=point, width=0.15];\n        %s -> %s0;\n", prefix, prefix, prefix);
    for (int state = 0; chart->states[state] != NULL; state++) {
        printf("        %s%d [label=\"%s\"];\n", prefix, state, chart->states[state]);
    }
    for (int i = 0; i < chart->transition_count; i++) {
        print_transition(chart, prefix, &chart->transitions[i]);
    }
    printf("    }\n");
}

static bool chart(const Arguments *arguments, Error *error) {
    const Mechanism *mechanism = mechanism_choose(arguments->operands[0], error);
    if (mechanism == NULL) {
        return false;
    }
    printf("digraph %s {\n", mechanism->name);
    printf("    label=\"%s, revision %d\\nmessage [guard] / action; dashed: taken when free\";\n",
           mechanism->name, mechanism->revision);
    printf("    fontname=Helvetica;\n"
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
    .summary = "Print a mechanism's statecharts as Graphviz DOT",
    .options = (const Option[]){{0}},
    .examples = "  sim chart auction_b | dot -Tsvg > auction.svg\n",
    .run = chart,
};
