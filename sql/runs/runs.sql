-- name: lock
select pg_advisory_xact_lock(hashtextextended('fuelshed scenario ' || @scenario::text, 0));

-- name: try_lock
select pg_try_advisory_xact_lock(hashtextextended('fuelshed scenario ' || @scenario::text, 0));

-- name: claim
-- The run's transaction holds this lock for as long as it lives, which is how runs/reap knows the dead.
select run_id
from nextval(pg_get_serial_sequence('fuelshed.runs', 'run_id')) as run_id,
    pg_advisory_xact_lock(hashtextextended('fuelshed run ' || run_id, 0));

-- name: start
insert into fuelshed.runs (run_id, scenario, status, model, method, assumptions)
values (@run, @scenario, 'running', @model, @method, @assumptions);

-- name: add_source
insert into fuelshed.run_sources (run_id, position, layer, source, description, fingerprint)
values (@run, @position, @layer, @source, @description, @fingerprint);

-- name: succeed
update fuelshed.runs set status = 'succeeded', finished_at = clock_timestamp(), fingerprint = @fingerprint where run_id = @run;

insert into fuelshed.run_warnings (run_id, warning, position)
select @run, * from unnest(@warnings::text[]) with ordinality;

-- name: end
-- A commit whose answer was lost may have gone through, so a success is never overwritten.
update fuelshed.runs
set status = @status, finished_at = clock_timestamp(), error = @error, fingerprint = nullif(@fingerprint::text, '')
where run_id = @run and status in ('running', 'failed');

-- name: refuse
insert into fuelshed.runs (scenario, status, finished_at, error) values (@scenario, 'failed', clock_timestamp(), @error) returning run_id;

-- name: reap
-- A run that commits between the two tests has by then left the state 'running', which the update checks again.
with dead as materialized (
    select run_id
    from (select run_id from fuelshed.runs where status = 'running' offset 0) as running
    where pg_try_advisory_xact_lock(hashtextextended('fuelshed run ' || run_id, 0))
)
update fuelshed.runs
set status = 'failed', finished_at = clock_timestamp(), error = 'the process was killed, or lost its connection'
where run_id in (select run_id from dead) and status = 'running';

-- name: prune
-- The latest success is the published run whenever there is one, and the next run starts from it.
delete from fuelshed.runs
where run_id in (
    select run_id
    from fuelshed.runs
    where scenario = @scenario and status <> 'running'
        and run_id is distinct from (select max(run_id) from fuelshed.runs where scenario = @scenario and status = 'succeeded')
    order by run_id desc
    offset @keep);

-- name: last_plan
select site, plant_type
from fuelshed.run_plants
where run_id = (select max(run_id) from fuelshed.runs where scenario = @scenario and status = 'succeeded');

-- name: published
select coalesce(r.fingerprint, ''),
    (select sum(tonnes_per_year) filter (where item = @total_item::text) from load_balance)
from (select) as one
left join publication p on true
left join fuelshed.runs r using (run_id);
