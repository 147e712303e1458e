-- name: clock
select clock_timestamp()

-- name: enrol
insert into fuelshed.schedules (scenario, queued_until)
values (@scenario, @now)
on conflict do nothing

-- name: standing
select queued_until,
       exists (select from fuelshed.river_job where state = 'running' and queue = @queue)
from fuelshed.schedules
where scenario = @scenario

-- name: advance
-- Of several processes that saw the same moment, only the first finds it still there.
update fuelshed.schedules
set queued_until = @now
where scenario = @scenario and queued_until = @seen
returning true

-- name: status
-- How each scenario stands, whichever process ran it.
select served.scenario,
       latest.status,
       (select max(finished_at) from fuelshed.runs
        where scenario = served.scenario and status in ('succeeded', 'skipped')),
       solved.npv,
       solved.gap
from unnest(@scenarios::text[]) as served (scenario)
left join lateral (
    select status from fuelshed.runs
    where scenario = served.scenario and status <> 'running'
    order by run_id desc limit 1
) as latest on true
left join lateral (
    select npv, gap from fuelshed.runs
    where scenario = served.scenario and status = 'succeeded'
    order by finished_at desc limit 1
) as solved on true
