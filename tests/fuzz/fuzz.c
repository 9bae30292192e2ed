#include "tests/fuzz/fuzz.h"

#include <math.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/text.h"

enum { CITIES_CHECKED = 12 };

char *fuzz_string(const uint8_t *data, size_t size) {
    size_t length = strnlen((const char *)data, size);
    return memcpy(NEW_ARRAY(char, length + 1), data, length);
}

void fuzz_check_refusal(const Error *error) {
    assert(error->kind == ERROR_USER && error->message[0] != '\0');
}

static void check_instance(const Instance *instance) {
    int owned[MAX_SALESMEN] = {0};
    assert(instance->m >= 1 && instance->m < instance->n && instance->m <= MAX_SALESMEN);
    assert(instance->cities[DEPOT].first_owner == -1);
    for (int c = 1; c < instance->n; c++) {
        const City *city = &instance->cities[c];
        assert(text_is_utf8(city->name) && isfinite(city->x) && isfinite(city->y));
        assert((city->first_owner < 0) == city->is_pickup && city->first_owner < instance->m);
        assert(city->placed >= 0 && city->placed <= DURATION_MAX);
        assert(city->pickup == NO_PICKUP ||
               (instance->cities[city->pickup].is_pickup && city->ready >= city->placed));
        if (!city->is_pickup) {
            owned[city->first_owner]++;
        }
    }
    for (int salesman = 0; salesman < instance->m; salesman++) {
        assert(owned[salesman] > 0);
        const Shift *shift = instance->shifts != NULL ? &instance->shifts[salesman] : NULL;
        assert(shift == NULL || (shift->on >= 0 && shift->off > shift->on && shift->speed >= 0));
    }
    for (int from = 0; from < instance->n && from < CITIES_CHECKED; from++) {
        assert(instance_distance(instance, from, from) == 0);
        for (int to = 0; to < instance->n && to < CITIES_CHECKED; to++) {
            double distance = instance_distance(instance, from, to);
            assert(isfinite(distance) && distance >= 0);
            assert(!instance->symmetric || distance == instance_distance(instance, to, from));
        }
    }
}

void fuzz_instances(const CityFile *file, const ReadOptions *options) {
    static const InstanceChoice choices[] = {
        {0},
        {.m = 1, .distance_rule = DISTANCE_TSPLIB},
        {.n = 3, .m = 2, .number = 5},
        {.m = 1, .depot = "2"},
        {.depot = "Mill"},
    };
    Error error = {0};
    assert(text_is_utf8(city_file_notes(file)));
    for (int i = 0; i < COUNT_OF(choices); i++) {
        InstanceChoice choice = choices[i];
        choice.day.kind = options->with_times ? DAY_FROM_FILE : DAY_NONE;
        choice.pickups = options->with_pickups ? PICKUPS_FILE : PICKUPS_NONE;
        Buffer notes = {0};
        choice.notes = &notes;
        Instance *instance = instance_build(file, &choice, &error);
        if (instance != NULL) {
            check_instance(instance);
            assert(text_is_utf8(buffer_text(&notes)));
            buffer_free(&notes);
        } else {
            fuzz_check_refusal(&error);
        }
        instance_free(instance);
    }
}

void fuzz_city_file(const void *data, size_t size, ReadOptions options) {
    Error error = {0};
    CityFile *file = city_file_parse("f", data, size, &options, &error);
    if (file == NULL) {
        fuzz_check_refusal(&error);
        assert(strncmp(error.message, "f:", 2) == 0);
        assert(strspn(error.message + 2, "0123456789") > 0);
        return;
    }
    fuzz_instances(file, &options);
    city_file_free(file);
}
