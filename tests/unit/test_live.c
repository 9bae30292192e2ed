/* What holds of every live day: seeded trials of all live mechanisms, with pickups, shifts and
 * mixtures of faults. All is in whole seconds and on a small grid, so that events coincide. */
#include <stdio.h>
#include <string.h>

#include "mech/run/catalogue.h"
#include "mech/run/verify.h"
#include "tests/support/trials.h"
#include "tests/support/unit.h"

typedef struct {
    bool has_faults;
    bool has_limits; /* shifts that end, and little patience */
} Kind;

static Duration seconds_below(Random *random, int bound) {
    return random_below(random, bound) * SECOND;
}

static bool one_in(Random *random, int cases) {
    return random_below(random, cases) == 0;
}

static Duration thinking_time(const void *context, int call, const Request *request) {
    (void)request;
    uint64_t seed = *(const uint64_t *)context;
    const Duration longest[] = {0, MILLISECOND, MILLISECOND, SECOND};
    return longest[seed % 4] * random_below(&(Random){seed + (uint64_t)call}, 3) / 2;
}

static void draw_shifts(Instance *instance, Random *random, Kind kind) {
    instance->shifts = NEW_ARRAY(Shift, instance->m);
    for (int s = 0; s < instance->m; s++) {
        Duration on = seconds_below(random, 2) * 60;
        bool ends = kind.has_limits && !one_in(random, 3);
        instance->shifts[s] =
            (Shift){on, ends ? on + SECOND + seconds_below(random, 200) : NEVER,
                    1800.0 * random_below(random, 4), .capacity = random_below(random, 3)};
    }
}

static Instance *random_day(Random *random, Kind kind) {
    int m = one_in(random, 12) ? 20 : 1 + random_below(random, 5);
    int pickups = random_below(random, 3);
    Instance *instance = instance_new("test", 2 + m + pickups + random_below(random, 16), m);

    instance_set_starts(instance, one_in(random, 3) ? STARTS_DEPOT : STARTS_OWN);
    instance->ends = one_in(random, 2) ? ENDS_DEPOT : ENDS_ANYWHERE;
    instance->day.kind = DAY_FROM_FILE;
    instance->pickups = pickups;
    int span = one_in(random, 4) ? 1 : 200;
    for (int c = 0; c < instance->n; c++) {
        City *city = &instance->cities[c];
        city->x = 10 * random_below(random, 5);
        city->y = 10 * random_below(random, 3);
        city->is_pickup = c > m && c <= m + pickups;
        if (instance_is_order(instance, c)) {
            city->placed = seconds_below(random, span);
            city->pickup = pickups > 0 && !one_in(random, 5) ? m + 1 + random_below(random, pickups)
                                                             : NO_PICKUP;
            city->ready = city->pickup != NO_PICKUP ? city->placed + seconds_below(random, 40) : 0;
        }
    }
    if (instance->starts == STARTS_OWN && !one_in(random, 3)) {
        draw_shifts(instance, random, kind);
    }
    return instance;
}

static Settings random_settings(Random *random, Kind kind) {
    Settings settings = scripted_settings("dispatch");
    settings.travel_speed = 3600;
    settings.latency = one_in(random, 2) ? 0 : seconds_below(random, 4);
    settings.service = seconds_below(random, 3) * 5;
    settings.loading = seconds_below(random, 3) * 5;
    settings.leg_rounding = one_in(random, 3) ? 10 * SECOND : 0;
    settings.capacity = random_below(random, 3);
    settings.patience = kind.has_limits ? 30 * SECOND + seconds_below(random, 200) : 7200 * SECOND;
    settings.idle = one_in(random, 3) ? IDLE_STAY : IDLE_MOVE;
    settings.effort = 0.05;
    settings.driving_weight = 0.25;
    settings.traffic = one_in(random, 3) ? 0.5 : 0;
    settings.period = one_in(random, 4) ? 15 * SECOND : 0;
    settings.stagger = 0.5 * random_below(random, 3);
    settings.pooling = one_in(random, 3) ? POOLING_ON : POOLING_OFF;
    if (kind.has_faults) {
        const double shares[] = {0, 0, 0.3, 0.7};
        settings.loss = shares[random_below(random, COUNT_OF(shares))];
        settings.offline = shares[random_below(random, COUNT_OF(shares))];
        settings.ca_offline = shares[random_below(random, COUNT_OF(shares))];
        settings.spell = 20 * SECOND;
        settings.heartbeat = 5 * SECOND;
        settings.range = one_in(random, 2) ? 15 : 0;
        settings.burst = one_in(random, 2) ? SECOND : 20 * SECOND;
        settings.announce = one_in(random, 3) ? ANNOUNCE_EVERYWHERE : ANNOUNCE_RADIO;
        settings.mtbf = kind.has_limits && one_in(random, 2) ? 200 * SECOND : 0;
    }
    settings.wage_spread = 0.3 * random_below(random, 3);
    settings.dislike = 0.02 * random_below(random, 3);
    settings.answer = seconds_below(random, 2) * 5;
    return settings;
}

/* Each check gets the verified runs of all live mechanisms on one day. */
typedef void Check(const RunRecord *records, int count, const Instance *instance);

/* The caller points its script's context to its duration_seed. */
static Trial new_trial(uint64_t seed, int day, Kind kind) {
    Trial trial = {.random = {seed * 1000000 + (uint64_t)day}};
    trial.instance = random_day(&trial.random, kind);
    trial.instance->number = day;
    trial.settings = random_settings(&trial.random, kind);
    trial.duration_seed = random_bits(&trial.random);
    trial.script = (Script){thinking_time, .spreads_incumbents = true};
    return trial;
}

static void choose_mechanism(Trial *trial, int index) {
    trial->mechanism = mechanism_at(planner_count() + index);
    trial->settings.wage = trial->mechanism->selfish || trial->instance->number % 4 == 3 ? 15 : 0;
    memcpy(trial->settings.mechanism, trial->mechanism->name, strlen(trial->mechanism->name) + 1);
}

static void run_day(uint64_t seed, int day, Kind kind, void (*adjust)(Trial *trial), Check *check) {
    int count = mechanism_count() - planner_count();
    RunRecord *records = NEW_ARRAY(RunRecord, count);
    Trial trial = new_trial(seed, day, kind);
    trial.script.context = &trial.duration_seed;
    if (adjust != NULL) {
        adjust(&trial);
    }
    for (int i = 0; i < count; i++) {
        choose_mechanism(&trial, i);
        records[i] = trial_run(&trial);
        if (trial.script.fault == ANSWER_OPTIMAL && !run_status_counts(records[i].summary.status)) {
            fail_msg("%s, day %d: %s", trial.mechanism->name, day, records[i].summary.reason);
        }
    }
    check(records, count, trial.instance);
    for (int i = 0; i < count; i++) {
        record_free(&records[i]);
    }
    instance_free(trial.instance);
    free(records);
}

static void for_each_day(uint64_t seed, Kind kind, void (*adjust)(Trial *trial), Check *check) {
    for (int day = 0; day < unit_cases(60); day++) {
        run_day(seed, day, kind, adjust, check);
    }
}

static void check_all_served(const RunRecord *records, int count, const Instance *instance) {
    for (int i = 0; i < count; i++) {
        if (records[i].summary.missed > 0) {
            fail_msg("%s misses an order of day %d", records[i].summary.settings.mechanism,
                     instance->number);
        }
    }
}

static void with_time_enough_all_orders_are_served(void **state) {
    (void)state;
    for_each_day(1, (Kind){0}, NULL, check_all_served);
}

static void bad_links_delay_orders_but_lose_none(void **state) {
    (void)state;
    for_each_day(2, (Kind){.has_faults = true}, NULL, check_all_served);
}

static Duration last_taking(const RunRecord *record) {
    Duration last = 0;
    for (int i = 0; i < record->visits.count; i++) {
        last = record->visits.items[i].taken > last ? record->visits.items[i].taken : last;
    }
    return last;
}

/* The starts and ends of the outages up to then, as far as they lie within shifts. */
static Ints outage_times(const RunRecord *record, const Instance *instance, Duration until) {
    Ints times = {0};
    for (int k = 0; k < record->outages.count; k++) {
        const Outage *outage = &record->outages.items[k];
        bool has_shift = outage->agent >= 0 && instance->shifts != NULL;
        Duration off = has_shift ? instance->shifts[outage->agent].off : NEVER;
        Duration end = off < until ? off : until;
        if (outage->start < end) {
            ints_push(&times, outage->agent);
            ints_push(&times, (int)(outage->start / MILLISECOND));
            ints_push(&times, (int)((outage->end < end ? outage->end : end) / MILLISECOND));
        }
    }
    return times;
}

static void check_same_outages(const RunRecord *records, int count, const Instance *instance) {
    for (int i = 1; i < count; i++) {
        Duration first = last_taking(&records[0]);
        Duration until = last_taking(&records[i]) < first ? last_taking(&records[i]) : first;
        OWNED Ints expected = outage_times(&records[0], instance, until);
        OWNED Ints met = outage_times(&records[i], instance, until);
        assert_true(ints_equal(&met, &expected));
    }
}

static void all_mechanisms_meet_the_same_outages(void **state) {
    (void)state;
    for_each_day(3, (Kind){true, true}, NULL, check_same_outages);
}

/* Rare days on which agents who think in no time can yield an order to each other for ever. */
static void crossing_and_equal_bids_settle(void **state) {
    (void)state;
    run_day(3, 696, (Kind){true, true}, NULL, check_same_outages);
    run_day(3, 5835, (Kind){true, true}, NULL, check_same_outages);
    run_day(6, 5670, (Kind){.has_limits = true}, NULL, check_same_outages);
}

static void lose_all(Trial *trial) {
    trial->settings.loss = 1;
    trial->settings.announce = ANNOUNCE_EVERYWHERE;
}

static void check_nothing_heard(const RunRecord *records, int count, const Instance *instance) {
    (void)instance;
    for (int i = 0; i < count; i++) {
        for (int seq = 0; seq < trace_kept(&records[i].trace); seq++) {
            assert_int_not_equal(trace_head(&records[i].trace, seq).kind, EVENT_RECEIVE);
        }
    }
    assert_string_equal(records[0].summary.settings.mechanism, "dispatch");
    assert_int_equal(records[0].summary.missed, records[0].visits.count);
}

static void when_all_is_lost_nobody_learns_anything(void **state) {
    (void)state;
    for_each_day(4, (Kind){true, true}, lose_all, check_nothing_heard);
}

static void cut_short(Trial *trial) {
    trial->script.fault = one_in(&trial->random, 2) ? ANSWER_INTERRUPTED : ANSWER_FAILED;
    trial->script.faulty_call = random_below(&trial->random, 6);
    trial->settings.limit = one_in(&trial->random, 2) ? MILLISECOND / 3 : SECOND;
}

static void check_waits(const RunRecord *records, int count, const Instance *instance) {
    (void)instance;
    for (int i = 0; i < count; i++) {
        const RunSummary *summary = &records[i].summary;
        int served = records[i].visits.count - summary->missed;
        double sum = 2 * duration_seconds(summary->settings.patience) * summary->missed +
                     (served > 0 ? served * summary->mean_wait : 0);
        assert_near(summary->wait_score * records[i].visits.count, sum, 1e-6);
    }
}

static void a_day_cut_short_still_verifies(void **state) {
    (void)state;
    for_each_day(5, (Kind){.has_limits = true}, cut_short, check_waits);
}

static void assert_unlawful_if(const RunRecord *record, const Instance *instance, Duration *time,
                               Duration value) {
    Duration kept = *time;
    *time = value;
    assert_false(verify_laws(record, instance, &(Error){0}));
    *time = kept;
}

static void check_audit(const RunRecord *records, int count, const Instance *instance) {
    for (const RunRecord *record = records; record < records + count; record++) {
        for (int k = 0; k < record->legs.count; k++) {
            Leg *leg = &record->legs.items[k];
            assert_unlawful_if(record, instance, &leg->reached, leg->reached - 1);
            assert_unlawful_if(record, instance, &leg->left, leg->left + 1);
        }
        for (int k = 0; k < record->visits.count; k++) {
            Visit *visit = &record->visits.items[k];
            assert_unlawful_if(record, instance, &visit->reached, visit->reached + 1);
            /* One who pools may fetch at any time while he waits at a pickup. */
            bool pools = record->summary.settings.pooling == POOLING_ON;
            assert_unlawful_if(record, instance, &visit->taken,
                               (pools ? visit->reached : visit->taken) + 1);
            if (visit->taken != NOT_YET) {
                assert_unlawful_if(record, instance, &instance->cities[visit->city].ready,
                                   visit->taken + 1);
            }
            if (visit->taken != NOT_YET && instance->shifts != NULL) {
                assert_unlawful_if(record, instance, &instance->shifts[visit->salesman].off,
                                   visit->taken - 1);
            }
        }
    }
}

static void the_audit_sees_a_broken_law(void **state) {
    (void)state;
    for_each_day(6, (Kind){.has_limits = true}, NULL, check_audit);
}

/* Moves every order placed after that time, and every shift that begins after it. */
static void change_future(Trial *trial, Duration after) {
    Instance *instance = trial->instance;
    Random *random = &trial->random;
    for (City *city = instance->cities; city < instance->cities + instance->n; city++) {
        if (city->placed > after) {
            city->x = random_below(random, 50);
            city->placed = after + SECOND + seconds_below(random, 100);
            city->ready = city->pickup != NO_PICKUP ? city->placed : 0;
        }
    }
    for (int s = 0; instance->shifts != NULL && s < instance->m; s++) {
        if (instance->shifts[s].on > after && !trial->mechanism->has_roster) {
            instance->shifts[s] = (Shift){after + SECOND, NEVER, 900, .capacity = 1};
        }
    }
}

static uint64_t fingerprint_until(const Trial *trial, Duration until) {
    RunRecord record = scripted_run(&trial->settings, trial->instance, &trial->script);
    Trace start = trace_new(false);
    for (int seq = 0; seq < trace_kept(&record.trace); seq++) {
        Event event = trace_event(&record.trace, seq);
        if (event.time <= until) {
            trace_add(&start, &event);
        }
    }
    uint64_t fingerprint = start.fingerprint;
    trace_free(&start);
    record_free(&record);
    return fingerprint;
}

static void no_agent_knows_the_future(void **state) {
    (void)state;
    int live = mechanism_count() - planner_count();
    for (int day = 0; day < unit_cases(40) * live; day++) {
        Trial trial = new_trial(7, day / live, (Kind){day / live % 2, true});
        choose_mechanism(&trial, day % live);
        trial.script.context = &trial.duration_seed;
        Duration first = NEVER;
        for (int c = 0; c < trial.instance->n; c++) {
            bool is_order = instance_is_order(trial.instance, c);
            first = is_order ? earlier(first, trial.instance->cities[c].placed) : first;
        }
        Duration until = first + seconds_below(&trial.random, 80);
        uint64_t before = fingerprint_until(&trial, until);
        change_future(&trial, until);
        assert_int_equal(fingerprint_until(&trial, until), before);
        instance_free(trial.instance);
    }
}

/* Nothing that he cannot foresee when he agrees, and no drive for which nobody pays. */
static void make_predictable(Trial *trial) {
    trial->instance->ends = ENDS_ANYWHERE;
    trial->settings.idle = IDLE_STAY;
    trial->settings.traffic = 0;
    trial->settings.leg_rounding = 0;
    trial->settings.latency = 0;
    trial->duration_seed -= trial->duration_seed % 4;
}

static void check_no_loss(const RunRecord *records, int count, const Instance *instance) {
    for (const RunRecord *record = records; record < records + count; record++) {
        for (int s = 0; s < instance->m; s++) {
            const AgentTotals *his = &record->agents[s + 1];
            if (his->pay < his->cost - 1e-6) {
                fail_msg("%s, day %d: salesman %d works at a loss",
                         record->summary.settings.mechanism, instance->number, s);
            }
        }
    }
}

static void no_salesman_agrees_to_a_loss(void **state) {
    (void)state;
    for_each_day(8, (Kind){0}, make_predictable, check_no_loss);
}

static bool is_same_event(Event a, Event b) {
    return a.time == b.time && a.kind == b.kind && a.agent == b.agent && a.peer == b.peer &&
           strcmp(a.detail, b.detail) == 0;
}

/* The first event that depends on salesman 0's wage, if any, is his own, after word from her. */
static bool check_secrecy(const Trace *cheap, const Trace *dear) {
    bool is_asked = false;
    for (int seq = 0; seq < trace_kept(cheap) && seq < trace_kept(dear); seq++) {
        Event event = trace_event(cheap, seq);
        if (!is_same_event(event, trace_event(dear, seq))) {
            assert_true(is_asked && event.agent == 0);
            return true;
        }
        is_asked |= event.kind == EVENT_SEND && event.agent == CENTRAL_AUTHORITY;
    }
    return false;
}

static void the_centre_learns_a_wage_only_from_answers(void **state) {
    (void)state;
    int changed = 0;
    for (int day = 0; day < unit_cases(60); day++) {
        Trial trial = new_trial(9, day, (Kind){0});
        trial.script.context = &trial.duration_seed;
        snprintf(trial.settings.mechanism, sizeof trial.settings.mechanism, "%s",
                 day % 2 == 0 ? "dispatch_s" : "tender_s");
        trial.settings.wage = 15;
        trial.settings.idle = IDLE_STAY;
        if (trial.instance->shifts != NULL) {
            trial.instance->shifts[0].wage = 1;
            RunRecord cheap = scripted_run(&trial.settings, trial.instance, &trial.script);
            trial.instance->shifts[0].wage = 100;
            RunRecord dear = scripted_run(&trial.settings, trial.instance, &trial.script);
            changed += check_secrecy(&cheap.trace, &dear.trace);
            record_free(&cheap);
            record_free(&dear);
        }
        instance_free(trial.instance);
    }
    assert_true(changed > 5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_time_enough_all_orders_are_served),
        cmocka_unit_test(bad_links_delay_orders_but_lose_none),
        cmocka_unit_test(all_mechanisms_meet_the_same_outages),
        cmocka_unit_test(crossing_and_equal_bids_settle),
        cmocka_unit_test(when_all_is_lost_nobody_learns_anything),
        cmocka_unit_test(a_day_cut_short_still_verifies),
        cmocka_unit_test(the_audit_sees_a_broken_law),
        cmocka_unit_test(no_agent_knows_the_future),
        cmocka_unit_test(no_salesman_agrees_to_a_loss),
        cmocka_unit_test(the_centre_learns_a_wage_only_from_answers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
