#include "sim/kernel/chart.h"

#include "sim/base/alloc.h"

static bool holds_in(const Transition *row, int state) {
    return row->from == state || (row->from == ANY_STATE && state > 0);
}

const Transition *chart_match(const Chart *chart, int state, int signal, const Agent *self,
                              const Message *message) {
    for (int i = 0; i < chart->transition_count; i++) {
        const Transition *row = &chart->transitions[i];
        if (row->signal == signal && holds_in(row, state) &&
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
        if (holds_in(row, state) && row->signal != WHEN_FREE) {
            taken |= SIGNAL_BIT(row->signal);
        }
    }
    return taken;
}

SignalSet *chart_signals_ahead(const Chart *chart) {
    SignalSet *ahead = NEW_ARRAY(SignalSet, chart_count(chart->states));
    for (int state = 0; chart->states[state] != NULL; state++) {
        ahead[state] = chart_signals_taken(chart, state);
    }
    for (bool grew = true; grew;) {
        grew = false;
        for (int i = 0; i < chart->transition_count; i++) {
            const Transition *row = &chart->transitions[i];
            if (row->from != ANY_STATE) {
                grew = grew || (ahead[row->to] & ~ahead[row->from]) != 0;
                ahead[row->from] |= ahead[row->to];
            }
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
