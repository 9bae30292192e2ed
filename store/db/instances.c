#include <math.h>
#include <stdio.h>

#include "sim/base/alloc.h"
#include "sim/base/hash.h"
#include "sim/base/text.h"
#include "store/db/columns.h"
#include "store/db/packing.h"
#include "store/db/parts.h"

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
    return hash;
}

static void store_cities(Database *database, int64_t id, const Instance *instance) {
    Statement insert =
        sql_statement(database, "INSERT INTO city (instance_id, city, name, x, y, z, first_owner, "
                                "placed_ns) VALUES (?, ?, ?, ?, ?, ?, ?, ?)");
    for (int c = 0; c < instance->n; c++) {
        const City *city = &instance->cities[c];
        sql_bind_int(&insert, id);
        sql_bind_int(&insert, c);
        sql_bind_text(&insert, city->name);
        sql_bind_real(&insert, city->x);
        sql_bind_real(&insert, city->y);
        sql_bind_real(&insert, city->z);
        sql_bind_optional(&insert, city->first_owner, -1);
        sql_bind_int(&insert, city->placed);
        sql_run(&insert);
    }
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
    Buffer row = {0};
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
    buffer_free(&row);
}

int64_t instances_store(Database *database, const Instance *instance, uint64_t content) {
    uint64_t identity = instances_identity(instance, content);
    Statement find = sql_statement(database, "SELECT instance_id FROM instance WHERE identity = ?");
    sql_bind_hash(&find, identity);
    if (sql_next(&find)) {
        return sql_int64(&find);
    }
    Statement insert = sql_statement(
        database, "INSERT INTO instance (identity, {chosen}, unit, metric, has_positions, "
                  "symmetric) VALUES (?, {?.chosen}, ?, ?, ?, ?)");
    const Setup setup = setup_of(instance, &(Settings){0});
    sql_bind_hash(&insert, identity);
    columns_bind(&insert, columns_chosen, &setup);
    sql_bind_text(&insert, instance->unit);
    sql_bind_text(&insert, metric_names[instance->metric]);
    sql_bind_int(&insert, instance->has_positions);
    sql_bind_int(&insert, instance->symmetric);
    sql_run(&insert);
    int64_t id = sqlite3_last_insert_rowid(database->handle);
    store_cities(database, id, instance);
    store_salesmen(database, id, instance);
    if (instance->metric == METRIC_EXPLICIT) {
        store_matrix(database, id, instance);
    }
    return id;
}

static bool read_city(Statement *row, int number, Instance *instance) {
    if (number >= instance->n || sql_int(row) != number) {
        return false;
    }
    City *city = &instance->cities[number];
    free(city->name);
    city->name = alloc_string(sql_text(row));
    city->x = sql_real(row);
    city->y = sql_real(row);
    city->z = sql_real(row);
    city->first_owner = sql_optional(row, -1);
    city->placed = sql_int64(row);
    bool owned = city->first_owner >= 0 && city->first_owner < instance->m;
    return text_is_utf8(city->name) && isfinite(city->x) && isfinite(city->y) &&
           isfinite(city->z) && summary_is_span(city->placed) &&
           (number == DEPOT ? city->first_owner == -1 : owned);
}

static bool load_cities(Database *database, int64_t id, Instance *instance) {
    Statement rows = sql_statement_for(
        database,
        "SELECT city, name, x, y, z, first_owner, placed_ns FROM city WHERE instance_id = ? "
        "ORDER BY city",
        id);
    int count = 0;
    while (sql_next(&rows)) {
        if (!read_city(&rows, count++, instance)) {
            return false;
        }
    }
    Plan endowment = plan_endowment(instance);
    bool sound = count == instance->n;
    for (int s = 0; s < endowment.m; s++) {
        sound = sound && endowment.routes[s].count > 0;
    }
    plan_free(&endowment);
    instance_set_starts(instance, instance->starts);
    return sound;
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

static Instance *load_outline(Database *database, int64_t id) {
    Statement row = sql_statement_for(database,
                                      "SELECT {chosen}, unit, metric, has_positions, symmetric "
                                      "FROM instance WHERE instance_id = ?",
                                      id);
    if (!sql_next(&row)) {
        return NULL;
    }
    Setup setup = {0};
    columns_read(&row, columns_chosen, &setup);
    const InstanceChoice *choice = &setup.instance;
    if (!sql_ok(database) || choice->m >= choice->n) {
        return NULL;
    }
    Instance *instance = instance_new(setup.cities, choice->n, choice->m);
    instance->number = choice->number;
    instance->distance_rule = choice->distance_rule;
    instance->starts = choice->starts;
    instance->ends = choice->ends;
    instance->day = choice->day;
    sql_copy_text(&row, instance->unit, sizeof instance->unit);
    instance->metric = (Metric)sql_choice(&row, metric_names);
    instance->has_positions = sql_int(&row) != 0;
    instance->symmetric = sql_int(&row) != 0;
    if (instance->metric == METRIC_GREAT_CIRCLE) { /* format 1 stored no unit */
        snprintf(instance->unit, sizeof instance->unit, "km");
    }
    return instance;
}

Instance *instances_load(Database *database, int64_t id) {
    Instance *instance = load_outline(database, id);
    if (instance == NULL || !text_is_utf8(instance->unit) || !load_cities(database, id, instance) ||
        !load_salesmen(database, id, instance) ||
        (instance->metric == METRIC_EXPLICIT && !load_matrix(database, id, instance))) {
        sql_refuse(database, ERROR_USER, "the database is corrupt: a run's cities are damaged");
    }
    if (!sql_ok(database)) {
        instance_free(instance);
        return NULL;
    }
    return instance;
}
