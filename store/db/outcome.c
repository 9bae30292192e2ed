#include <string.h>

#include "sim/base/alloc.h"
#include "sim/base/hash.h"
#include "store/db/parts.h"

/* Checksums take each list's cells, and the lists, in the order given here. */
static const Cell agent_cells[] = {
    {"solves", MEMBER(AgentTotals, solves), .type = CELL_COUNT},
    {"messages", MEMBER(AgentTotals, messages), .type = CELL_COUNT},
    {"solver_time_ns", MEMBER(AgentTotals, solver_time), .type = CELL_SUM},
    {"busy_ns", MEMBER(AgentTotals, busy), CELL_TIME, .checksum_since = 3},
    {"his_wage", MEMBER(AgentTotals, wage), CELL_REAL, .checksum_since = 4},
    {"his_pay", MEMBER(AgentTotals, pay), CELL_REAL, .checksum_since = 4},
    {"his_cost", MEMBER(AgentTotals, cost), CELL_REAL, .checksum_since = 4},
    {"offers", MEMBER(AgentTotals, offers), CELL_COUNT, .checksum_since = 4},
    {"refusals", MEMBER(AgentTotals, refusals), CELL_COUNT, .checksum_since = 4},
    {0},
};
static const Cell progress_cells[] = {
    {"time_ns", MEMBER(ProgressPoint, time), .type = CELL_TIME},
    {"total_length", MEMBER(ProgressPoint, total), .type = CELL_LENGTH},
    {"longest_route", MEMBER(ProgressPoint, longest), CELL_LENGTH, .optional = true},
    {0},
};
static const Cell visit_cells[] = {
    {"city", MEMBER(Visit, city), .type = CELL_CITY},
    {"salesman", MEMBER(Visit, salesman), CELL_SALESMAN, NULL_FOR(NOT_YET)},
    {"left_ns", MEMBER(Visit, left), CELL_TIME, NULL_FOR(NOT_YET)},
    {"reached_ns", MEMBER(Visit, reached), CELL_TIME, NULL_FOR(NOT_YET)},
    {"taken_ns", MEMBER(Visit, taken), CELL_TIME, .checksum_since = 3, NULL_FOR(NOT_YET)},
    {"is_missed", MEMBER(Visit, missed), CELL_FLAG, .checksum_since = 3},
    {"has_price", MEMBER(Visit, has_price), CELL_FLAG, .checksum_since = 4},
    {"price", MEMBER(Visit, price), CELL_REAL, .checksum_since = 4},
    {"offers", MEMBER(Visit, offers), CELL_COUNT, .checksum_since = 4},
    {0},
};
static const Cell negotiation_cells[] = {
    {"start_ns", MEMBER(Negotiation, start), .type = CELL_TIME},
    {"end_ns", MEMBER(Negotiation, end), .type = CELL_TIME},
    {"orders", MEMBER(Negotiation, orders), .type = CELL_COUNT},
    {"status", MEMBER(Negotiation, status), CELL_WORD, .words = run_status_names},
    {0},
};
static const Cell leg_cells[] = {
    {"salesman", MEMBER(Leg, salesman), .type = CELL_SALESMAN},
    {"from_city", MEMBER(Leg, from), .type = CELL_SITE},
    {"to_city", MEMBER(Leg, to), .type = CELL_SITE},
    {"carried", MEMBER(Leg, carried), .type = CELL_COUNT},
    {"left_ns", MEMBER(Leg, left), .type = CELL_TIME},
    {"reached_ns", MEMBER(Leg, reached), CELL_TIME, NULL_FOR(NOT_YET)},
    {"distance", MEMBER(Leg, distance), .type = CELL_LENGTH},
    {0},
};
static const Cell outage_cells[] = {
    {"agent", MEMBER(Outage, agent), .type = CELL_AGENT},
    {"is_breakdown", MEMBER(Outage, is_breakdown), .type = CELL_FLAG},
    {"start_ns", MEMBER(Outage, start), .type = CELL_TIME},
    {"end_ns", MEMBER(Outage, end), CELL_TIME, NULL_FOR(NOT_YET)},
    {0},
};
static const Cell reading_cells[] = {
    {"agent", MEMBER(Reading, agent), .type = CELL_AGENT},
    {"time_ns", MEMBER(Reading, time), .type = CELL_TIME},
    {"name", MEMBER(Reading, name), .type = CELL_CHARS},
    {"value", MEMBER(Reading, value), .type = CELL_REAL},
    {0},
};

static const ArrayTable agents = {"agent_total",       "run_id",   "agent", CENTRAL_AUTHORITY,
                                  sizeof(AgentTotals), agent_cells};

/* What every list of a RunRecord looks like. */
typedef LIST_OF(void) AnyList;

typedef struct {
    size_t member;
    ArrayTable table;
} ListPart;

#define AT(member) offsetof(RunRecord, member)

static const ListPart lists[] = {
    {AT(progress), {"progress_point", "run_id", "step", 0, sizeof(ProgressPoint), progress_cells}},
    {AT(visits), {"visit", "run_id", NULL, 0, sizeof(Visit), visit_cells}},
    {AT(negotiations),
     {"negotiation", "run_id", "negotiation", 0, sizeof(Negotiation), negotiation_cells}},
    {AT(legs), {"leg", "run_id", "leg", 0, sizeof(Leg), leg_cells}},
    {AT(outages), {"outage", "run_id", "outage", 0, sizeof(Outage), outage_cells}},
    {AT(readings), {"reading", "run_id", "reading", 0, sizeof(Reading), reading_cells}},
};

/* Its Buffers. */
static const struct {
    size_t member;
    const char *name;
} attachments[] = {
    {AT(declaration), "declaration"}, {AT(asides), "asides"}, {AT(replies), "replies"}};

static AnyList list_of(const RunRecord *record, const ListPart *part) {
    AnyList list;
    memcpy(&list, (const char *)record + part->member, sizeof list);
    return list;
}

static Buffer *attachment_of(const RunRecord *record, int which) {
    return (Buffer *)((const char *)record + attachments[which].member);
}

static int agent_count(const RunRecord *record) {
    return record->agents != NULL ? record->plan.m + 1 : 0;
}

static void store_plan(Database *database, RunId id, const Plan *plan) {
    Statement insert = sql_statement(database, "INSERT INTO stop VALUES (?, ?, ?, ?)");
    for (int salesman = 0; salesman < plan->m; salesman++) {
        for (int position = 0; position < plan->routes[salesman].count; position++) {
            sql_bind_int(&insert, id);
            sql_bind_int(&insert, salesman);
            sql_bind_int(&insert, position);
            sql_bind_int(&insert, plan->routes[salesman].items[position]);
            sql_run(&insert);
        }
    }
}

void outcome_store(Database *database, RunId id, const RunRecord *record) {
    store_plan(database, id, &record->plan);
    array_store(database, &agents, id, record->agents, agent_count(record));
    for (const ListPart *part = lists; part < lists + COUNT_OF(lists); part++) {
        const AnyList list = list_of(record, part);
        array_store(database, &part->table, id, list.items, list.count);
    }
    Statement insert = sql_statement(database, "INSERT INTO attachment VALUES (?, ?, ?)");
    for (int i = 0; i < COUNT_OF(attachments); i++) {
        if (attachment_of(record, i)->length > 0) {
            sql_bind_int(&insert, id);
            sql_bind_text(&insert, attachments[i].name);
            sql_bind_blob(&insert, attachment_of(record, i));
            sql_run(&insert);
        }
    }
}

static void require(Database *database, bool sound, RunId id, const char *table) {
    if (!sound) {
        sql_refuse(database, ERROR_SYSTEM,
                   "run %lld is damaged: a row of the table '%s' is missing or out of range",
                   (long long)id, table);
    }
}

static void load_plan(Database *database, RunId id, int n, Plan *plan) {
    Statement rows = sql_statement_for(
        database, "SELECT salesman, position, city FROM stop WHERE run_id = ? ORDER BY 1, 2", id);
    while (sql_next(&rows)) {
        int salesman = sql_int(&rows);
        int position = sql_int(&rows);
        int city = sql_int(&rows);
        bool sound = salesman >= 0 && salesman < plan->m && city >= 0 && city < n &&
                     position == plan->routes[salesman].count;
        require(database, sound, id, "stop");
        if (sound) {
            ints_push(&plan->routes[salesman], city);
        }
    }
}

static void load_list(Database *database, RunId id, const ListPart *part, const Instance *instance,
                      RunRecord *record) {
    const ArrayTable *table = &part->table;
    int count = array_count(database, table, id);
    if (count > 0) {
        const AnyList list = {alloc_zeroed((size_t)count, table->item_size), count, count};
        memcpy((char *)record + part->member, &list, sizeof list);
        require(database, array_load(database, table, id, instance, list.items, count), id,
                table->name);
    }
}

void outcome_load_progress(Database *database, RunId id, RunRecord *record) {
    load_list(database, id, &lists[0], NULL, record);
}

static void load_attachments(Database *database, RunId id, RunRecord *record) {
    for (int i = 0; i < COUNT_OF(attachments); i++) {
        Statement row = sql_statement_for(
            database, "SELECT content FROM attachment WHERE run_id = ? AND name = ?", id);
        sql_bind_text(&row, attachments[i].name);
        if (sql_next(&row)) {
            size_t length = 0;
            const unsigned char *bytes = sql_blob(&row, &length);
            buffer_append(attachment_of(record, i), bytes != NULL ? (const char *)bytes : "",
                          length);
        }
    }
}

void outcome_load(Database *database, RunId id, const Instance *instance, RunRecord *record) {
    load_plan(database, id, instance->n, &record->plan);
    record->agents = record->plan.m > 0 ? NEW_ARRAY(AgentTotals, record->plan.m + 1) : NULL;
    require(database,
            array_load(database, &agents, id, instance, record->agents, agent_count(record)), id,
            agents.name);
    for (const ListPart *part = lists; part < lists + COUNT_OF(lists); part++) {
        load_list(database, id, part, instance, record);
    }
    for (int i = 0; i < record->visits.count; i++) {
        const Visit *visit = &record->visits.items[i];
        require(database,
                visit->city != DEPOT && (visit->left == NOT_YET || visit->salesman != NOT_YET) &&
                    (visit->reached == NOT_YET || visit->left != NOT_YET),
                id, "visit");
    }
    load_attachments(database, id, record);
}

uint64_t outcome_hash(uint64_t hash, const RunRecord *record, int format) {
    for (int s = 0; s < record->plan.m; s++) {
        const Ints *route = &record->plan.routes[s];
        hash = hash_int(hash, route->count);
        for (int i = 0; i < route->count; i++) {
            hash = hash_int(hash, route->items[i]);
        }
    }
    hash = array_hash(hash, &agents, record->agents, agent_count(record), format);
    for (const ListPart *part = lists; part < lists + COUNT_OF(lists); part++) {
        const AnyList list = list_of(record, part);
        hash = array_hash(hash, &part->table, list.items, list.count, format);
    }
    for (int i = 0; i < COUNT_OF(attachments); i++) {
        const Buffer *content = attachment_of(record, i);
        if (content->length > 0) {
            hash =
                hash_bytes(hash_text(hash, attachments[i].name), content->bytes, content->length);
        }
    }
    return hash;
}
