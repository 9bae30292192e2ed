-- What users read. Plain SQL only: no extension, no custom function, no optional math function.
-- Nothing newer than SQLite 3.25. Views and columns may be added, but never renamed, moved or
-- removed. Names in braces are lists of settings (columns.h). 9e999 is SQL for infinity.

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
    host, started_at,
    CASE WHEN pay NOT NULL THEN wait_score + pay * 3600 * driving_weight / wage
        WHEN day_ns != -2 THEN ifnull(wait_score, mean_wait_s)
        WHEN objective = 'longest' THEN longest_route ELSE total_length END AS score,
    mean_wait_s, decile9_wait_s,
    CASE WHEN day_ns != -2 AND wait_score IS NULL THEN negotiations END AS negotiations,
    CASE WHEN metric = 'great_circle' THEN 'km' ELSE nullif(unit, '') END AS unit,
    objective, effort, starts, ends,
    CASE day_ns WHEN -2 THEN 'none' WHEN -1 THEN 'file' ELSE printf('%.15g', day_ns / 1e9) END AS day,
    CASE WHEN day_ns >= 0 THEN day_ns / 1e9 END AS day_s,
    travel_speed,
    service_ns / 1e9 AS service_s,
    CASE WHEN wait_score NOT NULL THEN missed END AS missed,
    CASE WHEN wait_score NOT NULL THEN wasted_trips END AS wasted_trips,
    {show.added},
    CASE WHEN wait_score NOT NULL THEN (
        SELECT avg(is_missed OR ifnull(reached_ns > promised_ns, 0))
        FROM visit CROSS JOIN city USING (city)
        WHERE visit.run_id = run.run_id AND city.instance_id = run.instance_id
    ) END AS late,
    each_value,
    time_of_day_ns / 1e9 AS time_of_day_s,
    wait_score + cost * 3600 * driving_weight / wage AS social_cost_s,
    pay, cost, refused, gini
FROM run JOIN instance USING (instance_id);

CREATE VIEW cities AS
SELECT run_id, city, name,
    CASE WHEN has_positions THEN x END AS x,
    CASE WHEN has_positions THEN y END AS y,
    CASE WHEN metric IN ('euc_3d', 'man_3d', 'max_3d') THEN z END AS z,
    first_owner,
    CASE WHEN city = 0 THEN 'depot' WHEN is_pickup THEN 'pickup' WHEN starts = 'own' AND city = (
        SELECT min(city) FROM city
        WHERE instance_id = this.instance_id AND first_owner = this.first_owner
    ) THEN 'start' ELSE 'order' END AS role
FROM run JOIN instance USING (instance_id) JOIN city AS this USING (instance_id);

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
    CASE kind {kinds} END AS kind,
    peer,
    nullif(state, '') AS state,
    cause_seq, detail
FROM event;

CREATE VIEW solves AS
SELECT run_id, call, agent,
    CASE model {models} END AS model,
    size,
    start_ns / 1e9 AS start_s,
    end_ns / 1e9 AS end_s,
    cpu_ns / 1e9 AS cpu_s,
    CASE status WHEN 0 THEN 'optimal' WHEN 1 THEN 'limit' WHEN 2 THEN 'interrupted'
        WHEN 3 THEN 'failed' WHEN 4 THEN 'settled' END AS status,
    objective,
    nullif(bound, -9e999) AS bound,
    failure
FROM solve;

-- Format 1 kept the longest route of the final plan only.
CREATE VIEW progress AS
SELECT run_id, step, time_ns / 1e9 AS time_s, total_length, ifnull(longest_route, (
    SELECT longest_route FROM run WHERE run_id = point.run_id
        AND point.step = (SELECT max(step) FROM progress_point WHERE run_id = point.run_id)
)) AS longest_route
FROM progress_point AS point;

CREATE VIEW visits AS
SELECT run_id, city, salesman,
    placed_ns / 1e9 AS placed_s,
    left_ns / 1e9 AS left_s,
    reached_ns / 1e9 AS reached_s,
    (reached_ns - placed_ns) / 1e9 AS wait_s,
    pickup,
    CASE WHEN pickup NOT NULL THEN ready_ns / 1e9 END AS ready_s,
    CASE WHEN wait_score NOT NULL THEN taken_ns / 1e9 END AS taken_s,
    CASE WHEN wait_score NOT NULL THEN is_missed END AS missed,
    promised_ns / 1e9 AS promised_s,
    CASE WHEN wait_score NOT NULL
        THEN min(ifnull(deadline_ns, 9e999), placed_ns + patience_ns) / 1e9 END AS deadline_s,
    CASE WHEN wait_score NOT NULL THEN is_missed OR ifnull(reached_ns > promised_ns, 0) END AS late,
    size,
    CASE WHEN has_price THEN price END AS price,
    CASE WHEN wage > 0 THEN offers END AS offers
FROM visit JOIN run USING (run_id) JOIN city USING (instance_id, city);

CREATE VIEW fleet AS
SELECT run.run_id AS run_id, agent AS salesman, (
        SELECT name FROM salesman WHERE instance_id = run.instance_id AND salesman = agent
    ) AS name,
    CASE WHEN starts = 'own' THEN (
        SELECT min(city) FROM city WHERE instance_id = run.instance_id AND first_owner = agent
    ) ELSE 0 END AS start,
    ifnull(on_ns, 0) / 1e9 AS on_s,
    off_ns / 1e9 AS off_s,
    ifnull(nullif(own_speed, 0), travel_speed) AS speed,
    ifnull(own_capacity, nullif(capacity, 0)) AS capacity,
    (SELECT count(reached_ns) FROM visit WHERE run_id = run.run_id AND salesman = agent) AS orders,
    (SELECT total(distance) FROM leg WHERE run_id = run.run_id AND salesman = agent) AS driven,
    busy_ns / 1e9 AS busy_s,
    CASE WHEN wage > 0 THEN his_wage END AS wage,
    CASE WHEN wage > 0 THEN his_pay END AS pay,
    CASE WHEN wage > 0 THEN his_cost END AS cost,
    CASE WHEN wage > 0 THEN offers END AS offers,
    CASE WHEN wage > 0 THEN refusals END AS refusals
FROM run JOIN instance USING (instance_id) JOIN agent_total USING (run_id)
LEFT JOIN shift ON shift.instance_id = run.instance_id AND shift.salesman = agent
WHERE wait_score NOT NULL AND agent >= 0;

CREATE VIEW legs AS
SELECT run_id, salesman, origin.city AS from_city, goal.city AS to_city, left_ns / 1e9 AS left_s,
    reached_ns / 1e9 AS reached_s, leg.distance, carried, leg,
    (SELECT name FROM network_node WHERE network_id = instance.network_id
        AND node = ifnull(origin.node, leg.from_city - n)) AS from_node,
    (SELECT name FROM network_node WHERE network_id = instance.network_id
        AND node = ifnull(goal.node, leg.to_city - n)) AS to_node
FROM leg JOIN run USING (run_id) JOIN instance USING (instance_id)
LEFT JOIN city AS origin ON origin.instance_id = run.instance_id AND origin.city = leg.from_city
LEFT JOIN city AS goal ON goal.instance_id = run.instance_id AND goal.city = leg.to_city;

CREATE VIEW outages AS
SELECT run_id, agent, CASE WHEN is_breakdown THEN 'breakdown' ELSE 'offline' END AS kind,
    start_ns / 1e9 AS start_s, end_ns / 1e9 AS end_s
FROM outage;

CREATE VIEW records AS
SELECT run_id, agent, time_ns / 1e9 AS time_s, name, value FROM reading;

CREATE VIEW declarations AS
SELECT run_id, CAST(content AS TEXT) AS declaration FROM attachment WHERE name = 'declaration';

CREATE VIEW negotiations AS
SELECT run_id, negotiation, start_ns / 1e9 AS start_s, end_ns / 1e9 AS end_s, orders, status
FROM negotiation;

-- The runs that count, each with its centre, if it has one. The latest is the one that started
-- last, so that the order in which databases were merged does not matter.
CREATE VIEW counted_runs AS
SELECT this.run_id, (
    SELECT run_id FROM run
    WHERE {ended} AND instance_hash = this.instance_hash
        AND mechanism = CASE WHEN this.wait_score IS NULL THEN 'centr_b' ELSE 'dispatch' END
        AND ({paired}) = ({this.paired})
    ORDER BY started_at DESC, run_id DESC LIMIT 1
) AS centre_run_id
FROM run AS this
WHERE {ended} AND NOT EXISTS (
    SELECT 1 FROM run
    WHERE {ended} AND instance_hash = this.instance_hash AND ({identity}) = ({this.identity})
        AND (started_at, run_id) > (this.started_at, this.run_id)
);

-- Equal scores have a ratio of 1, even where both are 0. The columns of `runs` are spelt out, so
-- that later ones come after `ratio`.
CREATE VIEW ratios AS
SELECT run_id, mechanism, source, n, m, instance, depot, distance, metric, models, clock, limit_s,
    latency_s, ca_speed, agent_speed, memory, bids, log, repeat, study, status, reason,
    total_length, longest_route, bound, virtual_time_s, solver_time_s, solver_cpu_s, rounds,
    messages, events, fingerprint, instance_hash, uid, revision, sim_version, glpk_version, host,
    started_at,
    CASE WHEN score = centre_score THEN 1.0 ELSE score / centre_score END AS ratio,
    centre_run_id, score, mean_wait_s, decile9_wait_s, negotiations, unit, objective, effort,
    starts, ends, day, day_s, travel_speed, service_s, missed, wasted_trips, {added},
    late, each_value, time_of_day_s, social_cost_s, pay, cost, refused, gini
FROM counted_runs
CROSS JOIN (SELECT run_id AS centre_run_id, score AS centre_score FROM runs) USING (centre_run_id)
CROSS JOIN runs USING (run_id);

-- The instances of a log form one group whatever their sizes, so it has no n.
-- Instances weigh the same: each gives its first repeats, as many as the one with the fewest has.
-- Type 7: with ranks from 0, the quantile p lies at rank p * last, on the line from the ratio at
-- that rank's whole part to the next ratio.
CREATE VIEW quantiles AS
WITH numbered AS (
    SELECT min(run_id) OVER alike AS first_id, instance_hash, repeat, ratio
    FROM (SELECT CASE "each" WHEN 'none' THEN n END AS n, * FROM ratios) -- the first n counts
    WHERE ratio IS NOT NULL
    WINDOW alike AS (PARTITION BY {group}, revision)
), repeated AS (
    SELECT first_id, ratio, row_number() OVER one AS turn, count(*) OVER one AS repeats
    FROM numbered
    WINDOW one AS (
        PARTITION BY first_id, instance_hash
        ORDER BY repeat ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING
    )
), evened AS (
    SELECT first_id, ratio, turn, min(repeats) OVER alike AS fewest, count(*) OVER alike AS made
    FROM repeated
    WINDOW alike AS (PARTITION BY first_id)
), ranked AS (
    SELECT first_id, ratio, fewest, made,
        row_number() OVER alike - 1 AS rank,
        count(*) OVER alike - 1 AS last,
        lead(ratio, 1, ratio) OVER alike - ratio AS rise
    FROM evened
    WHERE turn <= fewest
    WINDOW alike AS (
        PARTITION BY first_id
        ORDER BY ratio ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING
    )
), summed AS (
    SELECT first_id AS run_id,
        count(*) / max(fewest) AS instances,
        count(*) AS runs,
        max(CASE WHEN rank = last / 2 THEN ratio + rise * (last % 2) / 2 END) AS median,
        max(CASE WHEN rank = last * 9 / 10 THEN ratio + rise * (last * 9 % 10) / 10 END) AS decile9,
        max(made) - count(*) AS runs_left_out
    FROM ranked
    GROUP BY first_id
)
SELECT source, CASE "each" WHEN 'none' THEN n END AS n, m, limit_s, mechanism, depot, distance, models, clock, latency_s, ca_speed,
    agent_speed, memory, bids, revision, instances, summed.runs, median, decile9, runs_left_out,
    objective, effort, starts, ends, day, day_s, travel_speed, service_s, {added}
FROM summed CROSS JOIN runs USING (run_id)
ORDER BY source, n, m, limit_s, mechanism, {group}, revision;
