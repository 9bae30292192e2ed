-- Questions to ask of a run database. Run them all with `sim query - < queries.sql`, or paste one
-- into `sim query`, the sqlite3 shell, Python or R.

-- Each mechanism's median and ninth decile, against cities per salesman.
SELECT source, m, (n - 1.0) / m AS cities_per_salesman, limit_s, mechanism, instances,
    round(median, 3) AS median, round(decile9, 3) AS decile9
FROM quantiles
ORDER BY source, m, n, limit_s, median;

-- How the runs ended.
SELECT mechanism, status, reason, count(*) AS runs
FROM runs
GROUP BY mechanism, status, reason;

-- The ten runs that did worst against the centre, to look at with `sim replay`.
SELECT run_id, mechanism, source, n, m, instance, round(ratio, 3) AS ratio
FROM ratios
WHERE mechanism <> 'norealloc'
ORDER BY ratio DESC
LIMIT 10;

-- What coordination costs, and how many agents work at once on average.
SELECT source, n, m, mechanism, avg(rounds) AS rounds, avg(messages) AS messages,
    sum(solver_time_s) / sum(virtual_time_s) AS parallelism
FROM ratios
GROUP BY source, n, m, mechanism;

-- Where solver time goes.
SELECT model, count(*) AS calls, sum(cpu_s) AS cpu_s, max(cpu_s) AS slowest_s,
    max(size) AS largest, sum(status <> 'optimal') AS unproven
FROM solves
GROUP BY model
ORDER BY cpu_s DESC;

-- How far the centre may be from the optimum, by its own bound.
SELECT run_id, source, n, m, limit_s, status, 100 * (total_length / bound - 1) AS gap_percent
FROM runs
WHERE mechanism = 'centr_b' AND bound > 0
ORDER BY gap_percent DESC
LIMIT 10;

-- When each run of the last instance came within 1 % of its final total.
SELECT run_id, mechanism, min(time_s) AS nearly_done_s, virtual_time_s
FROM runs JOIN progress USING (run_id)
WHERE instance_hash = (SELECT instance_hash FROM runs ORDER BY run_id DESC LIMIT 1)
    AND progress.total_length <= 1.01 * runs.total_length
GROUP BY run_id;

-- The last run's routes, by name.
SELECT salesman, position, name, x, y
FROM routes JOIN cities USING (run_id, city)
WHERE run_id = (SELECT max(run_id) FROM runs)
ORDER BY salesman, position;

-- The cities that changed hands in the last run.
SELECT name, first_owner, salesman AS last_owner
FROM routes JOIN cities USING (run_id, city)
WHERE run_id = (SELECT max(run_id) FROM runs) AND salesman <> first_owner;

-- Who carried the load in the last run. The central authority is agent -1.
SELECT agent, solves, agents.messages, agents.solver_time_s / virtual_time_s AS busy_share
FROM agents JOIN runs USING (run_id)
WHERE run_id = (SELECT max(run_id) FROM runs);

-- The last run's messages, by name.
SELECT json_extract(detail, '$.message') AS message, count(*) AS sent
FROM events
WHERE run_id = (SELECT max(run_id) FROM runs) AND kind = 'send'
GROUP BY message
ORDER BY sent DESC;

-- The chain of causes behind the end of the last run, by kind of event.
WITH RECURSIVE chain AS (
    SELECT * FROM events WHERE run_id = (SELECT max(run_id) FROM runs) AND kind = 'end'
    UNION ALL
    SELECT events.* FROM chain JOIN events
        ON events.run_id = chain.run_id AND events.seq = chain.cause_seq
)
SELECT kind, count(*) AS events FROM chain GROUP BY kind;
