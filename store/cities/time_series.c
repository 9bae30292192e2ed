#include "store/cities/time_series.h"

#include <math.h>
#include <string.h>

#include "store/cities/bare_times.h"
#include "store/cities/numbers.h"

void series_add(Series *series, bool wanted, const Place *place, Duration *time) {
    const char *cell = place->cells[series->role];
    if (wanted && series->file->times[series->role].present) {
        APPEND(series, (Stamp){place, place->line, time, cell != NULL ? cell : "",
                               .date = place->cells[COLUMN_DATE]});
    }
}

static bool refuse_text(const Series *series, const Stamp *stamp, const char *text,
                        const char *wanted, Error *error) {
    return FILE_ERROR(series->file, stamp->line, error, "'%.60s' %s", text,
                      moment_lacks_year(text) ? "has no year; add it, as in 2025-03-04 09:15"
                                              : wanted);
}

static bool read_stamp(const Series *series, const BareTimes *bare, Stamp *stamp, Error *error) {
    const TimeColumn *column = &series->file->times[series->role];
    Amount room;
    const Unit *unit = NULL;
    double number = 0;
    bool is_number =
        numbers_read(unit_split(stamp->text, true, &room, &unit), column->mark, &number);
    if (is_number && number < 0) {
        return FILE_ERROR(series->file, stamp->line, error, "the time '%.60s' is negative",
                          stamp->text);
    }
    if (is_number && unit != NULL) {
        stamp->moment = (Moment){.kind = MOMENT_SPAN, .seconds = number * unit->size};
        return true;
    }
    return (is_number ? bare_times_read(bare, column, stamp->text, number, &stamp->moment)
                      : moment_read(stamp->text, &stamp->moment)) ||
           refuse_text(series, stamp, stamp->text,
                       "is not a time such as 90s, 15m, 9:15, 9:15 AM or 2025-03-04 09:15", error);
}

/* 09:15-10:00 after a date is a zone, unless the "zones" differ and mostly lie after the clock. If
 * real zones could too, it takes ISO's T, or the small hours in which clocks change, to tell. */
static bool settle_windows(Series *series, Error *error) {
    const Stamp *sure = NULL;
    const Stamp *doubtful = NULL;
    bool differ = false;
    int later = 0;
    bool may_be_zones = true;
    bool are_zones = false;
    FOR_EACH(stamp, *series) {
        const Moment *moment = &stamp->moment;
        sure = sure == NULL && moment->window == WINDOW_YES ? stamp : sure;
        if (moment->window == WINDOW_OR_ZONE) {
            doubtful = doubtful == NULL ? stamp : doubtful;
            differ = differ || moment->offset != doubtful->moment.offset;
            later += -moment->offset > moment->seconds + moment->offset ? 1 : -1;
            may_be_zones = may_be_zones && moment->offset % 1800 == 0 && moment->offset >= -36000;
            are_zones = are_zones || strchr(stamp->text, ' ') == NULL ||
                        moment->seconds + moment->offset < 4 * 3600;
        }
    }
    if (sure == NULL && differ && later >= 0) {
        if (may_be_zones && !are_zones) {
            return FILE_ERROR(series->file, doubtful->line, error,
                              "'%.60s' and the like may end in zones or in windows of time; write "
                              "a zone as in 9:15 UTC-5, or a window as in 9:15 to 10:00",
                              doubtful->text);
        }
        sure = may_be_zones ? NULL : doubtful;
    }
    for (int i = 0; sure != NULL && i < series->count; i++) {
        if (series->items[i].moment.window == WINDOW_OR_ZONE) {
            moment_drop_zone(&series->items[i].moment);
        }
    }
    if (sure != NULL && (series->role == COLUMN_PROMISED || series->role == COLUMN_DEADLINE)) {
        return FILE_ERROR(
            series->file, sure->line, error,
            "'%.60s' is a window of time; give only its end, which --select can cut out",
            sure->text);
    }
    if (sure != NULL) {
        file_note(series->file, sure->line,
                  "'%.60s' and the like are windows of time, of which only the start is used",
                  sure->text);
    }
    return true;
}

/* The date may also be a number of days, such as a spreadsheet's. */
static bool add_date(const Series *series, Stamp *stamp, Error *error) {
    const char *text = stamp->date;
    Moment *moment = &stamp->moment;
    Moment date;
    double days = 0;
    const char *first = series->items->date;
    if (series->role == COLUMN_PLACED && moment->kind == MOMENT_SPAN && moment->seconds < 86400 &&
        text != NULL && first != NULL && strcmp(text, first) != 0) {
        return FILE_ERROR(
            series->file, stamp->line, error,
            "'%.60s' counts from one start for all orders, but their days differ; write "
            "clock times, or delete the column of days",
            stamp->text);
    }
    /* The date is that of the placing or of the shift's start. What follows may pass midnight. */
    bool follows = (series->role >= COLUMN_READY && series->role <= COLUMN_DEADLINE &&
                    stamp->place->cells[COLUMN_PLACED] != NULL) ||
                   (series->role == COLUMN_OFF && stamp->place->cells[COLUMN_ON] != NULL);
    if (text == NULL || moment->kind != MOMENT_CLOCK || follows || role_is_span(series->role)) {
        return true;
    }
    /* 14.06 is no count of days. */
    if (numbers_read(text, '.', &days) && days >= 0 && days < 1e6 &&
        (days == floor(days) || days > 32)) {
        date = (Moment){.year = 1899, .month = 12, .day = 30};
        moment->seconds += 86400 * floor(days);
    } else if (!moment_read(text, &date) || date.kind != MOMENT_DATED) {
        return refuse_text(series, stamp, text, "is not a date such as 2025-03-04", error);
    }
    moment->kind = MOMENT_DATED;
    moment->year = date.year;
    moment->month = date.month;
    moment->day = date.day;
    moment->may_swap = date.may_swap;
    stamp->text = date.may_swap ? text : stamp->text;
    return true;
}

/* Where nothing shows the order of day and month, both readings must give the same spans. */
static bool count_days(Series *series, Error *error) {
    DateOrder order = series->file->date_order;
    const Stamp *first = NULL;
    long first_shift = 0;
    FOR_EACH(stamp, *series) {
        const Moment *moment = &stamp->moment;
        long swapped = 0;
        if (moment->kind != MOMENT_DATED) {
            continue;
        }
        if (!moment_day(moment, moment->may_swap && order == MONTH_FIRST, &stamp->day)) {
            return FILE_ERROR(series->file, stamp->line, error,
                              "there is no such date as in '%.60s'%s", stamp->text,
                              !moment->may_swap || order == EITHER_FIRST ? ""
                              : order == DAY_FIRST ? ", with the day first as in other rows"
                                                   : ", with the month first as in other rows");
        }
        moment_day(moment, moment->may_swap && order != DAY_FIRST, &swapped);
        first_shift = first == NULL ? swapped - stamp->day : first_shift;
        first = first == NULL ? stamp : first;
        if (swapped - stamp->day != first_shift) {
            const Stamp *blamed = moment->may_swap ? stamp : first;
            return FILE_ERROR(series->file, blamed->line, error,
                              "the date in '%.60s' is ambiguous: the day or the month may come "
                              "first; write it as year-month-day, or keep only the time",
                              blamed->text);
        }
    }
    return true;
}

bool series_read(Series *series, Error *error) {
    BareTimes bare = {0};
    FOR_EACH(stamp, *series) {
        double number = 0;
        if (numbers_read(stamp->text, series->file->times[series->role].mark, &number) &&
            number >= 0) {
            bare_times_survey(&bare, stamp->text, number, stamp->line);
        }
    }
    bool valid = bare_times_settle(&bare, series->file, series->role, error);
    for (int i = 0; valid && i < series->count; i++) {
        valid = read_stamp(series, &bare, &series->items[i], error);
    }
    valid = valid && settle_windows(series, error);
    for (int i = 0; valid && i < series->count; i++) {
        valid = add_date(series, &series->items[i], error);
    }
    return valid && count_days(series, error);
}
