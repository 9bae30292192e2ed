#include "sim/view/drawing/axis.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"

#define WIDEST_LINEAR 20

typedef struct {
    const char *name;
    double seconds;
} TimeUnit;

void range_widen(Range *range, double value) {
    if (!isfinite(value)) {
        return;
    }
    range->least = range->count == 0 || value < range->least ? value : range->least;
    range->most = range->count == 0 || value > range->most ? value : range->most;
    if (value > 0 && (range->least_positive == 0 || value < range->least_positive)) {
        range->least_positive = value;
    }
    range->count++;
}

/* The largest unit that is at most so long. */
static TimeUnit time_unit(double seconds) {
    static const TimeUnit units[] = {{"h", 3600},  {"min", 60},  {"s", 1},
                                     {"ms", 1e-3}, {"µs", 1e-6}, {"ns", 1e-9}};
    int at = 0;
    while (at + 1 < COUNT_OF(units) && seconds < 0.999 * units[at].seconds) {
        at++;
    }
    return units[at];
}

/* The least of 1, 2 and 5 times a power of ten that is at least `step`. */
static double round_step(double step) {
    double power = pow(10, floor(log10(step)));
    double digit = step / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

static void label_number(Tick *tick, double step, double largest) {
    int last_place = (int)floor(log10(step) + 1e-9);
    if (largest >= 1e7 || largest < 1e-3) {
        int digits = (int)floor(log10(largest)) - last_place + 1;
        snprintf(tick->label, sizeof tick->label, "%.*g", digits % 16, tick->value);
    } else {
        snprintf(tick->label, sizeof tick->label, "%.*f", last_place < 0 ? -last_place % 16 : 0,
                 tick->value);
    }
}

static Axis axis_linear(double least, double most, AxisUnit unit) {
    TimeUnit scale = unit == AXIS_SECONDS && most > 0 ? time_unit(most / 2) : (TimeUnit){"", 1};
    least /= scale.seconds;
    most /= scale.seconds;
    double largest = fmax(fabs(least), fabs(most));
    double margin = most - least > fmax(largest * 1e-6, 1e-300) ? (most - least) * 0.04
                    : largest > 1e-300                          ? largest * 0.05
                                                                : 1;
    margin = unit == AXIS_WHOLE && most - least < 1 ? fmax(margin, 1) : margin;
    Axis axis = {.least = (least - margin) * scale.seconds,
                 .most = (most + margin) * scale.seconds};
    double step = round_step((most - least + 2 * margin) / (unit == AXIS_SECONDS ? 6 : 8));
    step = unit == AXIS_WHOLE ? fmax(step, 1) : step;
    double first = ceil((least - margin) / step);
    for (int i = 0; i < MAX_TICKS && (first + i) * step <= most + margin; i++) {
        Tick *tick = &axis.ticks[axis.tick_count++];
        tick->value = (first + i) * step + 0.0; /* never -0 */
        label_number(tick, step, largest + margin);
        size_t length = strlen(tick->label);
        snprintf(tick->label + length, sizeof tick->label - length, "%s%s",
                 *scale.name != '\0' ? " " : "", scale.name);
        tick->value *= scale.seconds;
    }
    return axis;
}

static void add_tick(Axis *axis, double value, AxisUnit unit) {
    if (value < fmax(axis->least, 2 * axis->zero) || value > axis->most ||
        axis->tick_count == MAX_TICKS) {
        return;
    }
    Tick *tick = &axis->ticks[axis->tick_count++];
    tick->value = value;
    TimeUnit scale = time_unit(fmin(value, 1));
    if (unit == AXIS_SECONDS) {
        snprintf(tick->label, sizeof tick->label, "%.8g %s", value / scale.seconds, scale.name);
    } else {
        snprintf(tick->label, sizeof tick->label, "%g", value);
    }
}

static Axis axis_logarithmic(Range range, AxisUnit unit) {
    double span = range.most / range.least_positive;
    double margin = pow(span, 0.04);
    Axis axis = {.most = range.most * margin, .logarithmic = true};
    if (range.least == 0) {
        axis.zero = range.least_positive / fmax(3, pow(span, 0.2));
        axis.ticks[axis.tick_count++] = (Tick){0, "0"};
    }
    axis.least = (range.least == 0 ? axis.zero : range.least_positive) / margin;
    double decades = log10(axis.most / axis.least);
    int stride = (int)ceil(decades / 8);
    for (int power = (int)floor(log10(axis.least)); power <= log10(axis.most); power += stride) {
        add_tick(&axis, pow(10, power), unit);
        if (decades < 2.6) {
            add_tick(&axis, 2 * pow(10, power), unit);
            add_tick(&axis, 5 * pow(10, power), unit);
        }
    }
    return axis;
}

Axis axis_fit(Range range, AxisUnit unit) {
    if (range.count == 0 || !isfinite(range.most - range.least)) {
        return axis_linear(0, 1, unit);
    }
    bool wide = range.least >= 0 && range.most > WIDEST_LINEAR * range.least_positive;
    return wide ? axis_logarithmic(range, unit) : axis_linear(range.least, range.most, unit);
}

double axis_place(const Axis *axis, double value) {
    value = fmin(axis->most, fmax(axis->least, value == 0 ? axis->zero : value));
    double share = axis->logarithmic ? log(value / axis->least) / log(axis->most / axis->least)
                                     : (value - axis->least) / (axis->most - axis->least);
    return axis->start + share * (axis->end - axis->start);
}
