/* Runs, agents, lengths and times in words, the same in the terminal, in traces and on pages.
 *
 * All that is appended is valid UTF-8 without control characters, whatever the instance holds. */
#ifndef SIM_VIEW_WORDING_H
#define SIM_VIEW_WORDING_H

#include "mech/world/record.h"

typedef struct {
    char text[160];
} Phrase;

/* "salesman 3", "CA", or "" for NOBODY. */
Phrase wording_agent(int agent);
/* The same with the name that his file gave him, cut short if it is long: "salesman 3 (Ana)". */
Phrase wording_named_agent(const Instance *instance, int agent);

/* "12.34 km", or the number alone where the unit is unknown. */
Phrase wording_length(const Instance *instance, double length);
/* "12.35ms", or from two minutes on "1h 05m 30s". */
Phrase wording_time(Duration time);
/* A moment of a day: "12:05:30" or "00:20:00 +1d" where its files tell the time, else as above. */
Phrase wording_moment(const Instance *instance, Duration time);
/* As wording_time for seconds, with "-" for NAN. */
Phrase wording_seconds(double seconds);

/* A sentence that names the depot, the metric and the unit. */
void wording_reading(Buffer *out, const Instance *instance);
/* A sentence that gives a day's speed and service. */
void wording_driving(Buffer *out, const Instance *instance, const Settings *settings);
/* Sentences that give a live day's score, and its settings that are not the defaults. */
void wording_live_rules(Buffer *out, const Instance *instance, const Settings *settings);
/* " (2026-03-25)" for a part of a log; else nothing. */
void wording_each_value(Buffer *out, const Instance *instance);
/* "auction_b on polar, n = 37, m = 4" */
void wording_run(Buffer *out, const Instance *instance, const RunSummary *summary);
/* "total 78.17", after the longest route where that is the objective. */
void wording_lengths(Buffer *out, const Instance *instance, Objective objective, Lengths lengths);
/* The same for a run's result, after its mean wait if it is a day. */
void wording_score(Buffer *out, const Instance *instance, const RunSummary *summary);
/* A sentence that warns of computed positions, the credit that their source asks for, or "". */
const char *wording_positions(const Instance *instance);

#endif
