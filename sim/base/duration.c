#include "sim/base/duration.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "sim/base/alloc.h"

typedef struct {
    const char *name;
    Duration size;
} Unit;

static const Unit units[] = {
    {"", SECOND},         {"ns", 1},     {"us", MICROSECOND}, {"\xc2\xb5s", MICROSECOND},
    {"ms", MILLISECOND},  {"s", SECOND}, {"m", 60 * SECOND},  {"min", 60 * SECOND},
    {"h", 3600 * SECOND},
};

static const Unit *find_unit(const char *name) {
    for (int i = 0; i < COUNT_OF(units); i++) {
        if (strcasecmp(name, units[i].name) == 0) {
            return &units[i];
        }
    }
    return NULL;
}

bool duration_parse(const char *text, Duration *duration, Error *error) {
    char *end = NULL;
    double number = strtod(text, &end);
    size_t length = (size_t)(end - text);
    const Unit *unit = find_unit(end + strspn(end, " \t"));
    /* strtod also takes hexadecimal, "inf" and "nan". */
    if (length == 0 || strspn(text, " \t+-.0123456789eE") < length || unit == NULL) {
        return USER_ERROR(error, "'%s' is not a time such as 250ms, 10s, 30m or 1h", text);
    }
    if (number < 0) {
        return USER_ERROR(error, "the time '%s' is negative", text);
    }
    double nanoseconds = number * (double)unit->size;
    if (nanoseconds > (double)DURATION_MAX) {
        return USER_ERROR(error, "the time '%s' is over the limit of 10000h", text);
    }
    *duration = llround(nanoseconds);
    return true;
}

DurationText duration_format(Duration duration) {
    /* The thresholds are where four digits would round up to 1000 of the smaller unit. */
    const char *name = duration == 0 || duration >= 999950 * MICROSECOND ? "s"
                       : duration >= 999950                              ? "ms"
                       : duration >= MICROSECOND                         ? "us"
                                                                         : "ns";
    double number = (double)duration / (double)find_unit(name)->size;
    DurationText result;
    snprintf(result.text, sizeof result.text, number >= 1000 ? "%.0f%s" : "%.4g%s", number, name);
    return result;
}

double duration_seconds(Duration duration) {
    return (double)duration / (double)SECOND;
}
