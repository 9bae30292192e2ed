/* Playing logs back: real ones against their records, and damaged ones against every view. */
#include "tests/support/unit.h"

#include <string.h>

#include "mech/run/catalogue.h"
#include "mech/run/run.h"
#include "sim/base/alloc.h"
#include "sim/base/random.h"
#include "sim/view/replay/perfetto.h"
#include "sim/view/replay/replay_page.h"
#include "sim/view/replay/timeline.h"
#include "solvers/problem/generate.h"
#include "store/settings.h"
#include "tests/support/planners.h"

static RunRecord run(const Instance *instance, int mechanism, Duration latency, Duration limit) {
    Settings settings = setup_default().run;
    snprintf(settings.mechanism, sizeof settings.mechanism, "%s", mechanism_at(mechanism)->name);
    settings.clock = SOLVER_CLOCK_WORK;
    settings.latency = latency;
    settings.limit = limit;
    settings.travel_speed = 3600;
    settings.wage = mechanism_at(mechanism)->is_live && mechanism_at(mechanism)->selfish ? 15 : 0;
    if (mechanism_at(mechanism)->is_live) {
        settings.service = 20 * SECOND;
        settings.patience = 600 * SECOND;
        settings.loss = settings.offline = settings.ca_offline = 0.3;
        /* Days without a radio make sure of wasted trips, however well agents cope with loss. */
        settings.loss = instance->number >= 6 ? 1 : settings.loss;
        settings.spell = 60 * SECOND;
        settings.mtbf = 3000 * SECOND;
    }
    return run_afresh(&settings, instance, NULL);
}

static Part whole_log(const RunRecord *record) {
    return (Part){0, trace_kept(&record->trace)};
}

static void check_against_record(const Instance *instance, const RunRecord *record) {
    Playback playback = playback_new(instance, record);
    Error error;
    int plans = 0;
    while (playback_has_next(&playback, INT64_MAX)) {
        assert_true(playback_advance(&playback, &error));
        assert_true(plan_check(&playback.plan, instance, &error));
        if (playback.event.kind == EVENT_PLAN) {
            assert_in_range(plans, 0, record->progress.count - 1);
            assert_near(playback.lengths.total, record->progress.items[plans++].total, 0);
        }
    }
    assert_near(playback.lengths.total, record->summary.total_length, 0);
    assert_int_equal(plans, record->progress.count);
    for (int a = 0; a < instance->m; a++) {
        assert_true(ints_equal(&playback.plan.routes[a], &record->plan.routes[a]));
    }
    assert_true(survey_check_whole(record, &error));
    playback_free(&playback);
}

/* Time passes on the path only in a call or while a message travels. */
static void check_critical_path(const RunRecord *record) {
    Ints path = survey_critical_path(record, whole_log(record));
    Duration covered = 0;
    for (int i = 0; i + 1 < path.count; i++) {
        Event event = trace_event(&record->trace, path.items[i]);
        if (event.kind == EVENT_SOLVE || event.kind == EVENT_SEND) {
            covered += trace_event(&record->trace, path.items[i + 1]).time - event.time;
        }
    }
    assert_int_equal(covered, record->summary.virtual_time);
    ints_free(&path);
}

static void every_mechanism_plays_back_to_its_record(void **state) {
    (void)state;
    Instance *instance = generate_instance(GENERATOR_POLAR, 13, 3, 1);
    for (int i = 0; i < 2 * planner_count(); i++) {
        Duration latency = i % 2 * MICROSECOND * 50;
        RunRecord whole = run(instance, i / 2, latency, 60 * SECOND);
        RunRecord cut = run(instance, i / 2, latency, whole.summary.virtual_time / 2);
        check_against_record(instance, &whole);
        check_against_record(instance, &cut);
        check_critical_path(&whole);
        check_critical_path(&cut);
        record_free(&whole);
        record_free(&cut);
    }
    instance_free(instance);
}

static void check_live_day(const Instance *instance, const RunRecord *record) {
    Playback playback = playback_new(instance, record);
    Error error;
    int missed = 0;
    while (playback_has_next(&playback, INT64_MAX)) {
        assert_true(playback_advance(&playback, &error));
        const DayView *day = &playback.day;
        if (playback.event.kind == EVENT_LEAVE) {
            const DriverView *driver = &day->drivers[playback.event.agent];
            assert_int_equal(driver->leg.to, playback.city);
            assert_int_equal(driver->leg.carried, driver->load.count);
        }
        for (int i = 0; i < day->ended.count; i++) {
            const Visit *visit = &day->visits[day->ended.items[i]];
            assert_int_equal(visit->reached,
                             visit->city == day->served ? playback.event.time : NOT_YET);
            missed += visit->missed;
        }
    }
    assert_int_equal(playback.day.placed, record->visits.count);
    assert_int_equal(playback.day.waiting, 0);
    assert_int_equal(missed, record->summary.missed);
    assert_int_equal(playback.day.wasted, record->summary.wasted_trips);
    assert_near(playback.lengths.total, record->summary.total_length, 1e-9);
    playback_free(&playback);
}

/* Makes cities 1 and 2 the pickups of most orders. */
static void add_pickups(Instance *instance) {
    for (int c = 1; c < instance->n; c++) {
        City *city = &instance->cities[c];
        city->is_pickup = c <= 2;
        city->pickup = c > 2 && c % 4 > 0 ? 1 + c % 2 : NO_PICKUP;
        city->ready = city->pickup != NO_PICKUP ? city->placed + 30 * SECOND : 0;
    }
}

static void every_live_day_plays_back_to_its_record(void **state) {
    (void)state;
    int missed = 0;
    int wasted = 0;
    for (int number = 0; number < 8; number++) {
        Instance *instance = generate_instance(GENERATOR_POLAR, 25, 4, number);
        instance_draw_day(instance, 900 * SECOND);
        add_pickups(instance);
        for (int i = planner_count(); i < mechanism_count(); i++) {
            RunRecord record = run(instance, i, number % 2 * SECOND, 60 * SECOND);
            check_live_day(instance, &record);
            missed += record.summary.missed;
            wasted += record.summary.wasted_trips;
            record_free(&record);
        }
        instance_free(instance);
    }
    assert_true(missed > 0 && wasted > 0);
}

static void damage(Event *event, Random *random) {
    static const int numbers[] = {-32768, -3, -2, -1, 0,  1,  2,  3,  5,  8,  9,    10,
                                  11,     15, 16, 17, 18, 19, 20, 21, 23, 24, 32767};
    static const char *const texts[] = {
        "",
        "null",
        "[]",
        "{",
        "{}",
        "\xff\x1b</script>",
        "{\"sent\":-1}",
        "{\"city\":0,\"orders\":[0],\"trips\":[[0,0],[]]}",
        "{\"city\":3,\"orders\":[3,3],\"trips\":[[3,4,3],[1]],\"wasted\":true}",
        "{\"sent\":0}",
        "{\"sent\":99999999999}",
        "{\"sent\":\"1\"}",
        "{\"model\":\"ééééééééé\\u001b\",\"size\":[],\"status\":7,\"objective\":\"x\"}",
        "{\"message\":\"</script>\",\"city\":99,\"cities\":[-1,null],\"prices\":[1,[[99]],[]]}",
        "{\"total\":1,\"routes\":{\"3\":[1]}}",
        "{\"total\":1,\"routes\":{\"-1\":[1]}}",
        "{\"total\":1,\"routes\":{\"0\":[0]}}",
        "{\"total\":1,\"routes\":{\"0\":[10]}}",
        "{\"total\":1,\"routes\":{\"0\":7}}",
        "{\"total\":1e308,\"routes\":{\"0\":[1,1,1]}}",
    };
    int number = numbers[random_below(random, COUNT_OF(numbers))];
    const char *text = texts[random_below(random, COUNT_OF(texts))];
    int field = random_below(random, 9);
    event->time = field == 0 ? (number < 0 ? INT64_MIN : INT64_MAX) : event->time;
    event->kind = field == 1 ? (EventKind)number : event->kind;
    event->agent = field == 2 ? number : event->agent;
    event->peer = field == 3 ? number : event->peer;
    event->cause = field == 4 ? number : event->cause;
    event->state = field == 5 ? text : event->state;
    event->detail = field > 5 ? text : event->detail;
}

static bool print_timeline(const Instance *instance, const RunRecord *record, Error *error) {
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    Playback playback = playback_new(instance, record);
    bool sound = true;
    while (playback_has_next(&playback, INT64_MAX) &&
           (sound = playback_advance(&playback, error))) {
        timeline_print_event(&playback, stream);
    }
    if (sound) {
        timeline_print_standing(&playback, DURATION_MAX, NOBODY, stream);
    }
    fclose(stream);
    assert_null(strpbrk(text, "\x1b\xff"));
    free(text);
    playback_free(&playback);
    return sound;
}

/* Returns whether they took the log for a possible one. */
static bool try_every_view(const Instance *instance, const RunRecord *record) {
    Error error;
    Buffer out = {0};
    bool sound = print_timeline(instance, record, &error);
    assert_int_equal(perfetto_write(&out, instance, record, whole_log(record), &error), sound);
    if (sound) {
        json_t *trace = json_loads(out.bytes, 0, NULL);
        assert_non_null(trace);
        json_decref(trace);
    }
    assert_int_equal(replay_page_write(&out, instance, record, whole_log(record), &error), sound);
    assert_true(sound || strstr(error.message, "damaged at event") != NULL);
    buffer_free(&out);
    return sound;
}

static void no_view_trusts_a_damaged_log(void **state) {
    (void)state;
    Instance *instance = generate_instance(GENERATOR_POLAR, 10, 3, 2);
    Random random = {3};
    int refused = 0;
    for (int mechanism = 0; mechanism < mechanism_count(); mechanism++) {
        if (mechanism == planner_count() / 2) {
            instance_draw_day(instance, 600 * SECOND);
        }
        RunRecord record = run(instance, mechanism, 0, 60 * SECOND);
        int count = trace_kept(&record.trace) < 80 ? trace_kept(&record.trace) : 80;
        for (int trial = 0; trial < 100; trial++) {
            RunRecord damaged = record;
            damaged.trace = trace_new(true);
            int victim = random_below(&random, count);
            for (int seq = 0; seq < count; seq++) {
                Event event = trace_event(&record.trace, seq);
                if (seq == victim) {
                    damage(&event, &random);
                }
                trace_add(&damaged.trace, &event);
            }
            refused += !try_every_view(instance, &damaged);
            trace_free(&damaged.trace);
        }
        record_free(&record);
    }
    assert_in_range(refused, 30 * mechanism_count(), 90 * mechanism_count());
    instance_free(instance);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_mechanism_plays_back_to_its_record),
        cmocka_unit_test(every_live_day_plays_back_to_its_record),
        cmocka_unit_test(no_view_trusts_a_damaged_log),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
