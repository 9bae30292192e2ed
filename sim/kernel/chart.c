#include "sim/kernel/chart.h"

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
