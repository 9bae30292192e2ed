/* What holds of every day, read from its log: seeded trials of all mechanisms, in which thinking
 * takes about as long as driving, so that plans go stale. */
#include <jansson.h>
#include <string.h>

#include "mech/run/verify.h"
#include "sim/base/alloc.h"
#include "tests/support/trials.h"
#include "tests/support/unit.h"

enum { UNKNOWN, PLACED, SEEN, PLANNED, LEFT_FOR, REACHED };

typedef struct {
    int place;
    Duration arrival;
    Duration free_at;
    Duration directed_at;
    Ints ahead;
} Traveller;

/* The day as a reader of its log follows it. */
typedef struct {
    const Trial *trial;
    int stage[MOST_CITIES];
    Traveller drivers[MOST_SALESMEN];
    Duration opened; /* NOT_YET between negotiations */
    Duration needed; /* since when a negotiation has been due, or NOT_YET */
    int left_meanwhile;
    double waits;
} Reader;

static int field(const json_t *detail, const char *name) {
    return (int)json_integer_value(json_object_get(detail, name));
}

static int promote(Reader *reader, int from) {
    int count = 0;
    for (int city = 1; city < MOST_CITIES; city++) {
        count += reader->stage[city] == from ? 1 : 0;
        reader->stage[city] += reader->stage[city] == from ? 1 : 0;
    }
    return count;
}

static void read_place(Reader *reader, const Event *event, int city) {
    assert_int_equal(reader->stage[city], UNKNOWN);
    assert_int_equal(event->time, reader->trial->instance->cities[city].placed);
    reader->stage[city] = PLACED;
    reader->needed = reader->needed == NOT_YET ? event->time : reader->needed;
}

static void read_open(Reader *reader, const Event *event) {
    assert_int_equal(reader->opened, NOT_YET);
    assert_int_equal(event->time, reader->needed);
    assert_true(promote(reader, PLACED) > 0);
    reader->opened = event->time;
    reader->needed = NOT_YET;
}

static void read_close(Reader *reader, const Event *event, const json_t *detail) {
    assert_in_range(event->time, reader->opened, reader->opened + reader->trial->settings.limit);
    reader->opened = NOT_YET;
    reader->needed = reader->needed != NOT_YET ? event->time : NOT_YET;
    promote(reader, SEEN);
    int times_ahead[MOST_CITIES] = {0};
    for (int s = 0; s < reader->trial->instance->m; s++) {
        const json_t *orders = json_array_get(json_object_get(detail, "ahead"), (size_t)s);
        reader->drivers[s].ahead.count = 0;
        reader->drivers[s].directed_at = event->time;
        for (size_t i = 0; i < json_array_size(orders); i++) {
            int city = (int)json_integer_value(json_array_get(orders, i));
            ints_push(&reader->drivers[s].ahead, city);
            times_ahead[city]++;
        }
    }
    for (int city = 1; city < MOST_CITIES; city++) {
        assert_int_equal(times_ahead[city], reader->stage[city] == PLANNED ? 1 : 0);
    }
}

/* A unit of distance takes a nanosecond. */
static void read_leave(Reader *reader, const Event *event, int city) {
    Traveller *driver = &reader->drivers[event->agent];
    assert_int_equal(reader->stage[city], PLANNED);
    assert_int_equal(ints_find(&driver->ahead, city), 0);
    assert_int_equal(event->time, later(driver->free_at, driver->directed_at));
    double distance = instance_distance(reader->trial->instance, driver->place, city);
    driver->arrival = event->time + llround(distance);
    driver->free_at = driver->arrival + reader->trial->settings.service;
    driver->place = city;
    ints_remove(&driver->ahead, city);
    reader->stage[city] = LEFT_FOR;
    reader->left_meanwhile += reader->opened != NOT_YET ? 1 : 0;
}

static void read_reach(Reader *reader, const Event *event, int city) {
    assert_int_equal(reader->stage[city], LEFT_FOR);
    assert_int_equal(city, reader->drivers[event->agent].place);
    assert_int_equal(event->time, reader->drivers[event->agent].arrival);
    reader->stage[city] = REACHED;
    reader->waits += (double)(event->time - reader->trial->instance->cities[city].placed);
}

static void read_event(Reader *reader, const Event *event) {
    json_t *detail = json_loads(event->detail, 0, NULL);
    assert_true(json_is_object(detail));
    switch (event->kind) {
    case EVENT_PLACE:
        read_place(reader, event, field(detail, "city"));
        break;
    case EVENT_OPEN:
        read_open(reader, event);
        break;
    case EVENT_CLOSE:
        read_close(reader, event, detail);
        break;
    case EVENT_LEAVE:
        read_leave(reader, event, field(detail, "city"));
        break;
    case EVENT_REACH:
        read_reach(reader, event, field(detail, "city"));
        break;
    default:
        assert_true(reader->opened != NOT_YET || event->kind == EVENT_END);
    }
    json_decref(detail);
}

static Reader read_log(const Trial *trial, const RunRecord *record) {
    Reader reader = {.trial = trial, .opened = NOT_YET, .needed = NOT_YET};
    for (int city = 1; city < trial->instance->n; city++) {
        if (trial->instance->cities[city].is_start) {
            reader.drivers[trial->instance->cities[city].first_owner].place = city;
        }
    }
    for (int seq = 0; seq < record->trace.length; seq++) {
        Event event = trace_event(&record->trace, seq);
        read_event(&reader, &event);
    }
    for (int s = 0; s < MOST_SALESMEN; s++) {
        ints_free(&reader.drivers[s].ahead);
    }
    return reader;
}

/* The times of placing are in no order, and some are equal. */
static void make_it_a_day(Trial *trial) {
    const Duration limits[] = {0, 1, 100, 700, 3000, SECOND, SECOND};
    trial->settings.limit = limits[random_below(&trial->random, COUNT_OF(limits))];
    trial->settings.travel_speed = 3600.0 * SECOND;
    trial->settings.service = random_span(&trial->random);
    trial->instance->day.kind = DAY_FROM_FILE;
    for (int city = 1; city < trial->instance->n; city++) {
        if (instance_is_order(trial->instance, city)) {
            trial->instance->cities[city].placed = 4 * random_span(&trial->random);
        }
    }
}

static void check_whole_day(Trial *trial) {
    make_it_a_day(trial);
    RunRecord record = trial_run(trial);
    assert_true(run_status_counts(record.summary.status));
    Reader reader = read_log(trial, &record);
    int orders = 0;
    Duration end = 0;
    for (int city = 1; city < trial->instance->n; city++) {
        bool is_order = instance_is_order(trial->instance, city);
        assert_int_equal(reader.stage[city], is_order ? REACHED : UNKNOWN);
        orders += is_order ? 1 : 0;
    }
    for (int s = 0; s < trial->instance->m; s++) {
        end = later(end, reader.drivers[s].free_at);
    }
    assert_int_equal(record.summary.virtual_time, end);
    if (orders > 0) {
        assert_near(record.summary.mean_wait * SECOND, reader.waits / orders, 1e-6);
    }
    *(int *)trial->context += reader.left_meanwhile;
    record_free(&record);
}

static void each_order_is_served_once_when_distance_and_speed_say(void **state) {
    (void)state;
    int left_during_negotiations = 0;
    for_each_trial(6000, check_whole_day, &left_during_negotiations);
    assert_true(left_during_negotiations > 100);
}

static void check_interruption(Trial *trial) {
    make_it_a_day(trial);
    trial->settings.limit = SECOND;
    RunRecord whole = trial_run(trial);
    if (whole.solves.count > 0) {
        trial->script.fault = ANSWER_INTERRUPTED;
        trial->script.faulty_call = random_below(&trial->random, whole.solves.count);
        RunRecord cut = trial_run(trial);
        assert_int_equal(cut.summary.status, RUN_INTERRUPTED);
        read_log(trial, &cut);
        for (int i = 0; i < whole.visits.count; i++) {
            if (whole.visits.items[i].reached < cut.summary.virtual_time) {
                assert_int_equal(cut.visits.items[i].reached, whole.visits.items[i].reached);
            }
        }
        record_free(&cut);
    }
    record_free(&whole);
}

static void an_interrupted_day_is_the_start_of_the_whole(void **state) {
    (void)state;
    for_each_trial(7000, check_interruption, NULL);
}

static void check_altered_motion(Trial *trial) {
    make_it_a_day(trial);
    RunRecord record = trial_run(trial);
    if (record.visits.count > 0) {
        record.visits.items[random_below(&trial->random, record.visits.count)].reached++;
        Error error;
        assert_false(verify_record(&record, trial->instance, &error));
        assert_non_null(strstr(error.message, "when distance and speed say"));
    }
    record_free(&record);
}

static void altered_motion_does_not_verify(void **state) {
    (void)state;
    for_each_trial(8000, check_altered_motion, NULL);
}

static Duration no_time(const void *context, int call, const Request *request) {
    (void)context;
    (void)call;
    (void)request;
    return 0;
}

/* Lindley's recursion. He starts where all the orders are, far from the depot. */
static void check_single_queue(Trial *trial) {
    Instance *instance = instance_new("test", MOST_CITIES, 1);
    instance->cities[DEPOT].x = 1000 * random_unit(&trial->random);
    instance->ends = trial->instance->ends;
    instance_set_starts(instance, STARTS_OWN);
    instance_draw_day(instance, 3000);
    Settings settings = scripted_settings(trial->mechanism->name);
    settings.objective = trial->settings.objective;
    settings.travel_speed = 3600.0 * SECOND;
    settings.service = 1 + random_span(&trial->random);
    RunRecord record = scripted_run(&settings, instance, &(Script){.duration = no_time});
    Duration free_at = 0;
    for (int city = 2; city < instance->n; city++) {
        Duration served = later(free_at, instance->cities[city].placed);
        assert_int_equal(record.visits.items[city - 2].reached, served);
        free_at = served + settings.service;
    }
    record_free(&record);
    instance_free(instance);
}

static void one_salesman_at_one_place_is_a_single_queue(void **state) {
    (void)state;
    for_each_trial(9000, check_single_queue, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_order_is_served_once_when_distance_and_speed_say),
        cmocka_unit_test(an_interrupted_day_is_the_start_of_the_whole),
        cmocka_unit_test(altered_motion_does_not_verify),
        cmocka_unit_test(one_salesman_at_one_place_is_a_single_queue),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
