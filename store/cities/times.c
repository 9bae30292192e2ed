#include "store/cities/times.h"

#include <math.h>
#include <string.h>

#include "sim/base/order.h"
#include "store/cities/time_series.h"

#define HOURS 3600.0

/* The stamps that have a time, from the earliest. */
typedef struct {
    Stamp **items;
    int count;
    int capacity;
    int after_gap; /* the one that ends the longest gap, or 0 */
    double gap;
} Timeline;

static int by_time(const void *first, const void *second) {
    const Stamp *a = *(Stamp *const *)first;
    const Stamp *b = *(Stamp *const *)second;
    double later = stamp_since(b, a);
    return later != 0 ? ORDER(later, 0) : ORDER(a, b);
}

static void sort(Timeline *line) {
    qsort(line->items, (size_t)line->count, sizeof(Stamp *), by_time);
    line->gap = line->after_gap = 0;
    for (int i = 1; i < line->count; i++) {
        double gap = stamp_since(line->items[i - 1], line->items[i]);
        line->after_gap = gap > line->gap ? i : line->after_gap;
        line->gap = fmax(line->gap, gap);
    }
}

static bool check_alike(const CityFile *file, const Stamp *stamp, const Stamp *other,
                        Error *error) {
    return (stamp->moment.kind == other->moment.kind &&
            strcmp(stamp->moment.zone, other->moment.zone) == 0) ||
           FILE_ERROR(file, stamp->place->line, error,
                      "'%.60s' cannot be compared with '%.60s' on line %d; write all the times in "
                      "one way",
                      stamp->text, other->text, other->place->line);
}

/* How often a later time stands in an earlier row, when the times are read round from `start`. */
static int rows_out_of_order(const Timeline *line, int start) {
    int count = 0;
    for (int i = 1; i < line->count; i++) {
        count +=
            line->items[(start + i) % line->count] < line->items[(start + i - 1) % line->count];
    }
    return count;
}

/* Clock times lie on a dial of 24 hours, or of 12 if they may lack AM and PM. The day begins after
 * the longest gap on it, if that gap or the order of the rows leaves no doubt. */
static bool turn_dial(CityFile *file, Timeline *line, Error *error) {
    const Stamp *first = line->items[0];
    const Stamp *last = line->items[line->count - 1];
    bool halves = first->moment.seconds >= HOURS && last->moment.seconds < 13 * HOURS;
    for (int i = 0; i < line->count; i++) {
        halves = halves && !line->items[i]->moment.says_half;
    }
    double dial = halves ? 12 * HOURS : 24 * HOURS;
    if (line->gap <= dial - stamp_since(first, last) || last->moment.seconds > 24 * HOURS) {
        return true;
    }
    const char *turn = halves ? "noon" : "midnight";
    const char *cure =
        halves ? "add AM and PM, or dates" : "add dates, or write 0:20 of the next day as 24:20";
    const Stamp *start = line->items[line->after_gap];
    bool sorted = rows_out_of_order(line, 0) == 0;
    bool wide = line->gap > dial / 2;
    if (!sorted && (wide || rows_out_of_order(line, line->after_gap) == 0)) {
        file_note(file, first->place->line,
                  "the day is taken to begin at '%.60s' and to pass %s before '%.60s'; if it does "
                  "not, add dates",
                  start->text, turn, first->text);
        for (int i = 0; i < line->after_gap; i++) {
            line->items[i]->moment.seconds += dial;
        }
        sort(line);
    } else if (wide || (halves && !sorted)) {
        return FILE_ERROR(file, start->place->line, error,
                          "no order comes for %.1f hours before '%.60s', so the day may begin "
                          "there and pass %s; %s",
                          line->gap / HOURS, start->text, turn, cure);
    } else if (!sorted) {
        file_note(file, first->place->line,
                  "the day is taken to begin at '%.60s'; if it passes midnight, %s", first->text,
                  cure);
    }
    return true;
}

/* A slip in one date, or in one number, makes a day of weeks. */
static bool check_gap(CityFile *file, const Timeline *line, const Stamp *origin, Error *error) {
    double lead = stamp_since(origin, line->items[0]);
    if (fmax(lead, line->gap) <= 12 * HOURS) {
        return true;
    }
    bool early = lead <= line->gap && 2 * line->after_gap < line->count;
    const Stamp *stray = line->items[lead > line->gap ? 0 : line->after_gap - early];
    Buffer doubt = {0};
    buffer_printf(&doubt, "'%.60s' is %.1f hours %s", stray->text, fmax(lead, line->gap) / HOURS,
                  lead > line->gap ? "after the day's start, from which such a time counts"
                  : early          ? "before the next order"
                                   : "after the order before it");
    bool valid =
        fmax(lead, line->gap) <= duration_seconds(DURATION_MAX) ||
        FILE_ERROR(file, stray->place->line, error, "%s, over the limit of 10000h", doubt.bytes);
    file_note(file, stray->place->line, "%s; is that meant?", doubt.bytes);
    buffer_free(&doubt);
    return valid;
}

static void note_missing(const Series *placed, const Stamp *earliest) {
    int count = 0;
    for (int i = 0; i < placed->count; i++) {
        const Stamp *stamp = &placed->items[i];
        bool is_zero =
            *stamp->text == '0' && (earliest == NULL || earliest->moment.kind == MOMENT_SPAN);
        if (stamp->moment.kind == MOMENT_EMPTY && !is_zero && ++count <= 5) {
            file_note(placed->file, stamp->place->line,
                      "'%.60s' has no time, so it is placed at the day's start%s",
                      stamp->place->name, count == 5 ? ", as are any more such rows" : "");
        }
    }
    if (earliest != NULL && earliest->moment.lacks_clock) {
        file_note(placed->file, earliest->place->line,
                  "'%.60s' has no time of day, and is read as midnight; for times in a column of "
                  "their own, give --columns date=COLUMN,placed=COLUMN",
                  earliest->text);
    }
}

/* Finds the earliest time, from which all count. It stays {0} for spans. */
static bool find_origin(Series *placed, Stamp *origin, Error *error) {
    Timeline line = {0};
    bool valid = true;
    for (int i = 0; valid && i < placed->count; i++) {
        if (placed->items[i].moment.kind != MOMENT_EMPTY) {
            APPEND(&line, &placed->items[i]);
            valid = check_alike(placed->file, &placed->items[i], line.items[0], error);
        }
    }
    if (valid && line.count > 0) {
        sort(&line);
        MomentKind kind = line.items[0]->moment.kind;
        valid = kind != MOMENT_CLOCK || turn_dial(placed->file, &line, error);
        *origin = kind == MOMENT_SPAN ? (Stamp){0} : *line.items[0];
        valid = valid && check_gap(placed->file, &line, origin, error);
    }
    note_missing(placed, line.count > 0 ? line.items[0] : NULL);
    free(line.items);
    return valid;
}

static bool count_from(const Series *series, const Stamp *origin, Error *error) {
    for (int i = 0; i < series->count; i++) {
        const Stamp *stamp = &series->items[i];
        double seconds = stamp->moment.kind == MOMENT_EMPTY ? 0 : stamp_since(origin, stamp);
        if (!(seconds <= duration_seconds(DURATION_MAX))) {
            return FILE_ERROR(series->file, stamp->place->line, error,
                              "'%.60s' is over the limit of 10000h after the day's start",
                              stamp->text);
        }
        *stamp->time = llround(seconds * (double)SECOND);
    }
    return true;
}

bool times_place(CityFile *file, const Place *const *places, Instance *instance, Error *error) {
    Series placed = {.file = file, .role = COLUMN_PLACED};
    for (int c = 1; c < instance->n; c++) {
        if (instance_is_order(instance, c)) {
            series_add(&placed, places[c], &instance->cities[c].placed);
        }
    }
    Stamp origin = {0};
    bool valid = series_read(&placed, error) && find_origin(&placed, &origin, error) &&
                 count_from(&placed, &origin, error);
    free(placed.items);
    instance->day = (Day){.kind = DAY_FROM_FILE};
    return valid;
}
