-- name: beat
update fuelshed.river_job
set metadata = metadata || jsonb_build_object('seen_at', clock_timestamp())
where id = any($1::bigint[]) and state = 'running'

-- name: rescue
-- Hands back the jobs of queues $1 whose worker has been silent for $2, or gives them up after their last attempt.
update fuelshed.river_job
set state = (case when attempt < max_attempts then 'available' else 'discarded' end)::fuelshed.river_job_state,
    finalized_at = case when attempt >= max_attempts then now() end,
    errors = array_append(errors, jsonb_build_object('at', now(), 'attempt', attempt, 'error', $3::text, 'trace', ''))
where state = 'running'
  and queue = any($1::text[])
  and greatest(attempted_at, (metadata ->> 'seen_at')::timestamptz) < now() - $2::interval
returning id, kind, args, state = 'discarded'
