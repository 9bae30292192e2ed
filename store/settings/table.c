/* The rows, and what they say about a run. */
#include "store/settings.h"

#include <assert.h>
#include <limits.h>
#include <strings.h>

#include "mech/run/catalogue.h"
#include "sim/base/alloc.h"

#define AT(member) offsetof(Setup, member)
/* A fault stays as given even without a day, so that a planner can refuse it. */
#define FAULT .since = 3, .bears_on = is_live
#define LIVE FAULT, .needs_day = true
#define LIVE_4 .since = 4, .bears_on = is_live, .needs_day = true
#define OF_LOG                                                                                     \
    .since = 4, .single = true, .idle = WITHOUT_CITIES, .fallback = NO_TEXT, .neutral = NO_TEXT

static const char *const memory_words[] = {[MEMORY_RESET] = "reset", [MEMORY_KEEP] = "keep", NULL};
static const char *const log_words[] = {[LOG_FULL] = "full", [LOG_SUMMARY] = "summary", NULL};
static const char *const bids_words[] = {[BIDS_OWN] = "own", [BIDS_LISTED] = "listed", NULL};
static const char *const day_words[] = {"none", "file", NULL};
static const char *const pickups_words[] = {"depot", "file", "none", NULL};
static const char *const idle_words[] = {[IDLE_MOVE] = "move", [IDLE_STAY] = "stay", NULL};
static const char *const announce_words[] = {
    [ANNOUNCE_EVERYWHERE] = "everywhere", [ANNOUNCE_RADIO] = "radio", NULL};
static const char *const pooling_words[] = {[POOLING_OFF] = "off", [POOLING_ON] = "on", NULL};
static const char *const no_limit[] = {"none", NULL};
_Static_assert(PICKUPS_FILE == PICKUPS_DEPOT + 1 && PICKUPS_NONE == PICKUPS_DEPOT + 2,
               "the order of pickups_words");

static bool is_planner(const Mechanism *mechanism) {
    return !mechanism->is_live;
}

static bool is_live(const Mechanism *mechanism) {
    return mechanism->is_live;
}

static bool is_live_and_selfish(const Mechanism *mechanism) {
    return is_live(mechanism) && mechanism->selfish;
}

static bool is_program(const Mechanism *mechanism) {
    return mechanism->program != NULL;
}

static bool has_authority(const Mechanism *mechanism) {
    return mechanism->authority != NULL;
}

static bool has_live_authority(const Mechanism *mechanism) {
    return is_live(mechanism) && has_authority(mechanism);
}

static bool remembers_offers(const Mechanism *mechanism) {
    return mechanism->remembers_offers;
}

static bool prices_bundles(const Mechanism *mechanism) {
    return mechanism->prices_bundles;
}

/* Those that choose the instance come first, so that its runs follow one another and each stretch
 * of a grid is a fair sample of its cost. Moving a row would renumber a study's runs. */
/* clang-format off */
const Setting setting_table[] = {
    {"instance", AT(instance.number), TYPE_INTEGER, .most = INT_MAX, .fallback = "0",
     .column = "instance", .role = ROLE_SAMPLE,
     .value = "I", .help = "A file's shift, the seed of a generator or of a day from a file, or "
"which of those that --each makes"},
    {"cities", AT(cities), TYPE_TEXT, .column = "source",
     .value = "FILE", .help = "TSPLIB, CSV, GeoJSON, a routing server's table, or a folder of "
                              "Grubhub's; - is stdin"},
    {"columns", AT(reading.columns), TYPE_TEXT, .single = true, .role = ROLE_NONE,
     .idle = WITHOUT_FILES, .check = city_columns_check, .value = "ROLE=COLUMN,...",
     .help = "Which column, by heading or number from 1, is x, y, lat, lon, name, id, salesman, "
             "placed, pickup, dropoff, ready, promised, deadline, size or the like; fleet.ROLE, "
             "matrix.ROLE and roads.ROLE name those of the other files (default: by their headings)"},
    {"fleet", AT(reading.fleet), TYPE_TEXT, .single = true, .role = ROLE_NONE, .value = "FILE",
     .help = "For a live day, a row for each salesman: his place, and optionally name, on, off, "
             "speed, capacity and wage"},
    {"matrix", AT(reading.matrix), TYPE_TEXT, .single = true, .role = ROLE_NONE, .value = "FILE",
     .idle = WITHOUT_CITIES,
     .help = "The distances or travel times between the places of --cities and --fleet"},
    {"roads", AT(reading.roads), TYPE_TEXT, .single = true, .role = ROLE_NONE, .value = "FILE",
     .help = "Distances are the shortest ways on this network: OpenStreetMap (.osm.pbf or .osm), "
             "or a table with from, to and length"},
    {"profile", AT(reading.profile), TYPE_WORD, profile_names, .fallback = "bike", .single = true,
     .role = ROLE_NONE, .idle = WITHOUT_OSM, .help = "Whose roads of OpenStreetMap count"},
    {"coordinates", AT(reading.coordinates), TYPE_WORD, coordinates_names, .fallback = "plane",
     .single = true, .role = ROLE_NONE, .idle = WITHOUT_FILES,
     .help = "With degrees, x is the longitude and y the latitude"},
    {"select", AT(reading.select), TYPE_TEXT, .column = "select_sql", OF_LOG, .value = "SQL",
     .help = "A query on the table in --cities, which it calls orders; the result takes its place"},
    {"hours", AT(reading.hours), TYPE_TEXT, .column = "hours", OF_LOG, .check = city_hours_check,
     .value = "FROM-TO", .help = "Keeps the orders placed then on each date, as in 11:00-14:00"},
    {"each", AT(reading.each), TYPE_TEXT, .column = "each", OF_LOG, .value = "day|COLUMN",
     .help = "Makes an instance of each date, or of each value in that column"},
    {"generate", AT(instance.generator), TYPE_WORD, generator_names, .fallback = "polar",
     .role = ROLE_NONE, .help = "The cities, where there is no file"},
    {"depot", AT(instance.depot), TYPE_TEXT, .single = true, .column = "depot",
     .value = "NAME", .help = "The depot's name or id (default: the file's own, else the first)"},
    {"distance", AT(instance.distance_rule), TYPE_WORD, distance_rule_names, .fallback = "exact",
     .column = "distance", .idle = OFF_THE_PLANE,
     .help = "With tsplib, EUC_2D distances are rounded as TSPLIB does"},
    {"salesmen", AT(instance.m), TYPE_INTEGER, .least = 1, .most = MAX_SALESMEN, .column = "m",
     .letter = 'm', .value = "M",
     .help = "Salesmen (default 4, or as the file's salesman column has it)",
     .label = "Salesmen, m"},
    {"size", AT(instance.n), TYPE_INTEGER, .least = 2, .most = MAX_DAY_CITIES, .column = "n",
     .letter = 'n', .value = "N",
     .help = "Cities, with the depot; of a file, the first N (default: the whole file, or 37)",
     .label = "Cities, n"},
    {"starts", AT(instance.starts), TYPE_WORD, starts_names, .fallback = "depot",
     .column = "starts", .idle = WITH_FLEETS_STARTS,
     .help = "With own, each salesman starts at the first of his cities"},
    {"ends", AT(instance.ends), TYPE_WORD, ends_names, .fallback = "depot", .column = "ends",
     .help = "With anywhere, the way back to the depot is not counted"},
    {"day", AT(instance.day), TYPE_DAY, day_words, NO_DAY, .fallback = "none", .neutral = "none",
     .column = "day", .value = "TIME",
     .help = "Orders arrive while the salesmen drive: at random up to TIME, or as the file's "
             "column placed says",
     .label = "Length of the day"},
    {"pickups", AT(instance.pickups), TYPE_INTEGER, pickups_words, PICKUPS_DEPOT, .least = 1,
     .most = MAX_ORDERS, .fallback = "none", .column = "pickups", .since = 3, .value = "K",
     .help = "Where a live day's orders are fetched; with K, at one of the K cities after the "
             "depot and the starts",
     .label = "Pickups"},
    {"preparation", AT(instance.preparation), TYPE_TIME, .fallback = "0",
     .column = "preparation_s", LIVE_4, .idle = WITHOUT_PICKUPS,
     .value = "TIME", .help = "In a live day: an order is ready so long after it is placed",
     .label = "Preparation time"},
    {"promise", AT(instance.promise), TYPE_TIME, no_limit, .least = 1, .fallback = "none",
     .column = "promise_s", LIVE_4,
     .value = "TIME", .help = "In a live day: an order that waits longer is late",
     .label = "Promised wait"},

    /* A sweep's own --repeat K gives it the values from 0 to K - 1. */
    {"repeat", AT(run.repeat), TYPE_INTEGER, .most = MOST_REPEATS, .fallback = "0",
     .column = "repeat", .role = ROLE_SAMPLE},
    {"objective", AT(run.objective), TYPE_WORD, objective_names, .fallback = "total",
     .column = "objective", .bears_on = is_planner,
     .help = "What to shorten: the sum of the routes, or the longest one"},
    {"effort", AT(run.effort), TYPE_REAL, .least = 1e-6, .most = 1e6, .fallback = "1",
     .neutral = "1", .column = "effort", .idle = FOR_LEAST_TOTAL,
     .value = "X", .help = "Multiplies the work after which a search settles for its best plan",
     .label = "Effort"},
    {"models", AT(run.models), TYPE_WORD, family_names, .fallback = "tuned", .column = "models",
     .help = "The family of MILPs"},
    {"clock", AT(run.clock), TYPE_WORD, solver_clock_names, .fallback = "cpu", .column = "clock",
     .help = "What a solver call costs: CPU time, or counted work, the same on every rerun"},
    {"limit", AT(run.limit), TYPE_TIME, .fallback = "60s", .neutral = "60s", .column = "limit_s",
     .value = "TIME",
     .help = "Virtual time, such as 250ms or 1h, for a run, each negotiation of a day, or each call "
             "of a live day",
     .label = "Time limit"},
    {"latency", AT(run.latency), TYPE_TIME, .fallback = "0", .column = "latency_s",
     .idle = WITHOUT_MESSAGES, .value = "TIME", .help = "How long each message takes",
     .label = "Latency of a message"},
    {"ca-speed", AT(run.ca_speed), TYPE_REAL, .least = 1e-6, .most = 1e6, .fallback = "1",
     .neutral = "1", .column = "ca_speed", .bears_on = has_authority,
     .value = "X", .help = "How many times faster the central authority computes",
     .label = "Speed of the central authority"},
    {"agent-speed", AT(run.agent_speed), TYPE_REAL, .least = 1e-6, .most = 1e6, .fallback = "1",
     .neutral = "1", .column = "agent_speed",
     .value = "X", .help = "How many times faster each salesman computes",
     .label = "Speed of the salesmen's computers"},
    {"memory", AT(run.memory), TYPE_WORD, memory_words, .fallback = "reset", .column = "memory",
     .bears_on = remembers_offers, .help = "Whether an exchange clears the memory of offers"},
    {"bids", AT(run.bids), TYPE_INTEGER, bids_words, .least = 2, .most = MAX_PLANNED_SALESMEN,
     .fallback = "own", .column = "bids", .bears_on = prices_bundles,
     .value = "K",
     .help = "The bundles that auction_b and cnp_b price; K is every set of up to K cities"},
    {"travel-speed", AT(run.travel_speed), TYPE_REAL, .least = 1e-6, .most = 1e12,
     .column = "travel_speed", .needs_day = true, .idle = WITH_FLEETS_SPEEDS,
     .value = "V",
     .help = "In a day: units of distance an hour, or with a unit, as in 15km/h (default: 30 km/h "
             "if the file gives the unit, travel times as they are, else 3600)",
     .label = "Travel speed (distance an hour)"},
    {"service", AT(run.service), TYPE_TIME, .fallback = "0", .column = "service_s",
     .needs_day = true, .value = "TIME", .help = "In a day: the stay at each order",
     .label = "Service time"},
    {"loading", AT(run.loading), TYPE_TIME, .fallback = "0", .column = "loading_s", LIVE,
     .idle = WITHOUT_PICKUPS, .value = "TIME", .help = "In a live day: the least stay at a pickup",
     .label = "Loading time"},
    {"capacity", AT(run.capacity), TYPE_INTEGER, no_limit, .least = 1, .most = MAX_CITIES,
     .fallback = "none", .column = "capacity", LIVE,
     .idle = WITH_FLEETS_CAPACITIES | WITHOUT_PICKUPS,
     .value = "K", .help = "In a live day: the most orders on one trip, or the most of their sizes",
     .label = "Capacity (orders a trip)"},
    {"patience", AT(run.patience), TYPE_TIME, .least = 1, .fallback = "24h", .neutral = "24h",
     .column = "patience_s", LIVE,
     .value = "TIME", .help = "In a live day: an order that waits longer is missed",
     .label = "Patience"},
    {"late-cost", AT(run.late_cost), TYPE_TIME, .fallback = "30m", .neutral = "30m",
     .column = "late_cost_s", LIVE_4, .idle = WITHOUT_PROMISES,
     .value = "TIME", .help = "What a broken promise adds to an order's wait",
     .label = "Cost of a broken promise"},
    {"leg-rounding", AT(run.leg_rounding), TYPE_TIME, .fallback = "0", .column = "leg_rounding_s",
     LIVE, .value = "TIME",
     .help = "In a live day: each leg's time is rounded up to a multiple of this",
     .label = "Rounding of a leg's time"},
    {"driving-weight", AT(run.driving_weight), TYPE_REAL, .most = 1e6, .fallback = "0.25",
     .neutral = "0.25", .column = "driving_weight", LIVE,
     .value = "X", .help = "In a live day: what time on the road costs, beside an order's wait",
     .label = "Weight of driving against waiting"},
    {"idle", AT(run.idle), TYPE_WORD, idle_words, .fallback = "move", .column = "idle", LIVE,
     .idle = WITHOUT_PICKUPS,
     .help = "In a live day: whether an idle salesman drives to a pickup"},
    {"loss", AT(run.loss), TYPE_REAL, .most = 1, .fallback = "0", .column = "loss", FAULT,
     .value = "P", .help = "The share of the time, from 0 to 1, for which a link loses its messages",
     .label = "Share of messages lost"},
    {"offline", AT(run.offline), TYPE_REAL, .most = 1, .fallback = "0", .column = "offline", FAULT,
     .value = "P", .help = "The share of the time for which each salesman is offline",
     .label = "Share of the time that a salesman is offline"},
    {"ca-offline", AT(run.ca_offline), TYPE_REAL, .most = 1, .fallback = "0",
     .column = "ca_offline", .since = 3, .bears_on = has_live_authority,
     .value = "P", .help = "The share of the time for which the central authority is offline",
     .label = "Share of the time that the central authority is offline"},
    {"spell", AT(run.spell), TYPE_TIME, .least = MILLISECOND, .fallback = "5m", .neutral = "5m",
     .column = "spell_s", LIVE, .idle = WITHOUT_SPELLS,
     .value = "TIME", .help = "The mean length of a spell offline",
     .label = "Mean spell offline"},
    {"range", AT(run.range), TYPE_REAL, no_limit, .least = 1e-6, .most = 1e15, .fallback = "none",
     .column = "range", FAULT, .value = "D", .help = "How far a message carries, in a straight line",
     .label = "Range of a message"},
    {"mtbf", AT(run.mtbf), TYPE_TIME, no_limit, .least = 1, .fallback = "none", .column = "mtbf_s",
     FAULT, .value = "TIME", .help = "The mean time until a salesman breaks down",
     .label = "Mean time to a breakdown"},
    {"heartbeat", AT(run.heartbeat), TYPE_TIME, .least = MILLISECOND, .fallback = "30s",
     .neutral = "30s", .column = "heartbeat_s", LIVE, .idle = WITHOUT_FAULTS,
     .value = "TIME", .help = "With a fault: how often agents speak without news",
     .label = "Heartbeat"},
    {"announce", AT(run.announce), TYPE_WORD, announce_words, .fallback = "radio",
     .column = "announce", LIVE_4, .idle = WITHOUT_LOSS_OR_RANGE,
     .help = "With everywhere, all hear each order whatever the range and the loss"},
    {"burst", AT(run.burst), TYPE_TIME, .least = MILLISECOND, .fallback = "1s", .neutral = "1s",
     .column = "burst_s", LIVE_4, .idle = WITHOUT_LOSS,
     .value = "TIME", .help = "With --loss: for how long at a time a link is up or down",
     .label = "Length of a burst of loss"},
    {"traffic", AT(run.traffic), TYPE_REAL, .most = 3, .fallback = "0", .column = "traffic",
     .since = 4, .bears_on = is_live,
     .value = "S", .help = "In a live day: each leg's time is multiplied by a random factor with the "
                           "mean 1, whose logarithm has the standard deviation S",
     .label = "Spread of a leg's time"},
    {"period", AT(run.period), TYPE_TIME, .fallback = "0", .column = "period_s", LIVE_4,
     .idle = WITHOUT_PERIODS,
     .value = "TIME", .help = "A dispatcher decides only at multiples of this; with 0, batch takes 30s",
     .label = "Period of the dispatcher"},
    {"stagger", AT(run.stagger), TYPE_REAL, .most = 1e3, .fallback = "0.5", .neutral = "0",
     .column = "stagger", LIVE_4, .idle = WITHOUT_APP,
     .value = "X", .help = "grab shows a salesman an order later by X times his way to it",
     .label = "Stagger of the app"},
    {"param", AT(run.params), TYPE_PARAMS, .column = "params", .since = 4, .bears_on = is_program,
     .value = "NAME=VALUE", .help = "A parameter of your own programs; may be repeated"},
    {"pooling", AT(run.pooling), TYPE_WORD, pooling_words, .fallback = "off", .column = "pooling",
     LIVE_4, .idle = WITHOUT_PICKUPS,
     .help = "With on, a salesman may carry orders from several pickups at once"},
    {"wage", AT(run.wage), TYPE_REAL, no_limit, .least = 1e-6, .most = 1e12, .fallback = "none",
     .column = "wage", .since = 4, .bears_on = is_live,
     .value = "W", .help = "In a live day: what an hour of work costs a salesman, on average; the "
                           "score then includes their pay",
     .label = "Mean wage"},
    {"wage-spread", AT(run.wage_spread), TYPE_REAL, .most = 3, .fallback = "0.3", .neutral = "0.3",
     .column = "wage_spread", LIVE_4, .idle = WITHOUT_WAGE,
     .value = "S", .help = "With --wage: the standard deviation of a wage's logarithm",
     .label = "Spread of the wages"},
    {"dislike", AT(run.dislike), TYPE_REAL, .most = 1e12, .fallback = "0", .column = "dislike",
     LIVE_4, .idle = WITHOUT_WAGE,
     .value = "D", .help = "With --wage: a salesman's mean dislike of an order, in money",
     .label = "Mean dislike of an order"},
    {"answer", AT(run.answer), TYPE_TIME, .fallback = "20s", .neutral = "20s", .column = "answer_s",
     .since = 4, .bears_on = is_live_and_selfish, .needs_day = true, .idle = WITHOUT_WAGE,
     .value = "TIME", .help = "With --wage: how long a selfish salesman takes to answer or to claim",
     .label = "Time to answer"},
    {"log", AT(run.log), TYPE_WORD, log_words, .fallback = "full", .single = true, .column = "log",
     .role = ROLE_NONE, .help = "With summary, no events and solves are stored"},
    {"mech", AT(run.mechanism), TYPE_MECHANISM, .column = "mechanism", .role = ROLE_COMPETITOR,
     .value = "LIST",
     .help = "Mechanisms ('sim --help' lists them), paths of your own such as ./mine.py, or the "
             "groups benevolent (default), selfish (default with --wage), all (planners) and live"},
};
/* clang-format on */

const int setting_count = COUNT_OF(setting_table);
_Static_assert(COUNT_OF(setting_table) <= MOST_SETTINGS, "room for every setting");

const Setting *setting_find(const char *name) {
    FOR_EACH_SETTING(setting) {
        if (strcasecmp(name, setting->name) == 0 ||
            (setting->column != NULL && strcasecmp(name, setting->column) == 0)) {
            return setting;
        }
    }
    return NULL;
}

bool setting_chooses_instance(const Setting *setting) {
    return setting->member < offsetof(Setup, run);
}

bool setting_identifies(const Setting *setting) {
    return !setting_chooses_instance(setting) && setting->role != ROLE_NONE;
}

/* A planner's centre or a live day's: each of the two has a central authority. */
bool setting_pairs(const Setting *setting) {
    const Mechanism live_centre = {.is_live = true, .authority = &(const Chart){0}};
    return setting_identifies(setting) && setting->role != ROLE_COMPETITOR &&
           (setting_bears_on(setting, mechanism_find(REFERENCE_MECHANISM)) ||
            setting_bears_on(setting, &live_centre));
}

/* A user's program can read them all. */
bool setting_bears_on(const Setting *setting, const Mechanism *mechanism) {
    return setting->bears_on == NULL || mechanism == NULL || mechanism->program != NULL ||
           setting->bears_on(mechanism);
}

const char *setting_why_idle(const Setting *setting, const Setup *setup, const Instance *instance,
                             const Mechanism *mechanism) {
    const Settings *run = &setup->run;
    const InstanceChoice *choice = &setup->instance;
    bool has_day = instance->day.kind != DAY_NONE;
    bool has_speeds = instance->shifts != NULL;
    bool has_capacities = instance->shifts != NULL;
    for (int s = 0; instance->shifts != NULL && s < instance->m; s++) {
        has_speeds = has_speeds && instance->shifts[s].speed > 0;
        has_capacities = has_capacities && instance->shifts[s].capacity > 0;
    }
    bool is_silent = mechanism->authority == NULL && mechanism->salesman->signals[0] == NULL;
    unsigned idle = setting->idle;
    const char *roads = setup->reading.roads;
    const struct {
        bool holds;
        const char *words;
    } causes[] = {
        {(idle & WITHOUT_CITIES) && setup->cities == NULL, "without --cities"},
        {(idle & WITHOUT_FILES) && setup->cities == NULL && setup->reading.fleet == NULL &&
             (roads == NULL || setting->type != TYPE_TEXT || roads_path_is_osm(roads)),
         "without --cities"},
        {(idle & WITHOUT_OSM) && (roads == NULL || !roads_path_is_osm(roads)),
         "without --roads from OpenStreetMap"},
        {setting->words == generator_names && roads != NULL,
         "with --roads, among whose nodes the cities are drawn"},
        {(idle & OFF_THE_PLANE) && choice->distance_rule == DISTANCE_TSPLIB &&
             instance->metric != METRIC_EUC_2D,
         "here, since it rounds only straight lines on the plane"},
        {(idle & WITH_FLEETS_STARTS) && choice->starts != instance->starts,
         "with a fleet, whose salesmen start at their own places"},
        {((idle & WITH_FLEETS_SPEEDS) && has_speeds) ||
             ((idle & WITH_FLEETS_CAPACITIES) && has_capacities),
         "here, since each salesman of the fleet has his own"},
        {(idle & WITHOUT_PICKUPS) && has_day && instance->pickups == PICKUPS_NONE,
         "without --pickups, since each order is then a trip of its own"},
        {setting->needs_day && !has_day, "without --day"},
        {setting->type == TYPE_PARAMS && !is_program(mechanism), "without a mechanism of your own"},
        {(idle & WITHOUT_WAGE) && run->wage == 0, "without --wage"},
        {!setting_bears_on(setting, mechanism) || ((idle & WITHOUT_MESSAGES) && is_silent) ||
             ((idle & WITHOUT_PERIODS) && !mechanism->keeps_periods) ||
             ((idle & WITHOUT_APP) &&
              (!(mechanism->models & MODEL_BIT(MODEL_PICK)) || mechanism->selfish)),
         "on the mechanisms that are run"},
        {(idle & WITHOUT_PROMISES) && !(instance_terms(instance) & HAS_PROMISES),
         "without promises"},
        {(idle & WITHOUT_FAULTS) && !settings_have_faults(run), "without a fault"},
        {(idle & WITHOUT_SPELLS) && run->offline == 0 && run->ca_offline == 0,
         "without --offline or --ca-offline"},
        {(idle & WITHOUT_LOSS) && run->loss == 0, "without --loss"},
        {(idle & WITHOUT_LOSS_OR_RANGE) && run->loss == 0 && run->range == 0,
         "without --loss or --range"},
        {(idle & FOR_LEAST_TOTAL) && is_planner(mechanism) && run->objective == OBJECTIVE_TOTAL,
         "under --objective total, where a search goes on until its proof or the limit"},
    };
    for (int i = 0; i < COUNT_OF(causes); i++) {
        if (causes[i].holds) {
            return causes[i].words;
        }
    }
    return NULL;
}

bool setting_is_limit(const Setting *setting) {
    return setting->words == no_limit;
}

bool setting_is_live(const Setting *setting) {
    return setting->bears_on == is_live || setting->bears_on == has_live_authority ||
           setting->bears_on == is_live_and_selfish || setting->words == pickups_words;
}

bool setting_applies(const Setting *setting, const Setup *setup) {
    const Mechanism *mechanism = mechanism_find(setup->run.mechanism);
    bool planned =
        setup->instance.day.kind == DAY_NONE || (mechanism != NULL && !is_live(mechanism));
    return setting->column != NULL &&
           (setting->type != TYPE_PARAMS || setup->run.params[0] != '\0') &&
           !(setting->type == TYPE_TEXT && setting->since > 0 &&
             setting_is_default(setting, setup)) &&
           !((setting->idle & WITHOUT_WAGE) && setup->run.wage == 0 &&
             setting_is_default(setting, setup)) &&
           (!setting->needs_day || setup->instance.day.kind != DAY_NONE) &&
           !(setting_is_live(setting) && planned && setting_is_default(setting, setup));
}

/* `text` is one of the row's own, or NULL for zero. */
static void set_value(const Setting *setting, const char *text, Setup *setup) {
    Error error;
    bool sound = text == NULL || setting_parse(setting, text, setup, &error);
    assert(sound);
    (void)sound;
}

bool setting_is_default(const Setting *setting, const Setup *setup) {
    Setup usual = {0};
    set_value(setting, setting->fallback, &usual);
    return setting_compare(setting, setup, &usual) == 0;
}

Setup setup_default(void) {
    Setup setup = {0};
    FOR_EACH_SETTING(setting) {
        set_value(setting, setting->fallback, &setup);
    }
    return setup;
}

Setup setup_neutral(void) {
    Setup setup = {0};
    FOR_EACH_SETTING(setting) {
        set_value(setting, setting->neutral, &setup);
    }
    return setup;
}

static const char *or_none(const char *text) {
    return text != NULL ? text : NO_TEXT;
}

Setup setup_of(const Instance *instance, const Settings *settings) {
    const InstanceChoice choice = {.n = instance->n,
                                   .m = instance->m,
                                   .number = instance->number,
                                   .depot = instance->cities[DEPOT].name,
                                   .distance_rule = instance->distance_rule,
                                   .starts = instance->starts,
                                   .ends = instance->ends,
                                   .day = instance->day,
                                   .pickups = instance->pickups,
                                   .preparation = instance->preparation,
                                   .promise = instance->promise};
    const ReadOptions reading = {.select = or_none(instance->select),
                                 .hours = or_none(instance->hours),
                                 .each = or_none(instance->each)};
    return (Setup){instance->source, reading, choice, *settings};
}

void setup_resolve(Setup *setup, const Instance *instance) {
    if (setup->run.travel_speed == 0) {
        setup->run.travel_speed = instance_usual_speed(instance);
    }
    FOR_EACH_SETTING(setting) {
        if (setting->needs_day && instance->day.kind == DAY_NONE) {
            setting_copy(setting, &(Setup){0}, setup);
            set_value(setting, setting->neutral, setup);
        }
    }
}
