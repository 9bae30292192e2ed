#include "mech/world/detail.h"

#include <math.h>

/* For 1 <= value < 1e11. Logs are full of these, and printf is slow at them. */
static void add_plain_decimal(Buffer *detail, double value) {
    int64_t unit = 1;
    while (value * (double)unit < 1e11) {
        unit *= 10;
    }
    int64_t digits = llround(value * (double)unit);
    buffer_add_int(detail, digits / unit);
    int64_t fraction = digits % unit;
    if (fraction != 0) {
        /* The unit's leading 1 keeps the fraction's zeros, and then makes way for the point. */
        size_t point = detail->length;
        int64_t marked = unit + fraction;
        while (marked % 10 == 0) {
            marked /= 10;
        }
        buffer_add_int(detail, marked);
        detail->bytes[point] = '.';
    }
}

void detail_add_real(Buffer *detail, double value) {
    if (value >= 1 && value < 1e11) {
        add_plain_decimal(detail, value);
    } else {
        buffer_printf(detail, "%.12g", value);
    }
}

void detail_add_cities(Buffer *detail, const Ints *cities, const int *numbers) {
    buffer_add(detail, "[");
    for (int i = 0; i < cities->count; i++) {
        buffer_add(detail, i > 0 ? "," : "");
        buffer_add_int(detail, numbers != NULL ? numbers[cities->items[i]] : cities->items[i]);
    }
    buffer_add(detail, "]");
}

void detail_add_stops(Buffer *detail, const Stops *stops) {
    buffer_add(detail, "[");
    FOR_EACH(stop, *stops) {
        buffer_add(detail, stop > stops->items ? "," : "");
        buffer_add_int(detail, stop->order != NULL ? stop->order->city : stop->site);
    }
    buffer_add(detail, "]");
}

void detail_add_trips(Buffer *detail, const Stops *list) {
    buffer_add(detail, "[");
    for (int first = 0, end; first < list->count; first = end) {
        end = stops_trip_end(list, first);
        Stops deliveries = stops_slice(list, (first + end) / 2, end);
        buffer_add(detail, first > 0 ? "," : "");
        detail_add_stops(detail, &deliveries);
    }
    buffer_add(detail, "]");
}

void detail_add_pooled(Buffer *detail, const Stops *list) {
    static const char *const kinds[] = {"[\"fetch\",", "[\"deliver\",", "[\"drive\","};
    buffer_add(detail, "[");
    for (int at = 0; at < list->count; at++) {
        const Stop *stop = &list->items[at];
        buffer_add(detail, at > 0 ? "," : "");
        buffer_add(detail, kinds[stop->kind]);
        buffer_add_int(detail, stop->order != NULL ? stop->order->city : stop->site);
        buffer_add(detail, "]");
    }
    buffer_add(detail, "]");
}

void detail_add_list(Buffer *detail, const Rules *rules, const Stops *list) {
    if (rules->pools) {
        buffer_add(detail, "\"stops\":");
        detail_add_pooled(detail, list);
        return;
    }
    buffer_add(detail, "\"trips\":");
    detail_add_trips(detail, list);
}

void detail_add_lengths(Buffer *detail, Objective objective, Lengths lengths) {
    buffer_add(detail, "\"total\":");
    detail_add_real(detail, lengths.total);
    if (objective == OBJECTIVE_LONGEST) {
        buffer_add(detail, ",\"longest\":");
        detail_add_real(detail, lengths.longest);
    }
}
