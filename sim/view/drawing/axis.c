#include "sim/view/drawing/axis.h"

#include <math.h>
#include <stdio.h>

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

Axis axis_linear(double least, double most) {
    if (!(least <= most) || !isfinite(most - least)) {
        least = 0;
        most = 1;
    }
    double largest = fmax(fabs(least), fabs(most));
    double margin = most - least > fmax(largest * 1e-6, 1e-300) ? (most - least) * 0.04
                    : largest > 1e-300                          ? largest * 0.05
                                                                : 1;
    Axis axis = {.least = least - margin, .most = most + margin};
    double step = round_step((axis.most - axis.least) / 8);
    double first = ceil(axis.least / step);
    for (int i = 0; i < MAX_TICKS && (first + i) * step <= axis.most; i++) {
        Tick *tick = &axis.ticks[axis.tick_count++];
        tick->value = (first + i) * step + 0.0; /* never -0 */
        label_number(tick, step, largest + margin);
    }
    return axis;
}

static void add_time_tick(Axis *axis, double seconds) {
    if (seconds < axis->least || seconds > axis->most || axis->tick_count == MAX_TICKS) {
        return;
    }
    static const char *const units[] = {"s", "ms", "µs", "ns"};
    int unit = 0;
    double number = seconds;
    for (; number < 0.999 && unit < 3; unit++) {
        number *= 1000;
    }
    Tick *tick = &axis->ticks[axis->tick_count++];
    tick->value = seconds;
    snprintf(tick->label, sizeof tick->label, "%.8g %s", number, units[unit]);
}

Axis axis_of_times(double least, double most) {
    if (!(least > 0 && least <= most && isfinite(most))) {
        least = most = 1;
    }
    /* Any span of a factor of 6.25 holds two of 1, 2, 5, 10 and so on. */
    double margin = fmax(pow(most / least, 0.04), sqrt(6.5 * least / most));
    Axis axis = {.least = least / margin, .most = most * margin, .logarithmic = true};
    double decades = log10(axis.most / axis.least);
    int stride = (int)ceil(decades / 8);
    for (int power = (int)floor(log10(axis.least)); power <= log10(axis.most); power += stride) {
        add_time_tick(&axis, pow(10, power));
        if (decades < 2.6) {
            add_time_tick(&axis, 2 * pow(10, power));
            add_time_tick(&axis, 5 * pow(10, power));
        }
    }
    return axis;
}

double axis_place(const Axis *axis, double value) {
    value = fmin(axis->most, fmax(axis->least, value));
    double share = axis->logarithmic ? log(value / axis->least) / log(axis->most / axis->least)
                                     : (value - axis->least) / (axis->most - axis->least);
    return axis->start + share * (axis->end - axis->start);
}
