-- What users read. Plain SQL only: no extension, no custom function, no optional math function.
-- Views and columns may be added, but never renamed or removed. 9e999 is SQL for infinity.

CREATE VIEW runs AS
SELECT run_id, mechanism, source, n, m, number AS instance, depot, distance, metric, models, clock,
    limit_ns / 1e9 AS limit_s,
    latency_ns / 1e9 AS latency_s,
    ca_speed, agent_speed, memory,
    CASE bids WHEN 0 THEN 'own' WHEN 1 THEN 'listed' ELSE CAST(bids AS TEXT) END AS bids,
    log, repeat, study, status,
    nullif(reason, '') AS reason,
    total_length, longest_route,
    nullif(bound, -9e999) AS bound,
    virtual_time_ns / 1e9 AS virtual_time_s,
    solver_time_ns / 1e9 AS solver_time_s,
    solver_cpu_ns / 1e9 AS solver_cpu_s,
    rounds, messages, events, fingerprint, instance_hash, uid, revision, sim_version, glpk_version,
    host, started_at
FROM run JOIN instance USING (instance_id);

CREATE VIEW cities AS
SELECT run_id, city, name,
    CASE WHEN has_positions THEN x END AS x,
    CASE WHEN has_positions THEN y END AS y,
    CASE WHEN metric IN ('euc_3d', 'man_3d', 'max_3d') THEN z END AS z,
    first_owner
FROM run JOIN instance USING (instance_id) JOIN city USING (instance_id);

CREATE VIEW routes AS
SELECT run_id, salesman, position, city FROM stop;

CREATE VIEW agents AS
SELECT run_id, agent, solves, messages, solver_time_ns / 1e9 AS solver_time_s, (
    SELECT name FROM run JOIN salesman USING (instance_id)
    WHERE run.run_id = agent_total.run_id AND salesman = agent
) AS name
FROM agent_total;

CREATE VIEW events AS
SELECT run_id, seq,
    time_ns / 1e9 AS time_s,
    agent,
    CASE kind WHEN 0 THEN 'start' WHEN 1 THEN 'step' WHEN 2 THEN 'send' WHEN 3 THEN 'defer'
        WHEN 4 THEN 'receive' WHEN 5 THEN 'solve' WHEN 6 THEN 'solved' WHEN 7 THEN 'plan'
        WHEN 8 THEN 'end' END AS kind,
    peer,
    nullif(state, '') AS state,
    cause_seq, detail
FROM event;

CREATE VIEW solves AS
SELECT run_id, call, agent,
    CASE model WHEN 0 THEN 'route' WHEN 1 THEN 'offer' WHEN 2 THEN 'mtsp' WHEN 3 THEN 'mtsp_s'
        WHEN 4 THEN 'cluster' WHEN 5 THEN 'allocate' WHEN 6 THEN 'assign' END AS model,
    size,
    start_ns / 1e9 AS start_s,
    end_ns / 1e9 AS end_s,
    cpu_ns / 1e9 AS cpu_s,
    CASE status WHEN 0 THEN 'optimal' WHEN 1 THEN 'limit' WHEN 2 THEN 'interrupted'
        WHEN 3 THEN 'failed' END AS status,
    objective,
    nullif(bound, -9e999) AS bound,
    failure
FROM solve;

CREATE VIEW progress AS
SELECT run_id, step, time_ns / 1e9 AS time_s, total_length FROM progress_point;

-- The runs that count, each with its centre, if it has one. The latest is the one that started
-- last, so that the order in which databases were merged does not matter.
CREATE VIEW counted_runs AS
SELECT this.run_id, (
    SELECT centre.run_id FROM run AS centre
    WHERE centre.status IN ('finished', 'limit')
        AND centre.mechanism = 'centr_b'
        AND (centre.instance_hash, centre.limit_ns, centre.latency_ns, centre.models, centre.clock,
             centre.ca_speed, centre.agent_speed, centre.repeat)
          = (this.instance_hash, this.limit_ns, this.latency_ns, this.models, this.clock,
             this.ca_speed, this.agent_speed, this.repeat)
    ORDER BY centre.started_at DESC, centre.run_id DESC LIMIT 1
) AS centre_run_id
FROM run AS this
WHERE this.status IN ('finished', 'limit') AND NOT EXISTS (
    SELECT 1 FROM run AS later
    WHERE later.status IN ('finished', 'limit')
        AND (later.instance_hash, later.mechanism, later.limit_ns, later.latency_ns, later.models,
             later.clock, later.ca_speed, later.agent_speed, later.repeat, later.memory, later.bids)
          = (this.instance_hash, this.mechanism, this.limit_ns, this.latency_ns, this.models,
             this.clock, this.ca_speed, this.agent_speed, this.repeat, this.memory, this.bids)
        AND (later.started_at, later.run_id) > (this.started_at, this.run_id)
);

-- Equal totals have a ratio of 1, even where both are 0.
CREATE VIEW ratios AS
SELECT runs.*,
    CASE WHEN runs.total_length = centre.total_length THEN 1.0
        ELSE runs.total_length / centre.total_length END AS ratio,
    centre.run_id AS centre_run_id
FROM counted_runs
CROSS JOIN run AS centre ON centre.run_id = counted_runs.centre_run_id
CROSS JOIN runs ON runs.run_id = counted_runs.run_id;

-- Type 7: with ranks from 0, the quantile p lies at rank p * last, on the line from the ratio at
-- that rank's whole part to the next ratio.
CREATE VIEW quantiles AS
WITH ranked AS (
    SELECT source, n, m, limit_s, mechanism, depot, distance, models, clock, latency_s, ca_speed,
        agent_speed, memory, bids, revision, instance_hash, ratio,
        row_number() OVER alike - 1 AS rank,
        count(*) OVER alike - 1 AS last,
        lead(ratio, 1, ratio) OVER alike - ratio AS rise
    FROM ratios
    WHERE ratio IS NOT NULL
    WINDOW alike AS (
        PARTITION BY source, n, m, limit_s, mechanism, depot, distance, models, clock, latency_s,
            ca_speed, agent_speed, memory, bids, revision
        ORDER BY ratio ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING
    )
)
SELECT source, n, m, limit_s, mechanism, depot, distance, models, clock, latency_s, ca_speed,
    agent_speed, memory, bids, revision,
    count(DISTINCT instance_hash) AS instances,
    count(*) AS runs,
    max(CASE WHEN rank = last / 2 THEN ratio + rise * (last % 2) / 2 END) AS median,
    max(CASE WHEN rank = last * 9 / 10 THEN ratio + rise * (last * 9 % 10) / 10 END) AS decile9
FROM ranked
GROUP BY source, n, m, limit_s, mechanism, depot, distance, models, clock, latency_s, ca_speed,
    agent_speed, memory, bids, revision;
