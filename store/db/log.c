/* A run's events and solves.
 *
 * A log that someone has altered still loads, so that verifying can name the first event that
 * differs. Rows that could not have come from any run are replaced by ones that say so. */
#include <limits.h>
#include <math.h>
#include <signal.h>

#include "sim/base/alloc.h"
#include "sim/base/hash.h"
#include "store/db/packing.h"
#include "store/db/parts.h"

/* Files hold these numbers, and views.sql names them. */
_Static_assert(EVENT_START == 0 && EVENT_STEP == 1 && EVENT_SEND == 2 && EVENT_DEFER == 3 &&
                   EVENT_RECEIVE == 4 && EVENT_SOLVE == 5 && EVENT_SOLVED == 6 && EVENT_PLAN == 7 &&
                   EVENT_END == 8 && EVENT_PLACE == 9 && EVENT_LEAVE == 10 && EVENT_REACH == 11 &&
                   EVENT_OPEN == 12 && EVENT_CLOSE == 13 && EVENT_SWITCH == 24,
               "stored kinds of event");
_Static_assert(MODEL_ROUTE == 0 && MODEL_OFFER == 1 && MODEL_MTSP == 2 && MODEL_MTSP_S == 3 &&
                   MODEL_CLUSTER == 4 && MODEL_ALLOCATE == 5 && MODEL_ASSIGN == 6 &&
                   MODEL_INSERT == 7 && MODEL_SCHEDULE == 8,
               "stored models");
_Static_assert(ANSWER_OPTIMAL == 0 && ANSWER_LIMIT == 1 && ANSWER_INTERRUPTED == 2 &&
                   ANSWER_FAILED == 3 && ANSWER_SETTLED == 4,
               "stored statuses of a solve");

/* In the order of the table's columns, between `call` and `incumbents`. */
static const Cell solve_cells[] = {
    {"agent", MEMBER(Solve, agent), .type = CELL_AGENT},
    {"model", MEMBER(Solve, model), CELL_CODE, .words = model_names},
    {"size", MEMBER(Solve, size), .type = CELL_COUNT},
    {"start_ns", MEMBER(Solve, start), .type = CELL_TIME},
    {"end_ns", MEMBER(Solve, end), .type = CELL_TIME},
    {"status", MEMBER(Solve, status), CELL_CODE, .words = answer_status_names},
    {"objective", MEMBER(Solve, objective), .type = CELL_REAL},
    {"answer_status", MEMBER(Solve, answer.status), CELL_CODE, .words = answer_status_names},
    {"duration_ns", MEMBER(Solve, answer.duration), .type = CELL_TIME},
    {"cpu_ns", MEMBER(Solve, answer.cpu), .type = CELL_TIME},
    {"bound", MEMBER(Solve, answer.bound), .type = CELL_REAL},
    {"failure", MEMBER(Solve, answer.failure), CELL_STRING, .optional = true},
    {0},
};

/* Rows go in faster many to a statement. OR FAIL spares SQLite the means to undo half a statement:
 * a failure undoes the whole transaction anyway. */
enum { BATCH = 16, ROWS_BETWEEN_LOOKS = 1024 * BATCH };
#define FOUR(text) text ", " text ", " text ", " text
#define INSERTS(table, values)                                                                     \
    "INSERT INTO " table " VALUES " values,                                                        \
        "INSERT OR FAIL INTO " table " VALUES " FOUR(FOUR(values))

typedef struct {
    const char *insert_one; /* ?1 is the run */
    const char *insert_batch;
    /* `room` holds what the bindings point to, until the statement has run. */
    void (*bind)(Statement *insert, const RunRecord *record, int row, Buffer *room);
} LogTable;

static void bind_event(Statement *insert, const RunRecord *record, int seq, Buffer *room) {
    Event event = trace_event(&record->trace, seq);
    buffer_clear(room);
    buffer_add(room, event.detail);
    sql_bind_int(insert, seq);
    sql_bind_int(insert, event.time);
    sql_bind_int(insert, event.kind);
    sql_bind_optional(insert, event.agent, NOBODY);
    sql_bind_optional(insert, event.peer, NOBODY);
    sql_bind_optional(insert, event.cause, NO_CAUSE);
    sql_bind_text(insert, event.state);
    sql_bind_text(insert, buffer_text(room));
}

static void pack_incumbents(Buffer *bytes, const Answer *answer) {
    buffer_clear(bytes);
    for (int i = 0; i < answer->incumbents.count; i++) {
        const Incumbent *incumbent = &answer->incumbents.items[i];
        pack_int(bytes, incumbent->found_at);
        pack_double(bytes, incumbent->objective);
        pack_int(bytes, incumbent->solution.count);
        for (int k = 0; k < incumbent->solution.count; k++) {
            pack_int(bytes, incumbent->solution.items[k]);
        }
    }
}

static void bind_solve(Statement *insert, const RunRecord *record, int call, Buffer *room) {
    Solve solve = solve_log_get(&record->solves, call);
    pack_incumbents(room, &solve.answer);
    sql_bind_int(insert, call);
    cells_bind(insert, solve_cells, &solve);
    sql_bind_blob(insert, room);
    answer_free(&solve.answer);
}

static void heed_signals(Database *database) {
    sigset_t pending;
    sigpending(&pending);
    if (sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM)) {
        sql_refuse(database, ERROR_INTERRUPTED, "interrupted");
    }
}

static void store_rows(Database *database, RunId id, const RunRecord *record, int count,
                       const LogTable *table) {
    Statement one = sql_statement(database, table->insert_one);
    Statement batch = sql_statement(database, table->insert_batch);
    Buffer rooms[BATCH] = {0};
    for (int row = 0; row < count && sql_ok(database);) {
        int rows = count - row >= BATCH ? BATCH : 1;
        Statement *insert = rows == BATCH ? &batch : &one;
        sql_bind_int(insert, id);
        for (int i = 0; i < rows; i++) {
            table->bind(insert, record, row++, &rooms[i]);
        }
        sql_run(insert);
        if (row % ROWS_BETWEEN_LOOKS == 0) {
            heed_signals(database);
        }
    }
    for (int i = 0; i < BATCH; i++) {
        buffer_free(&rooms[i]);
    }
}

void log_store(Database *database, RunId id, const RunRecord *record) {
    static const LogTable events = {INSERTS("event", "(?1, ?, ?, ?, ?, ?, ?, ?, ?)"), bind_event};
    static const LogTable solves = {
        INSERTS("solve", "(?1, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"), bind_solve};
    store_rows(database, id, record, trace_kept(&record->trace), &events);
    store_rows(database, id, record, record->solves.count, &solves);
}

static bool within(int64_t value, int64_t least, int64_t most) {
    return value >= least && value <= most;
}

/* Leaves room to add times up. */
static bool is_time(Duration time) {
    return within(time, 0, INT64_MAX / 4);
}

static void add_stand_in(Trace *trace, const char *detail) {
    Duration time = trace->length > 0 ? trace_head(trace, trace->length - 1).time : 0;
    trace_add(trace, &(Event){time, EVENT_STEP, NOBODY, NOBODY, NO_CAUSE, "", detail});
}

static void read_event(Statement *row, int m, Trace *trace) {
    Event event = {.time = sql_int64(row)};
    int kind = sql_int(row);
    event.agent = sql_optional(row, NOBODY);
    event.peer = sql_optional(row, NOBODY);
    event.cause = sql_optional(row, NO_CAUSE);
    event.state = sql_text(row);
    event.detail = sql_text(row);
    if (is_time(event.time) && within(kind, EVENT_START, EVENT_KIND_COUNT - 1) &&
        event.cause >= NO_CAUSE && within(event.agent, NOBODY, m - 1) &&
        within(event.peer, NOBODY, m - 1)) {
        event.kind = (EventKind)kind;
        trace_add(trace, &event);
    } else {
        add_stand_in(trace, "{\"damaged\":\"a value is out of range\"}");
    }
}

static void load_events(Database *database, RunId id, int m, Trace *trace) {
    Statement rows = sql_statement_for(database,
                                       "SELECT seq, time_ns, kind, agent, peer, cause_seq, state, "
                                       "detail FROM event WHERE run_id = ? ORDER BY seq",
                                       id);
    int64_t last_seq = -1;
    while (sql_next(&rows)) {
        int64_t seq = sql_int(&rows);
        if (seq != last_seq + 1) {
            add_stand_in(trace, "{\"damaged\":\"the event is missing\"}");
        }
        last_seq = seq;
        read_event(&rows, m, trace);
    }
}

static bool unpack_incumbents(Unpacker *bytes, Answer *answer) {
    while (bytes->left > 0 && !bytes->damaged) {
        Incumbent incumbent = {.found_at = unpack_int(bytes)};
        incumbent.objective = incumbent.total = unpack_double(bytes);
        int64_t count = unpack_int(bytes);
        bytes->damaged |= count < 0 || !is_time(incumbent.found_at);
        for (int64_t k = 0; k < count && !bytes->damaged; k++) {
            int64_t number = unpack_int(bytes);
            bytes->damaged |= !within(number, INT_MIN, INT_MAX);
            ints_push(&incumbent.solution, (int)number);
        }
        APPEND(&answer->incumbents, incumbent);
    }
    return !bytes->damaged;
}

static Solve read_solve(Statement *row, int call, const Instance *instance) {
    Solve solve = {0};
    bool in_turn = sql_int(row) == call;
    bool in_range = cells_read(row, solve_cells, instance, &solve);
    Unpacker bytes = {0};
    bytes.next = sql_blob(row, &bytes.left);
    if (in_turn && in_range && unpack_incumbents(&bytes, &solve.answer) &&
        (solve.answer.status != ANSWER_FAILED || solve.answer.failure != NULL)) {
        return solve;
    }
    answer_free(&solve.answer);
    Answer damaged = {.status = ANSWER_FAILED, .bound = -INFINITY};
    damaged.failure = alloc_string("the stored call is damaged");
    return (Solve){
        .agent = CENTRAL_AUTHORITY, .status = ANSWER_FAILED, .objective = NAN, .answer = damaged};
}

void log_load(Database *database, RunId id, const Instance *instance, RunRecord *record) {
    const RunSummary *summary = &record->summary;
    record->trace = trace_new(summary->settings.log == LOG_FULL);
    if (!record->trace.keeps_events) {
        record->trace.length = summary->events;
        record->trace.fingerprint = summary->fingerprint;
        return;
    }
    load_events(database, id, instance->m, &record->trace);
    Statement rows =
        cells_statement(database, solve_cells,
                        "SELECT call, @, incumbents FROM solve WHERE run_id = ? ORDER BY call");
    sql_bind_int(&rows, id);
    while (sql_next(&rows)) {
        int call = solve_log_open(&record->solves);
        Solve solve = read_solve(&rows, call, instance);
        solve_log_put(&record->solves, call, &solve);
        answer_free(&solve.answer);
    }
}

uint64_t log_hash(uint64_t hash, const RunRecord *record, int format) {
    OWNED Buffer bytes = {0};
    for (int call = 0; format >= 3 && call < record->solves.count; call++) {
        Solve solve = solve_log_get(&record->solves, call);
        pack_incumbents(&bytes, &solve.answer);
        hash = hash_bytes(cells_hash(hash, solve_cells, &solve, format), bytes.bytes, bytes.length);
        answer_free(&solve.answer);
    }
    return hash;
}
