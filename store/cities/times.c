#include "store/cities/times.h"

#include <math.h>
#include <string.h>

#include "sim/base/order.h"
#include "store/cities/heading.h"
#include "store/cities/time_series.h"

#define HOURS 3600.0
#define SPAN_CURE                                                                                  \
    "it must be a moment, while a span from the placing has the role promised_within, or is "      \
    "given by --patience; --select can mend the rows"

/* The stamps that have a time, from the earliest. */
typedef struct {
    Stamp **items;
    int count;
    int capacity;
    int after_gap; /* the one that ends the longest gap, or 0 */
    double gap;
    double dial; /* in seconds, once the orders' clock times have been turned on it; else 0 */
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
           FILE_ERROR(
               file, stamp->line, error,
               "'%.60s' cannot be compared with '%.60s' on line %d%s; write all the times in "
               "one way%s",
               stamp->text, other->text, other->line,
               file->part == PART_FLEET && other->place->cells[COLUMN_PLACED] != NULL
                   ? " of the orders"
                   : "",
               strcmp(stamp->moment.zone, other->moment.zone) != 0
                   ? ", each with its zone, as in 11:00 UTC+8, unless it is a Unix time"
                   : "");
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
        file_note(file, first->line,
                  "the day is taken to begin at '%.60s' and to pass %s before '%.60s'; if it does "
                  "not, add dates",
                  start->text, turn, first->text);
        for (int i = 0; i < line->after_gap; i++) {
            line->items[i]->moment.seconds += dial;
        }
        line->dial = dial;
        sort(line);
    } else if (wide || (halves && !sorted)) {
        return FILE_ERROR(file, start->line, error,
                          "no order comes for %.1f hours before '%.60s', so the day may begin "
                          "there and pass %s; %s",
                          line->gap / HOURS, start->text, turn, cure);
    } else if (!sorted) {
        file_note(file, first->line,
                  "the day is taken to begin at '%.60s'; if it passes midnight, %s", first->text,
                  cure);
    }
    return true;
}

/* A mistake in one date, or in one number, makes a day of weeks. */
static bool check_gap(CityFile *file, const Timeline *line, const Stamp *origin, Error *error) {
    double lead = stamp_since(origin, line->items[0]);
    if (fmax(lead, line->gap) <= 12 * HOURS) {
        return true;
    }
    bool early = lead <= line->gap && 2 * line->after_gap < line->count;
    const Stamp *stray = line->items[lead > line->gap ? 0 : line->after_gap - early];
    OWNED Buffer doubt = {0};
    buffer_printf(&doubt, "'%.60s' is %.1f hours %s", stray->text, fmax(lead, line->gap) / HOURS,
                  lead > line->gap ? "after the day's start, from which such a time counts"
                  : early          ? "before the next order"
                                   : "after the order before it");
    bool valid = fmax(lead, line->gap) <= duration_seconds(DURATION_MAX) ||
                 FILE_ERROR(file, stray->line, error, "%s, over the limit of 10000h", doubt.bytes);
    file_note(file, stray->line, "%s; is that meant?", doubt.bytes);
    return valid;
}

static void note_missing(const Series *placed, const Stamp *earliest) {
    Suspects missing = {0};
    FOR_EACH(stamp, *placed) {
        bool is_zero =
            *stamp->text == '0' && (earliest == NULL || earliest->moment.kind == MOMENT_SPAN);
        if (stamp->moment.kind == MOMENT_EMPTY && !is_zero) {
            file_suspect(&missing, stamp->place);
        }
    }
    file_note_suspects(placed->file, &missing, 1, "no time, so placed at the day's start");
    if (earliest != NULL && earliest->moment.lacks_clock) {
        file_note(placed->file, earliest->line,
                  "'%.60s' has no time of day, and is read as midnight; for times in a column of "
                  "their own, give --columns date=COLUMN,placed=COLUMN",
                  earliest->text);
    }
}

static bool line_up(Series *placed, Timeline *line, Error *error) {
    for (int i = 0; i < placed->count; i++) {
        if (placed->items[i].moment.kind != MOMENT_EMPTY) {
            APPEND(line, &placed->items[i]);
            if (!check_alike(placed->file, &placed->items[i], line->items[0], error)) {
                return false;
            }
        }
    }
    if (line->count == 0) {
        return true;
    }
    sort(line);
    MomentKind kind = line->items[0]->moment.kind;
    return (kind != MOMENT_CLOCK || turn_dial(placed->file, line, error)) &&
           check_gap(placed->file, line,
                     kind == MOMENT_SPAN && !file_is_divided(placed->file) ? &(Stamp){0}
                                                                           : line->items[0],
                     error);
}

/* Its date in the zone that has this offset. */
static double days_of(const Stamp *stamp, int offset) {
    return (double)stamp->day + floor((stamp->moment.seconds + offset) / (24 * HOURS));
}

/* A time of readiness or of a shift's end follows its `anchor`: the order's placing, or the shift's
 * start. As a clock time it has that one's date, or the next if it is half a dial behind. A shift
 * starts on the first order's date, unless the orders go on to its time on the next. */
static bool align(Series *series, Stamp *stamp, const Stamp *anchor, const Timeline *orders,
                  Error *error) {
    Moment *moment = &stamp->moment;
    bool is_clock = moment->kind == MOMENT_CLOCK;
    if (is_clock && anchor->moment.kind == MOMENT_DATED) {
        moment->kind = MOMENT_DATED;
        if (moment->zone[0] == '\0' && anchor->moment.zone[0] != '\0') {
            moment->offset = anchor->moment.offset;
            moment->seconds -= moment->offset;
            memcpy(moment->zone, anchor->moment.zone, sizeof moment->zone);
            series->borrows_zone = true;
            file_note(series->file, 0,
                      "clock times are taken to be in the orders' zone of time, "
                      "which for Unix times is UTC; for another, write them as in 11:00 UTC+8");
        }
        stamp->day = (long)days_of(anchor, moment->offset);
    }
    stamp->lacks_date = is_clock;
    double dial = orders->dial > 0 ? orders->dial : 24 * HOURS;
    bool turns = stamp_since(stamp, anchor) >= dial / 2;
    if (series->role == COLUMN_ON) {
        const Stamp *last = orders->count > 0 ? orders->items[orders->count - 1] : anchor;
        turns =
            (orders->dial > 0 || days_of(last, moment->offset) > days_of(anchor, moment->offset)) &&
            stamp_since(anchor, last) < dial && stamp_since(stamp, last) + 2 * HOURS >= dial;
    }
    if (is_clock && turns) {
        moment->seconds += dial;
        if (series->turned++ == 0) {
            file_note(series->file, stamp->line, "'%.60s' and the like are taken to come after %s",
                      stamp->text, dial < 24 * HOURS ? "noon" : "midnight");
        }
    }
    if (is_clock && series->role == COLUMN_READY && stamp_since(anchor, stamp) > 22 * HOURS) {
        moment->seconds -= 24 * HOURS; /* just before an order that is placed after midnight */
    }
    if (series->role >= COLUMN_PROMISED && series->role <= COLUMN_DEADLINE &&
        moment->kind == MOMENT_SPAN && anchor->moment.kind != MOMENT_SPAN) {
        return FILE_ERROR(series->file, stamp->line, error, "'%s' is '%.60s'; %s",
                          role_names[series->role], stamp->text, SPAN_CURE);
    }
    return check_alike(series->file, stamp, anchor, error);
}

/* NULL where there is no time. */
static const Stamp *stamp_at(const Series *series, int i) {
    return i < series->count && series->items[i].moment.kind != MOMENT_EMPTY ? &series->items[i]
                                                                             : NULL;
}

/* `anchors` has one for each stamp, or none. `first` becomes the first time of any kind. */
static bool align_all(Series *series, const Series *anchors, const Timeline *orders,
                      const Stamp **first, Error *error) {
    bool valid = true;
    for (int i = 0; valid && i < series->count; i++) {
        Stamp *stamp = &series->items[i];
        const Stamp *anchor = stamp_at(anchors, i);
        if (stamp->moment.kind != MOMENT_EMPTY) {
            *first = *first != NULL ? *first : stamp;
            valid = align(series, stamp, anchor != NULL ? anchor : *first, orders, error);
        }
    }
    return valid;
}

/* A shift that would begin after the last order, but lasts into the first one's hour of the next
 * day, began on the evening before. */
static void move_night_shifts(Series *on, Series *off, const Timeline *orders) {
    for (int i = 0; orders->count > 0 && i < on->count; i++) {
        Stamp *start = &on->items[i];
        const Stamp *end = stamp_at(off, i);
        double after = stamp_since(orders->items[orders->count - 1], start);
        if (start->lacks_date && after > 0 &&
            (end != NULL ? end->lacks_date && stamp_since(orders->items[0], end) > 24 * HOURS
                         : after > 12 * HOURS)) {
            start->moment.seconds -= 24 * HOURS;
            if (end != NULL) {
                off->items[i].moment.seconds -= 24 * HOURS;
            }
            file_note(
                on->file, 0,
                "shifts that pass midnight are taken to begin on the evening before the orders");
        }
    }
}

/* A roster is in local time, which the orders' times do not show if they are in UTC. */
static bool check_zone(const Series *on, const Series *off, const Timeline *orders, Error *error) {
    bool meet = !(on->borrows_zone || off->borrows_zone) || orders->count == 0 ||
                orders->items[0]->moment.offset != 0 ||
                strcmp(orders->items[0]->moment.zone, "utc") != 0;
    for (int s = 0; !meet && s < (on->count > 0 ? on : off)->count; s++) {
        for (int i = 0; !meet && i < orders->count; i++) {
            meet = (stamp_at(on, s) == NULL || stamp_since(&on->items[s], orders->items[i]) >= 0) &&
                   (stamp_at(off, s) == NULL || stamp_since(orders->items[i], &off->items[s]) > 0);
        }
    }
    return meet ||
           FILE_ERROR(on->file, on->file->places.items[0].line, error,
                      "the orders' times are in UTC, and in that zone no order falls in any "
                      "shift; write each time of the shifts with its own zone, as in 11:00 "
                      "UTC+8 or 11:00 UTC-5");
}

/* Minutes of preparation are easily named as the moment of readiness. */
static bool check_ready(const Series *ready, const Series *placed, Error *error) {
    CityFile *file = ready->file;
    const TimeColumn *column = &file->times[COLUMN_READY];
    int spans = 0;
    int misfits = 0;
    for (int i = 0; i < ready->count; i++) {
        const Stamp *stamp = &ready->items[i];
        const Stamp *order = stamp_at(placed, i);
        spans += stamp->moment.kind == MOMENT_SPAN;
        misfits += stamp->moment.kind == MOMENT_SPAN && order != NULL &&
                   (order->moment.kind != MOMENT_SPAN || stamp_since(order, stamp) < 0);
    }
    bool says_span = heading_read(column->heading).role == COLUMN_PREPARATION;
    if (ready->count == 0 ||
        !(misfits > 0 || says_span || (spans > 0 && file->wishes.position[COLUMN_READY] != 0))) {
        return true;
    }
    const char *wished = file->wishes.heading[COLUMN_READY];
    OWNED Buffer doubt = {0};
    buffer_printf(&doubt,
                  "'ready' is the moment at which an order is ready; if '%s' is how long that "
                  "takes, give --columns %s",
                  column->heading,
                  *wished != '\0' ? file_cure(file, "preparation=%s", wished).text
                                  : file_cure(file, "preparation=%d", column->number).text);
    file_note(file, 0, "%s", doubt.bytes);
    return !(2 * misfits > spans || (says_span && spans > 0)) ||
           FILE_ERROR(file, ready->items[0].line, error, "%s", doubt.bytes);
}

/* In seconds, since its own clock last showed that time of day. */
static double time_since(const Stamp *stamp, double time_of_day) {
    double since = stamp->moment.seconds + stamp->moment.offset - time_of_day;
    return since - 24 * HOURS * floor(since / (24 * HOURS));
}

/* Times count from the start of --hours. Without it, spans count from 0, and other times from the
 * earliest order or shift; a roster's shifts of earlier days are not those of a log's part. */
static Stamp find_origin(const CityFile *file, const Stamp *first, const Series *on) {
    Stamp origin = first != NULL ? *first : (Stamp){0};
    if (file->hours.length > 0) {
        origin.moment.seconds -= time_since(&origin, file->hours.from);
        return origin;
    }
    if (first == NULL || first->moment.kind == MOMENT_SPAN) {
        bool is_by_day = file->options.each != NULL && strcmp(file->options.each, EACH_DAY) == 0;
        return (Stamp){.moment.seconds =
                           is_by_day ? origin.moment.seconds - time_since(&origin, 0) : 0};
    }
    FOR_EACH(stamp, *on) {
        bool counts = stamp->moment.kind != MOMENT_EMPTY &&
                      (file->options.each == NULL || stamp_since(stamp, first) < 12 * HOURS);
        origin = counts && stamp_since(&origin, stamp) < 0 ? *stamp : origin;
    }
    return origin;
}

/* An empty cell leaves the time as it is. One before the origin becomes negative. */
static bool count_from(const Series *series, const Stamp *origin, Error *error) {
    FOR_EACH(stamp, *series) {
        bool is_empty = stamp->moment.kind == MOMENT_EMPTY;
        double seconds = is_empty ? 0 : fmax(-1, stamp_since(origin, stamp));
        if (!(seconds <= duration_seconds(DURATION_MAX))) {
            return FILE_ERROR(series->file, stamp->line, error,
                              "'%.60s' is over the limit of 10000h after the day's start",
                              stamp->text);
        }
        *stamp->time =
            is_empty && *stamp->text != '0' ? *stamp->time : llround(seconds * (double)SECOND);
    }
    return true;
}

static bool read_spans(Series *spans, Error *error) {
    Suspects missing = {0};
    bool valid = series_read(spans, error);
    for (int i = 0; valid && i < spans->count; i++) {
        const Stamp *stamp = &spans->items[i];
        if (spans->role == COLUMN_PREPARATION && stamp->moment.kind == MOMENT_EMPTY &&
            *stamp->text != '0' && *stamp->time == 0 && stamp->place->cells[COLUMN_READY] == NULL) {
            file_suspect(&missing, stamp->place);
        }
        bool is_span = stamp->moment.kind <= MOMENT_SPAN ||
                       (stamp->moment.kind == MOMENT_CLOCK &&
                        strchr(stamp->text, ':') != strrchr(stamp->text, ':'));
        valid = is_span ||
                FILE_ERROR(spans->file, stamp->line, error,
                           "the %s '%.60s' is not a span such as 90s, 5m or 0:05:00%s",
                           role_names[spans->role], stamp->text,
                           spans->role == COLUMN_PREPARATION
                               ? "; for a moment, give its column the role 'ready' in --columns"
                               : "");
    }
    file_note_suspects(spans->file, &missing, 1, "no preparation, so ready when placed");
    return valid && count_from(spans, &(Stamp){0}, error);
}

static bool check_after_placing(const Series *series, const Series *placed, Error *error) {
    for (int i = 0; i < series->count; i++) {
        const Stamp *stamp = &series->items[i];
        if (*stamp->time < *placed->items[i].time) {
            return FILE_ERROR(series->file, stamp->line, error,
                              "'%s' is '%.60s', which is before the order is placed at '%.60s'; %s",
                              role_names[series->role], stamp->text, placed->items[i].text,
                              SPAN_CURE);
        }
    }
    return true;
}

enum { PLACED, READY, PROMISED, DEADLINE, ON, OFF, SERVICE, PREPARATION, WITHIN, SERIES };

/* An order's spans from its placing, which count where no moment is given. */
typedef struct {
    Duration preparation;
    Duration promise;
} Spans;

static void add_order(Series all[SERIES], const Instance *instance, const Place *place, City *city,
                      Spans *spans) {
    bool is_day = instance->day.kind != DAY_NONE;
    bool is_timed = instance->day.kind == DAY_FROM_FILE;
    city->ready = NEVER;
    *spans = (Spans){instance->preparation, instance->promise > 0 ? instance->promise : NEVER};
    series_add(&all[PLACED], is_timed, place, &city->placed);
    series_add(&all[READY], is_timed && instance->pickups != PICKUPS_NONE, place, &city->ready);
    series_add(&all[PROMISED], is_timed, place, &city->promised);
    series_add(&all[DEADLINE], is_timed, place, &city->deadline);
    series_add(&all[SERVICE], is_day, place, &city->service);
    series_add(&all[PREPARATION], instance->pickups != PICKUPS_NONE, place, &spans->preparation);
    series_add(&all[WITHIN], is_day, place, &spans->promise);
}

/* Puts all on one clock, and finds its start. */
static bool read_all(Series all[SERIES], Stamp *origin, Error *error) {
    OWNED Timeline orders = {0};
    bool valid = series_read(&all[PLACED], error) && line_up(&all[PLACED], &orders, error);
    const Stamp *first = orders.count > 0 ? orders.items[0] : NULL;
    note_missing(&all[PLACED], first);
    for (int i = READY; valid && i < SERIES; i++) {
        valid = i < SERVICE ? series_read(&all[i], error) : read_spans(&all[i], error);
    }
    valid = valid && check_ready(&all[READY], &all[PLACED], error) &&
            align_all(&all[ON], &(Series){0}, &orders, &first, error) &&
            align_all(&all[OFF], &all[ON], &orders, &first, error);
    for (int i = READY; valid && i <= DEADLINE; i++) {
        valid = align_all(&all[i], &all[PLACED], &orders, &first, error);
    }
    if (valid) {
        move_night_shifts(&all[ON], &all[OFF], &orders);
        valid = check_zone(&all[ON], &all[OFF], &orders, error);
    }
    *origin = find_origin(all[PLACED].file, first, &all[ON]);
    for (int i = 0; valid && i < SERVICE; i++) {
        valid = count_from(&all[i], origin, error);
    }
    return valid && check_after_placing(&all[PROMISED], &all[PLACED], error) &&
           check_after_placing(&all[DEADLINE], &all[PLACED], error);
}

bool times_place(CityFile *file, CityFile *fleet, const Place *const *places, Instance *instance,
                 Error *error) {
    static const ColumnRole roles[SERIES] = {
        COLUMN_PLACED, COLUMN_READY,   COLUMN_PROMISED,    COLUMN_DEADLINE,       COLUMN_ON,
        COLUMN_OFF,    COLUMN_SERVICE, COLUMN_PREPARATION, COLUMN_PROMISED_WITHIN};
    Series all[SERIES];
    for (int i = 0; i < SERIES; i++) {
        all[i] = (Series){i == ON || i == OFF ? fleet : file, .role = roles[i]};
    }
    OWNED Spans *spans = NEW_ARRAY(Spans, instance->n);
    for (int c = 1; c < instance->n; c++) {
        City *city = &instance->cities[c];
        if (instance_is_order(instance, c)) {
            add_order(all, instance, places[c], city, &spans[c]);
        } else if (city->is_start && instance->shifts != NULL) {
            series_add(&all[ON], true, places[c], &instance->shifts[city->first_owner].on);
            series_add(&all[OFF], true, places[c], &instance->shifts[city->first_owner].off);
        }
    }
    Stamp origin = {0};
    bool valid = read_all(all, &origin, error);
    for (int i = 0; i < SERIES; i++) {
        free(all[i].items);
    }
    if (origin.moment.kind >= MOMENT_CLOCK || file->hours.length > 0) {
        instance->time_of_day = llround(time_since(&origin, 0) * (double)SECOND);
    }
    for (int c = 1; c < instance->n; c++) {
        City *city = &instance->cities[c];
        city->ready = city->ready == NEVER ? city->placed + spans[c].preparation : city->ready;
        if (instance_is_order(instance, c) && city->promised == NEVER) {
            city->promised = earlier(city->placed + spans[c].promise, NEVER);
        }
    }
    return valid;
}
