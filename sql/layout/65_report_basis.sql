create or replace function flatten_assumptions(assumptions jsonb) returns table (key text, value jsonb)
language sql immutable as $$
    with recursive tree (key, value) as (
        select * from jsonb_each(assumptions)
        union all
        select parent.key || child.step, child.value
        from tree parent
        cross join lateral (
            select '.' || key, value
            from jsonb_each(case when jsonb_typeof(parent.value) = 'object' then parent.value end)
            union all
            -- Entries go by name, so that reordering them changes nothing.
            select '[' || coalesce(nullif(entry ->> 'name', ''), entry ->> 'code', position::text) || ']', entry
            from jsonb_array_elements(case when jsonb_typeof(parent.value -> 0) = 'object' then parent.value end)
                with ordinality as entries (entry, position)
        ) child (step, value)
    )
    select key, value from tree
    where jsonb_typeof(value) not in ('object', 'null') and jsonb_typeof(value -> 0) is distinct from 'object'
$$;
comment on function flatten_assumptions is 'A scenario as rows of keys and values, for the report views.';

create or replace view report_assumptions with (security_barrier) as
select r.run_id, a.key, a.value #>> '{}' as value,
       case when jsonb_typeof(a.value) = 'number' then a.value::double precision end as number
from fuelshed.runs r
cross join lateral flatten_assumptions(r.assumptions) a
where r.run_id = (select run_id from publication);
comment on view report_assumptions is 'Every key of the scenario as the published run used it, with defaults and flags applied.';

create or replace view report_sources with (security_barrier) as
select run_id, position, layer, source, description, fingerprint
from fuelshed.run_sources
where run_id = (select run_id from publication);
comment on view report_sources is 'The file or table behind each layer of the published run.';

create or replace view report_warnings with (security_barrier) as
select run_id, position, warning
from fuelshed.run_warnings
where run_id = (select run_id from publication);
comment on view report_warnings is 'Every warning of the published run.';
