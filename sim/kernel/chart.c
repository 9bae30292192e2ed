#include "sim/kernel/chart.h"

#include "sim/base/alloc.h"

const Transition *chart_match(const Chart *chart, int state, int signal, const Agent *self,
                              const Message *message) {
    for (int i = 0; i < chart->transition_count; i++) {
        const Transition *row = &chart->transitions[i];
        if (row->from == state && row->signal == signal &&
            (row->guard == NULL || row->guard(self, message))) {
            return row;
        }
    }
    return NULL;
}

SignalSet chart_signals_taken(const Chart *chart, int state) {
    SignalSet taken = 0;
    for (int i = 0; i < chart->transition_count; i++) {
        const Transition *row = &chart->transitions[i];
        if (row->from == state && row->signal != WHEN_FREE) {
            taken |= SIGNAL_BIT(row->signal);
        }
    }
    return taken;
}

SignalSet *chart_signals_ahead(const Chart *chart) {
    SignalSet *ahead = NEW_ARRAY(SignalSet, chart_count(chart->states));
    for (bool grew = true; grew;) {
        grew = false;
        for (int i = 0; i < chart->transition_count; i++) {
            const Transition *row = &chart->transitions[i];
            SignalSet more =
                ahead[row->to] | (row->signal != WHEN_FREE ? SIGNAL_BIT(row->signal) : 0);
            grew = grew || (more & ~ahead[row->from]) != 0;
            ahead[row->from] |= more;
        }
    }
    return ahead;
}

int chart_count(const char *const *names) {
    int count = 0;
    while (names[count] != NULL) {
        count++;
    }
    return count;
}
