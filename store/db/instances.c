#include <math.h>
#include <stdio.h>
#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/hash.h"
#include "sim/base/text.h"
#include "store/db/packing.h"
#include "store/db/parts.h"

static const Cell outline_cells[] = {
    {"unit", MEMBER(Instance, unit), .type = CELL_CHARS},
    {"metric", MEMBER(Instance, metric), CELL_WORD, .words = metric_names},
    {"has_positions", MEMBER(Instance, has_positions), .type = CELL_FLAG},
    {"symmetric", MEMBER(Instance, symmetric), .type = CELL_FLAG},
    {"in_degrees", MEMBER(Instance, in_degrees), .type = CELL_FLAG},
    {"time_of_day_ns", MEMBER(Instance, time_of_day), CELL_TIME, NULL_FOR(NO_TIME_OF_DAY)},
    {"each_value", MEMBER(Instance, each_value), CELL_STRING, .optional = true},
    {0},
};
static const Cell city_cells[] = {
    {"name", MEMBER(City, name), .type = CELL_STRING},
    {"x", MEMBER(City, x), .type = CELL_REAL},
    {"y", MEMBER(City, y), .type = CELL_REAL},
    {"z", MEMBER(City, z), .type = CELL_REAL},
    {"first_owner", MEMBER(City, first_owner), CELL_SALESMAN, NULL_FOR(-1)},
    {"placed_ns", MEMBER(City, placed), .type = CELL_TIME},
    {"is_pickup", MEMBER(City, is_pickup), .type = CELL_FLAG},
    {"pickup", MEMBER(City, pickup), CELL_CITY, NULL_FOR(NO_PICKUP)},
    {"ready_ns", MEMBER(City, ready), .type = CELL_TIME},
    {"own_service_ns", MEMBER(City, service), CELL_TIME, NULL_FOR(COMMON_SERVICE)},
    {"promised_ns", MEMBER(City, promised), CELL_TIME, .checksum_since = 4, NULL_FOR(NEVER)},
    {"deadline_ns", MEMBER(City, deadline), CELL_TIME, .checksum_since = 4, NULL_FOR(NEVER)},
    {"size", MEMBER(City, size), CELL_COUNT, .checksum_since = 4},
    {"extra", MEMBER(City, extra), CELL_STRING, .checksum_since = 4, .optional = true},
    {"node", MEMBER(City, node), CELL_COUNT, .checksum_since = 4},
    {0},
};
static const Cell shift_cells[] = {
    {"on_ns", MEMBER(Shift, on), .type = CELL_TIME},
    {"off_ns", MEMBER(Shift, off), CELL_TIME, NULL_FOR(NEVER)},
    {"own_speed", MEMBER(Shift, speed), .type = CELL_LENGTH},
    {"own_capacity", MEMBER(Shift, capacity), CELL_COUNT, NULL_FOR(0)},
    {"own_wage", MEMBER(Shift, wage), CELL_LENGTH, .checksum_since = 4},
    {0},
};
static const ArrayTable cities = {"city", "instance_id", "city", 0, sizeof(City), city_cells};
static const ArrayTable shifts = {"shift", "instance_id", "salesman",
                                  0,       sizeof(Shift), shift_cells};

static int shift_count(const Instance *instance) {
    return instance->shifts != NULL ? instance->m : 0;
}

/* What format 3 brought enters only where it is present. */
static uint64_t hash_live_day(uint64_t hash, const Instance *instance) {
    for (const City *city = instance->cities; city < instance->cities + instance->n; city++) {
        if (city->is_pickup || city->pickup != NO_PICKUP || city->ready != 0 ||
            city->service != COMMON_SERVICE) {
            hash = cells_hash(hash, city_cells, city, 3);
        }
    }
    if (instance->pickups != PICKUPS_NONE || instance->in_degrees) {
        hash = hash_int(hash_int(hash, instance->pickups), instance->in_degrees);
    }
    return array_hash(hash, &shifts, instance->shifts, shift_count(instance), 3);
}

/* Likewise for format 4. */
static uint64_t hash_log(uint64_t hash, const Instance *instance) {
    const Setup setup = setup_of(instance, &(Settings){0});
    FOR_EACH_SETTING(setting) {
        if (columns_chosen(setting) && setting->since == 4 &&
            !setting_is_default(setting, &setup)) {
            hash = field_hash(hash_text(hash, setting->name), setting_stored(setting, &setup));
        }
    }
    hash = instance->time_of_day != NO_TIME_OF_DAY ? hash_int(hash, instance->time_of_day) : hash;
    uint64_t extras = instance_hash_extras(instance);
    return extras != 0 ? hash_int(hash, (int64_t)extras) : hash;
}

uint64_t instances_identity(const Instance *instance, uint64_t content) {
    uint64_t hash = hash_int(hash_text(content, instance->source), instance->number);
    hash = hash_text(hash, distance_rule_names[instance->distance_rule]);
    hash = hash_int(hash_int(hash, instance->has_positions), instance->symmetric);
    for (int c = 0; c < instance->n; c++) {
        const City *city = &instance->cities[c];
        hash = hash_double(hash_double(hash_double(hash, city->x), city->y), city->z);
        hash = hash_text(hash, city->name);
    }
    for (int s = 0; s < instance->m; s++) {
        const char *name = instance->salesman_names[s];
        hash = hash_text(hash, name != NULL ? name : "");
    }
    /* What format 1 lacked enters only where its absence would not tell it. */
    if (instance->unit[0] != '\0' && instance->metric != METRIC_GREAT_CIRCLE) {
        hash = hash_text(hash, instance->unit);
    }
    if (instance->day.kind != DAY_NONE) {
        hash = hash_int(hash_int(hash, instance->day.kind == DAY_DRAWN), instance->day.span);
    }
    return hash_log(hash_live_day(hash, instance), instance);
}

static void store_salesmen(Database *database, int64_t id, const Instance *instance) {
    Statement insert = sql_statement(database, "INSERT INTO salesman VALUES (?, ?, ?)");
    for (int s = 0; s < instance->m; s++) {
        if (instance->salesman_names[s] != NULL) {
            sql_bind_int(&insert, id);
            sql_bind_int(&insert, s);
            sql_bind_text(&insert, instance->salesman_names[s]);
            sql_run(&insert);
        }
    }
}

static void store_matrix(Database *database, int64_t id, const Instance *instance) {
    Statement insert = sql_statement(database, "INSERT INTO matrix_row VALUES (?, ?, ?)");
    OWNED Buffer row = {0};
    for (int from = 0; from < instance->n && sql_ok(database); from++) {
        buffer_clear(&row);
        for (int to = 0; to < instance->n; to++) {
            pack_double(&row, instance_distance(instance, from, to));
        }
        sql_bind_int(&insert, id);
        sql_bind_int(&insert, from);
        sql_bind_blob(&insert, &row);
        sql_run(&insert);
    }
}

int64_t instances_store(Database *database, const Instance *instance, uint64_t content) {
    uint64_t identity = instances_identity(instance, content);
    Statement find = sql_statement(database, "SELECT instance_id FROM instance WHERE identity = ?");
    sql_bind_hash(&find, identity);
    if (sql_next(&find)) {
        return sql_int64(&find);
    }
    int64_t network = instance->roads != NULL ? networks_store(database, instance->roads) : 0;
    Statement insert =
        cells_statement(database, outline_cells,
                        "INSERT INTO instance (identity, extra_hash, network_id, {chosen}, @) "
                        "VALUES (?, ?, nullif(?, 0), {?.chosen}, #)");
    const Setup setup = setup_of(instance, &(Settings){0});
    sql_bind_hash(&insert, identity);
    sql_bind_hash(&insert, instance_hash_extras(instance));
    sql_bind_int(&insert, network);
    cells_bind_settings(&insert, columns_chosen, &setup);
    cells_bind(&insert, outline_cells, instance);
    sql_run(&insert);
    int64_t id = sqlite3_last_insert_rowid(database->handle);
    array_store(database, &cities, id, instance->cities, instance->n);
    array_store(database, &shifts, id, instance->shifts, shift_count(instance));
    store_salesmen(database, id, instance);
    if (instance->metric == METRIC_EXPLICIT) {
        store_matrix(database, id, instance);
    }
    return id;
}

static bool is_sound(const Instance *instance, int number) {
    const City *city = &instance->cities[number];
    return isfinite(city->x) && isfinite(city->y) && isfinite(city->z) &&
           city->node < (instance->roads != NULL ? instance->roads->nodes.count : 1) &&
           city->placed <= DURATION_MAX && city->size >= 1 && city->size <= MAX_ORDER_SIZE &&
           (city->first_owner < 0) == (number == DEPOT || city->is_pickup) &&
           (city->pickup == NO_PICKUP || city->pickup == DEPOT ||
            instance->cities[city->pickup].is_pickup);
}

static bool load_cities(Database *database, int64_t id, Instance *instance) {
    bool sound = array_load(database, &cities, id, instance, instance->cities, instance->n);
    for (int c = 0; sound && c < instance->n; c++) {
        sound = is_sound(instance, c);
    }
    if (!sound) {
        return false;
    }
    Plan endowment = plan_endowment(instance);
    for (int s = 0; s < endowment.m; s++) {
        sound = sound && (endowment.routes[s].count > 0 || instance_may_idle(instance));
    }
    plan_free(&endowment);
    instance_set_starts(instance, instance->starts);
    return sound;
}

static bool load_shifts(Database *database, int64_t id, Instance *instance) {
    if (array_count(database, &shifts, id) == 0) {
        return true;
    }
    instance->shifts = NEW_ARRAY(Shift, instance->m);
    return instance->starts == STARTS_OWN &&
           array_load(database, &shifts, id, instance, instance->shifts, instance->m);
}

static bool load_salesmen(Database *database, int64_t id, Instance *instance) {
    Statement rows = sql_statement_for(
        database, "SELECT salesman, name FROM salesman WHERE instance_id = ?", id);
    while (sql_next(&rows)) {
        int s = sql_int(&rows);
        const char *name = sql_text(&rows);
        if (s < 0 || s >= instance->m || !text_is_utf8(name)) {
            return false;
        }
        free(instance->salesman_names[s]);
        instance->salesman_names[s] = alloc_string(name);
    }
    return true;
}

static bool read_matrix_row(Statement *row, int from, Instance *instance) {
    if (from >= instance->n || sql_int(row) != from) {
        return false;
    }
    Unpacker bytes = {0};
    bytes.next = sql_blob(row, &bytes.left);
    double *distances = instance->matrix + (size_t)from * (size_t)instance->n;
    for (int to = 0; to < instance->n; to++) {
        distances[to] = unpack_double(&bytes);
        if (!isfinite(distances[to]) || distances[to] < 0) {
            return false;
        }
    }
    return !bytes.damaged && bytes.left == 0 && distances[from] == 0;
}

static bool load_matrix(Database *database, int64_t id, Instance *instance) {
    Statement rows = sql_statement_for(
        database, "SELECT city, distances FROM matrix_row WHERE instance_id = ? ORDER BY city", id);
    instance->matrix = NEW_ARRAY(double, (size_t)instance->n *(size_t)instance->n);
    int count = 0;
    while (sql_next(&rows)) {
        if (!read_matrix_row(&rows, count++, instance)) {
            return false;
        }
    }
    return count == instance->n;
}

static bool load_parts(Database *database, int64_t id, Instance *instance) {
    if (instance->metric == METRIC_ROADS &&
        (instance->roads = instance->own_roads = networks_load(database, id)) == NULL) {
        sql_refuse(database, ERROR_USER, "the database is corrupt: a run's roads are damaged");
        return false;
    }
    return load_cities(database, id, instance) && load_shifts(database, id, instance) &&
           load_salesmen(database, id, instance) &&
           (instance->metric != METRIC_EXPLICIT || load_matrix(database, id, instance));
}

Instance *instances_load(Database *database, int64_t id) {
    Statement row = cells_statement(database, outline_cells,
                                    "SELECT {chosen}, @ FROM instance WHERE instance_id = ?");
    sql_bind_int(&row, id);
    Setup setup = {.instance.depot = ""};
    const InstanceChoice *choice = &setup.instance;
    bool found = sql_next(&row);
    if (found) {
        cells_read_settings(&row, columns_chosen, &setup);
    }
    Instance *instance = NULL;
    if (found && sql_ok(database)) {
        instance = instance_new(setup.cities, choice->n, choice->m);
        instance->number = choice->number;
        instance->distance_rule = choice->distance_rule;
        instance->starts = choice->starts;
        instance->ends = choice->ends;
        instance->day = choice->day;
        instance->pickups = choice->pickups;
        instance->preparation = choice->preparation;
        instance->promise = choice->promise;
        instance_copy_reading(instance, &setup.reading);
    }
    if (instance == NULL || !cells_read(&row, outline_cells, NULL, instance) ||
        !text_is_utf8(instance->unit) || !load_parts(database, id, instance) ||
        strcmp(choice->depot, instance->cities[DEPOT].name) != 0 || !sql_ok(database)) {
        sql_refuse(database, ERROR_USER, "the database is corrupt: a run's cities are damaged");
        instance_free(instance);
        return NULL;
    }
    if (instance->metric == METRIC_GREAT_CIRCLE) { /* format 1 stored no unit */
        snprintf(instance->unit, sizeof instance->unit, "km");
    }
    return instance;
}
