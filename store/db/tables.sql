-- The tables. Users read the views in views.sql; docs/database.md has the rules for changing either.
-- A column that a later format added has a default that holds for all earlier rows, so that
-- schema.c can migrate a file. Names in braces are lists of settings (columns.h).
--
-- Times are integer nanoseconds. Columns of doubles have no declared type, because REAL would turn
-- -0.0 into 0.0; NULL stands for NaN. Hashes are 16 hexadecimal digits.

PRAGMA user_version = 4; -- the format

CREATE TABLE network (
    network_id INTEGER PRIMARY KEY,
    hash TEXT NOT NULL UNIQUE,
    packed BLOB NOT NULL -- see store/roads/pack.c
);

-- The packed names again, for the views.
CREATE TABLE network_node (
    network_id INTEGER NOT NULL REFERENCES network,
    node INTEGER NOT NULL,
    name TEXT NOT NULL,
    PRIMARY KEY (network_id, node)
) WITHOUT ROWID;

CREATE TABLE instance (
    instance_id INTEGER PRIMARY KEY,
    identity TEXT NOT NULL UNIQUE, -- a hash of all that is stored, names and origin included
    {define.chosen},
    metric TEXT NOT NULL,
    has_positions INTEGER NOT NULL,
    symmetric INTEGER NOT NULL,
    unit TEXT NOT NULL DEFAULT '',
    in_degrees INTEGER NOT NULL DEFAULT 0,
    time_of_day_ns INTEGER, -- at time 0, where the files tell it
    each_value TEXT,
    extra_hash TEXT, -- of the cities' extra; NULL before format 4
    network_id INTEGER REFERENCES network -- only on roads
);

CREATE TABLE city (
    instance_id INTEGER NOT NULL REFERENCES instance,
    city INTEGER NOT NULL,
    name TEXT NOT NULL,
    x,
    y,
    z,
    first_owner INTEGER, -- NULL for the depot and the pickups
    placed_ns INTEGER NOT NULL DEFAULT 0,
    is_pickup INTEGER NOT NULL DEFAULT 0,
    pickup INTEGER,
    ready_ns INTEGER NOT NULL DEFAULT 0,
    own_service_ns INTEGER,
    promised_ns INTEGER,
    deadline_ns INTEGER, -- its own; the patience may end sooner
    size INTEGER NOT NULL DEFAULT 1,
    extra TEXT, -- the columns of its row that have no role, as a JSON object
    node INTEGER NOT NULL DEFAULT 0, -- only on roads
    PRIMARY KEY (instance_id, city)
) WITHOUT ROWID;

-- Finds a salesman's start.
CREATE INDEX city_by_owner ON city (instance_id, first_owner);

-- Only those whom a file names.
CREATE TABLE salesman (
    instance_id INTEGER NOT NULL REFERENCES instance,
    salesman INTEGER NOT NULL,
    name TEXT NOT NULL,
    PRIMARY KEY (instance_id, salesman)
) WITHOUT ROWID;

-- Only of a fleet file. NULL and 0 leave a value to the settings.
CREATE TABLE shift (
    instance_id INTEGER NOT NULL REFERENCES instance,
    salesman INTEGER NOT NULL,
    on_ns INTEGER NOT NULL,
    off_ns INTEGER,
    own_speed,
    own_capacity INTEGER,
    own_wage NOT NULL DEFAULT 0,
    PRIMARY KEY (instance_id, salesman)
) WITHOUT ROWID;

CREATE TABLE matrix_row (
    instance_id INTEGER NOT NULL REFERENCES instance,
    city INTEGER NOT NULL,
    distances BLOB NOT NULL, -- to each city, as little-endian IEEE 754 doubles
    UNIQUE (instance_id, city)
);

CREATE TABLE run (
    run_id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL UNIQUE, -- random; the same in every database that the run is merged into
    study TEXT,
    instance_id INTEGER NOT NULL REFERENCES instance,
    has_plan INTEGER NOT NULL,
    instance_hash TEXT NOT NULL, -- of what bears on a result: no names, no origin

    {define.settings},

    revision INTEGER NOT NULL,
    status TEXT NOT NULL,
    reason TEXT NOT NULL,
    total_length,
    longest_route,
    bound,
    virtual_time_ns INTEGER NOT NULL,
    solver_time_ns INTEGER NOT NULL,
    solver_cpu_ns INTEGER NOT NULL,
    rounds INTEGER NOT NULL,
    messages INTEGER NOT NULL,
    events INTEGER NOT NULL,
    fingerprint TEXT NOT NULL,

    sim_version TEXT NOT NULL,
    glpk_version TEXT NOT NULL,
    host TEXT NOT NULL,
    started_at TEXT NOT NULL,

    mean_wait_s,
    decile9_wait_s,
    negotiations INTEGER NOT NULL DEFAULT 0,
    checksum TEXT, -- see checksums.c; NULL for a run that was stored in format 1
    checksum_format INTEGER NOT NULL DEFAULT 2,
    missed INTEGER NOT NULL DEFAULT 0,
    wasted_trips INTEGER NOT NULL DEFAULT 0,
    wait_score, -- only a live day has one
    pay, -- these four only with a wage
    cost,
    refused,
    gini
);

-- Finds a run's centre, its reruns, and what a sweep has already done.
CREATE INDEX run_by_settings ON run (instance_hash, mechanism, {paired}, started_at) WHERE {ended};

CREATE TABLE stop (
    run_id INTEGER NOT NULL REFERENCES run,
    salesman INTEGER NOT NULL,
    position INTEGER NOT NULL,
    city INTEGER NOT NULL,
    PRIMARY KEY (run_id, salesman, position)
) WITHOUT ROWID;

CREATE TABLE agent_total (
    run_id INTEGER NOT NULL REFERENCES run,
    agent INTEGER NOT NULL,
    solves INTEGER NOT NULL,
    messages INTEGER NOT NULL,
    solver_time_ns INTEGER NOT NULL,
    busy_ns INTEGER NOT NULL DEFAULT 0,
    his_wage NOT NULL DEFAULT 0,
    his_pay NOT NULL DEFAULT 0,
    his_cost NOT NULL DEFAULT 0,
    offers INTEGER NOT NULL DEFAULT 0,
    refusals INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (run_id, agent)
) WITHOUT ROWID;

CREATE TABLE progress_point (
    run_id INTEGER NOT NULL REFERENCES run,
    step INTEGER NOT NULL,
    time_ns INTEGER NOT NULL,
    total_length,
    longest_route,
    PRIMARY KEY (run_id, step)
) WITHOUT ROWID;

-- Of a day. NULL for what had not happened when it was cut short.
CREATE TABLE visit (
    run_id INTEGER NOT NULL REFERENCES run,
    city INTEGER NOT NULL,
    salesman INTEGER,
    left_ns INTEGER,
    reached_ns INTEGER,
    taken_ns INTEGER,
    is_missed INTEGER NOT NULL DEFAULT 0,
    has_price INTEGER NOT NULL DEFAULT 0,
    price NOT NULL DEFAULT 0,
    offers INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (run_id, city)
) WITHOUT ROWID;

CREATE TABLE negotiation (
    run_id INTEGER NOT NULL REFERENCES run,
    negotiation INTEGER NOT NULL,
    start_ns INTEGER NOT NULL,
    end_ns INTEGER NOT NULL,
    orders INTEGER NOT NULL,
    status TEXT NOT NULL,
    PRIMARY KEY (run_id, negotiation)
) WITHOUT ROWID;

-- On roads, city n + k stands for node k.
CREATE TABLE leg (
    run_id INTEGER NOT NULL REFERENCES run,
    leg INTEGER NOT NULL,
    salesman INTEGER NOT NULL,
    from_city INTEGER NOT NULL,
    to_city INTEGER NOT NULL,
    carried INTEGER NOT NULL,
    left_ns INTEGER NOT NULL,
    reached_ns INTEGER,
    distance,
    PRIMARY KEY (run_id, leg)
) WITHOUT ROWID;

CREATE INDEX leg_by_salesman ON leg (run_id, salesman, leg, distance);

CREATE TABLE outage (
    run_id INTEGER NOT NULL REFERENCES run,
    outage INTEGER NOT NULL,
    agent INTEGER NOT NULL,
    is_breakdown INTEGER NOT NULL,
    start_ns INTEGER NOT NULL,
    end_ns INTEGER,
    PRIMARY KEY (run_id, outage)
) WITHOUT ROWID;

-- What a user's program recorded.
CREATE TABLE reading (
    run_id INTEGER NOT NULL REFERENCES run,
    reading INTEGER NOT NULL,
    agent INTEGER NOT NULL,
    time_ns INTEGER NOT NULL,
    name TEXT NOT NULL,
    value,
    PRIMARY KEY (run_id, reading)
) WITHOUT ROWID;

-- A run's texts, such as what its mechanism declared. An empty one has no row.
CREATE TABLE attachment (
    run_id INTEGER NOT NULL REFERENCES run,
    name TEXT NOT NULL,
    content BLOB NOT NULL,
    UNIQUE (run_id, name)
);

-- All that the runs of each revision of a user's program depended on (store/revisions.h).
CREATE TABLE program_dependency (
    mechanism TEXT NOT NULL,
    revision INTEGER NOT NULL,
    note TEXT NOT NULL, -- see mech/program/dependencies.h
    hash TEXT NOT NULL,
    UNIQUE (mechanism, revision, note)
);

-- The log is most of a file, so it holds codes, which the views spell out.
CREATE TABLE event (
    run_id INTEGER NOT NULL REFERENCES run,
    seq INTEGER NOT NULL,
    time_ns INTEGER NOT NULL,
    kind INTEGER NOT NULL,
    agent INTEGER,
    peer INTEGER,
    cause_seq INTEGER,
    state TEXT NOT NULL,
    detail TEXT NOT NULL,
    PRIMARY KEY (run_id, seq)
) WITHOUT ROWID;

CREATE TABLE solve (
    run_id INTEGER NOT NULL REFERENCES run,
    call INTEGER NOT NULL,
    agent INTEGER NOT NULL,
    model INTEGER NOT NULL,
    size INTEGER NOT NULL,
    start_ns INTEGER NOT NULL,
    end_ns INTEGER NOT NULL,
    status INTEGER NOT NULL,
    objective,
    -- The rest is the solver's answer, on which a replay runs.
    answer_status INTEGER NOT NULL,
    duration_ns INTEGER NOT NULL,
    cpu_ns INTEGER NOT NULL,
    bound,
    failure TEXT,
    -- For each: its time, its objective, the count of its numbers, and those numbers. The objective
    -- is a little-endian double, and the others are zigzag base-128 integers, low digits first.
    incumbents BLOB NOT NULL,
    PRIMARY KEY (run_id, call)
) WITHOUT ROWID;
