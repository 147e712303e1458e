-- name: state
with present as (
    select c.relname::text as name
    from pg_class c
    join pg_namespace n on n.oid = c.relnamespace
    where n.nspname = @scenario::text and c.relkind in ('r', 'v')
), known as (
    select layout, relations from fuelshed.scenarios
    where scenario = @scenario::text and 'publication' in (select name from present)
)
select exists (select from pg_namespace where nspname = @scenario::text) as taken,
    exists (select from known) as ours,
    coalesce((select layout from known where relations <@ array(select name from present)), '') as layout,
    array(select name from present except select unnest(relations) from known) as users_relations;

-- name: begin
-- Settings for the one transaction of a load or run. It sits idle while the solver works.
select set_config(name, value, true)
from (values
    ('fuelshed.publishing', 'on'),
    ('idle_in_transaction_session_timeout', '0'),
    ('transaction_timeout', '0'),
    ('statement_timeout', '0'),
    -- Rough statistics will do for its plans, and fine ones of geometry take long.
    ('default_statistics_target', '10'),
    ('work_mem', '128MB'),
    -- A test with IN on the largest grid must still fit a hash table.
    ('hash_mem_multiplier', '5'),
    ('maintenance_work_mem', '256MB'),
    ('client_min_messages', 'warning')
) as setting (name, value)
where name like 'fuelshed.%' or current_setting(name, true) is not null;

-- name: prepare
select set_config('fuelshed.srid', @srid::integer::text, true),
    set_config('fuelshed.users_relations', to_jsonb(@users_relations::text[])::text, true);

-- name: record
insert into fuelshed.scenarios (scenario, layout, relations)
select @scenario, @layout, array_agg(relname::text order by relname)
from pg_class
where relnamespace = quote_ident(current_schema())::regnamespace and relkind in ('r', 'v')
    and relname <> all (@users_relations::text[])
on conflict (scenario) do update set layout = excluded.layout, relations = excluded.relations;

-- name: grid
create temp table grid on commit drop as
select (@srid::integer, @west::float8, @north::float8, @cell_size_m::float8, @columns::integer, @rows::integer)::fuelshed.grid as g;

analyze grid;

-- name: index
do $$
declare
    target record;
begin
    for target in
        select c.oid::regclass as relation, c.relname || '_geom' as index_name
        from fuelshed.scenarios s
        join pg_class c on c.relnamespace = quote_ident(s.scenario)::regnamespace and c.relname = any (s.relations)
        join pg_attribute a on a.attrelid = c.oid and a.attname = 'geom'
        where s.scenario = current_schema() and c.relkind = 'r'
            and to_regclass(format('%I.%I', s.scenario, c.relname || '_geom')) is null
    loop
        execute format('create index %I on %s using gist (geom)', target.index_name, target.relation);
    end loop;
end
$$;

-- name: publication
insert into publication (scenario, currency, srid, west, north, cell_size_m, grid_columns, grid_rows, loaded_at)
select @scenario, @currency, (g).*, clock_timestamp() from grid
on conflict (scenario) do update set
    -- The published plan's money keeps the currency that it was run in.
    currency = case when publication.run_id is null then excluded.currency else publication.currency end,
    srid = excluded.srid, west = excluded.west, north = excluded.north, cell_size_m = excluded.cell_size_m,
    grid_columns = excluded.grid_columns, grid_rows = excluded.grid_rows, loaded_at = excluded.loaded_at;
