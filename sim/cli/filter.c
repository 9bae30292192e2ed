#include "sim/cli/filter.h"

#include <limits.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "mech/world/record.h"
#include "sim/base/alloc.h"
#include "sim/base/decimal.h"
#include "sim/base/words.h"
#include "sim/study/values.h"
#include "store/query.h"

enum { MOST_VALUES = 100000 };

const Option filter_options[] = {
    DATABASE_OPTION,
    {"study", 0, "NAME", "Only runs of this study, or of NAME/SECTION"},
    {"source", 0, "NAME", "Only runs on this file, or on polar or uniform instances"},
    {"size", 'n', "LIST", "Only these numbers of cities; lists and ranges are as in sweep"},
    {"salesmen", 'm', "LIST", "Only these numbers of salesmen"},
    {"instance", 0, "LIST", "Only these shifts or seeds"},
    {"distance", 0, "RULE", "Only exact or tsplib distances"},
    {"mech", 0, "LIST", "Only these mechanisms, or benevolent, selfish or all"},
    {"models", 0, "FAMILY", "Only tuned or paper models"},
    {"clock", 0, "CLOCK", "Only the cpu or the work clock"},
    {"limit", 0, "LIST", "Only runs that were given these time limits"},
    {"latency", 0, "LIST", "Only these latencies"},
    {"ca-speed", 0, "LIST", "Only these speeds of the central authority"},
    {"agent-speed", 0, "LIST", "Only these speeds of the salesmen"},
    {"memory", 0, "RULE", "Only reset or keep"},
    {"bids", 0, "LIST", "Only own, listed or K"},
    {"status", 0, "LIST", "Only finished, limit, interrupted or failed"},
    {"where", 0, "SQL", "Only runs for which this condition on the view 'runs' holds"},
    {0},
};

typedef struct Filter Filter;
struct Filter {
    const char *option;
    const char *column;
    ValueKind kind;
    bool (*add)(const Filter *filter, const char *value, Buffer *sql, Error *error);
    const char *const *choices;
};

static bool add_integer(const Filter *filter, const char *value, Buffer *sql, Error *error) {
    (void)filter;
    int number = 0;
    bool read = words_to_int(value, 0, INT_MAX, &number, error);
    buffer_add_int(sql, number);
    return read;
}

/* The same division as in the view gives the same double. */
static bool add_time(const Filter *filter, const char *value, Buffer *sql, Error *error) {
    (void)filter;
    Duration time = 0;
    bool read = duration_parse(value, &time, error);
    buffer_add_int(sql, time);
    buffer_add(sql, " / 1e9");
    return read;
}

static bool add_speed(const Filter *filter, const char *value, Buffer *sql, Error *error) {
    (void)filter;
    double speed = 0;
    bool read = words_to_double(value, 0, 1e18, &speed, error);
    buffer_add(sql, decimal_exact(speed).text);
    return read;
}

static bool add_choice(const Filter *filter, const char *value, Buffer *sql, Error *error) {
    int choice = 0;
    if (!words_choose(filter->choices, "value", value, &choice, error)) {
        return false;
    }
    query_add_string(sql, filter->choices[choice]);
    return true;
}

static bool add_bids(const Filter *filter, const char *value, Buffer *sql, Error *error) {
    Settings settings = settings_default();
    bool read = settings_set(&settings, filter->option, value, error);
    query_add_string(sql, settings_bids_text(settings.bids).text);
    return read;
}

static bool add_mechanisms(const Filter *filter, const char *value, Buffer *sql, Error *error) {
    (void)filter;
    Ints chosen = {0};
    bool read = mechanism_select(value, &chosen, error);
    for (int i = 0; i < chosen.count; i++) {
        buffer_add(sql, i > 0 ? ", " : "");
        query_add_string(sql, mechanism_at(chosen.items[i])->name);
    }
    ints_free(&chosen);
    return read;
}

/* Runs record a file's name without its folder. */
static bool add_source(const Filter *filter, const char *value, Buffer *sql, Error *error) {
    (void)filter, (void)error;
    const char *slash = strrchr(value, '/');
    query_add_string(sql, slash != NULL ? slash + 1 : value);
    return true;
}

static const Filter filters[] = {
    {"source", "source", VALUES_SINGLE, add_source, NULL},
    {"size", "n", VALUES_INTEGERS, add_integer, NULL},
    {"salesmen", "m", VALUES_INTEGERS, add_integer, NULL},
    {"instance", "instance", VALUES_INTEGERS, add_integer, NULL},
    {"distance", "distance", VALUES_WORDS, add_choice, distance_rule_names},
    {"mech", "mechanism", VALUES_WORDS, add_mechanisms, NULL},
    {"models", "models", VALUES_WORDS, add_choice, family_names},
    {"clock", "clock", VALUES_WORDS, add_choice, solver_clock_names},
    {"limit", "limit_s", VALUES_TIMES, add_time, NULL},
    {"latency", "latency_s", VALUES_TIMES, add_time, NULL},
    {"ca-speed", "ca_speed", VALUES_REALS, add_speed, NULL},
    {"agent-speed", "agent_speed", VALUES_REALS, add_speed, NULL},
    {"memory", "memory", VALUES_WORDS, add_choice, memory_rule_names},
    {"bids", "bids", VALUES_WORDS, add_bids, NULL},
    {"status", "status", VALUES_WORDS, add_choice, run_status_names},
};

static bool add_filter(const Filter *filter, const char *text, Buffer *sql, Error *error) {
    Values values = {0};
    if (!values_parse(text, filter->kind, &values, error)) {
        return false;
    }
    bool added = values.length <= MOST_VALUES ||
                 USER_ERROR(error, "more than %d values; --where takes any range", MOST_VALUES);
    buffer_printf(sql, " AND %s IN (", filter->column);
    for (int64_t i = 0; i < values.length && added; i++) {
        ValueText room;
        buffer_add(sql, i > 0 ? ", " : "");
        added = filter->add(filter, values_at(&values, i, &room), sql, error);
    }
    buffer_add(sql, ")");
    values_free(&values);
    return added;
}

bool filter_condition_in_any_study(const Arguments *arguments, Buffer *sql, Error *error) {
    buffer_add(sql, "1");
    for (int i = 0; i < COUNT_OF(filters); i++) {
        const char *text = arguments_get(arguments, filters[i].option);
        if (text != NULL && !add_filter(&filters[i], text, sql, error)) {
            error_prefix(error, "--%s: ", filters[i].option);
            return false;
        }
    }
    const char *condition = arguments_get(arguments, "where");
    if (condition != NULL) {
        buffer_printf(sql, " AND (%s\n)", condition);
    }
    return true;
}

bool filter_condition(const Arguments *arguments, Buffer *sql, Error *error) {
    if (!filter_condition_in_any_study(arguments, sql, error)) {
        return false;
    }
    const char *study = arguments_get(arguments, "study");
    if (study != NULL) {
        buffer_add(sql, " AND instr(study || '/', ");
        query_add_string(sql, study);
        buffer_add(sql, " || '/') = 1");
    }
    return true;
}

bool filter_format(const Arguments *arguments, RowFormat *format, Error *error) {
    bool csv = arguments_get(arguments, "csv") != NULL;
    bool json = arguments_get(arguments, "json") != NULL;
    *format = csv ? FORMAT_CSV : json ? FORMAT_JSON : FORMAT_TABLE;
    return !(csv && json) || USER_ERROR(error, "choose one of --csv and --json");
}
