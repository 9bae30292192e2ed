/* What can be told of a log from a quick look through it, without playing it. */
#ifndef SIM_VIEW_SURVEY_H
#define SIM_VIEW_SURVEY_H

#include <jansson.h>

#include "mech/world/record.h"

/* Whose an event may be. */
typedef enum { OF_NO_KNOWN_KIND, OF_ANYONE, OF_AGENT, OF_SALESMAN } EventOwner;

typedef enum { IN_ANY_RUN, IN_ANY_DAY, IN_PLANNED_DAY, IN_LIVE_DAY } EventScope;

typedef struct {
    EventOwner owner;
    EventScope scope;
    bool has_peer;
    bool has_city;
    bool is_thought; /* a step in the agents' work, and so perhaps on a critical path */
    /* A live day's page that would be too large leaves out the kinds with the highest of these
     * first, and never those with 0. */
    int spare;
} EventTraits;
enum { MOST_SPARE = 3 };

/* For any number. */
EventTraits survey_traits(EventKind kind);
/* What the run's mechanism declared (declaration.h), for the caller to release. For a run that did
 * not keep it, it is what this program's mechanism of that name and revision declares, or NULL. */
json_t *survey_declaration(const RunRecord *record);

/* Of an event's details: a string, or ""; a city, or -1 if it is none of the instance's; and
 * whether a value is a list of its cities, which are then appended. */
const char *survey_word(const json_t *detail, const char *key);
int survey_city(const Instance *instance, const json_t *value);
bool survey_cities(const Instance *instance, const json_t *list, Ints *cities);
/* As survey_city, for a place that a salesman drives to, which on roads may be a node. */
int survey_site(const Instance *instance, const json_t *value);
/* Appends a city's name, or "node" and a node's, as they are. */
void survey_name_site(Buffer *out, const Instance *instance, int site);

/* The events from `first` up to, but without, `end`. */
typedef struct {
    int first, end;
} Part;

/* Fails unless the log is the one that the run wrote, as far as its fingerprint tells. */
bool survey_check_whole(const RunRecord *record, Error *error);
bool survey_declares(const RunRecord *record, const char *trait);
/* CENTRAL_AUTHORITY if the run has one, else 0. */
int survey_first_agent(const RunRecord *record);
/* The events from one time to another, both included. */
Part survey_part(const RunRecord *record, Duration from, Duration until);

/* The chain of causes that set the duration of the run, or of each of a day's negotiations, as the
 * rising seqs of its events in `part`. Where that was cut short, it goes through the latest call or
 * message that was still under way. A live day has none. */
Ints survey_critical_path(const RunRecord *record, Part part);

#endif
