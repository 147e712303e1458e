-- name: layer_table
-- A layer's shape, with the statements that probe it and copy it out. No statement binds a table's name.
select postgis_typmod_type(max(a.atttypmod) filter (where a.attname = 'geom')),
       coalesce(obj_description(t.oid, 'pg_class'), ''),
       array_agg(a.attname::text order by a.attnum),
       array_agg(a.atttypid::regtype::text order by a.attnum),
       format('select not exists (select from %s)', t.oid::regclass),
       format('copy (select %s from %s order by fid) to stdout (format csv, header, encoding ''UTF8'')',
              string_agg(format(case when a.attname = 'geom' then 'encode(ST_AsBinary(%1$I), ''hex'') as %1$I'
                                     when a.atttypid = 'boolean'::regtype then '%1$I::integer'
                                     else '%1$I' end, a.attname), ', ' order by a.attnum),
              t.oid::regclass)
from pg_class t
join pg_attribute a on a.attrelid = t.oid and a.attnum > 0 and not a.attisdropped
where t.oid = to_regclass(format('%I.%I', @schema::text, @name::text))
group by t.oid

-- name: style_ranges
-- Percentiles, so that a few odd cells do not stretch a colour ramp, and the few best sites stand out.
select coalesce((select percentile_disc(0.98) within group (order by harvestable_tonnes_per_year)
                 from cells where harvestable_tonnes_per_year > 0), 1),
       (select percentile_disc(array[0.25, 0.5, 0.75, 0.9]) within group (order by standalone_npv)
        from candidates where standalone_npv > 0),
       coalesce(percentile_disc(0.02) within group (order by cost_per_t), 0),
       coalesce(percentile_disc(0.98) within group (order by cost_per_t), 50),
       coalesce((select max(alternative) from alternative_plants), 0),
       array(select relname::text from pg_class where relnamespace = quote_ident(current_schema())::regnamespace)
from supply_cells

-- name: style_systems
select harvest_system from harvest_systems where harvest_system is not null group by 1 order by 1

-- name: styles_table
-- The table as QGIS itself would make it. One that is already there is left as its owner set it up.
do $$
declare
    revocation text;
begin
    if to_regclass('public.layer_styles') is not null then
        return;
    end if;
    perform pg_advisory_xact_lock(hashtextextended('public.layer_styles', 0));
    begin
        create table public.layer_styles (
            id serial primary key,
            f_table_catalog varchar,
            f_table_schema varchar,
            f_table_name varchar,
            f_geometry_column varchar,
            stylename text,
            styleqml xml,
            stylesld xml,
            useasdefault boolean,
            description text,
            owner varchar(63) default current_user,
            ui xml,
            update_time timestamp default current_timestamp,
            type varchar
        );
    exception when duplicate_table then
        return; -- another scenario made it while this one waited for the lock
    end;
    comment on table public.layer_styles is 'The styles that QGIS gives to layers of this database.';
    -- A style names the chosen sites, so only those who may use its schema may see it.
    alter table public.layer_styles enable row level security;
    create policy usable_schemas on public.layer_styles using (exists (
        select from pg_catalog.pg_namespace n
        where n.nspname = f_table_schema and has_schema_privilege(n.oid, 'usage')));
    -- The server's default privileges may have let others write. A style can hold code that QGIS runs.
    for revocation in
        select distinct format('revoke all on %s from %s', c.oid::regclass,
                               case when a.grantee = 0 then 'public' else a.grantee::regrole::text end)
        from pg_catalog.pg_class c, aclexplode(c.relacl) a
        where c.oid in ('public.layer_styles'::regclass, pg_get_serial_sequence('public.layer_styles', 'id')::regclass)
          and a.grantee <> c.relowner
    loop
        execute revocation;
    end loop;
    grant select on public.layer_styles to public;
end
$$

-- name: styles_install
-- A style is ours while its description ends in the digest of its content: once a user saves over it, it is theirs.
-- Ours is the default only when it is new and the layer has none, or when it already was.
with fresh as (
    select *, 'Kept up to date by Fuelshed until edited. ' || md5(qml) as description
    from unnest($2::text[], $3::text[], $4::boolean[], $5::text[]) as f (table_name, name, is_default, qml)
), present as (
    select * from public.layer_styles
    where f_table_catalog = current_database() and f_table_schema = $1::text and f_geometry_column = 'geom'
), updated as (
    update public.layer_styles s
    set styleqml = xmlparse(document f.qml), description = f.description
    from present p
    join fresh f on f.table_name = p.f_table_name and f.name = p.stylename
    where s.id = p.id and right(s.description, 32) = md5(s.styleqml::text) and s.description <> f.description
)
insert into public.layer_styles
    (f_table_catalog, f_table_schema, f_table_name, f_geometry_column, stylename, styleqml, useasdefault, description, owner)
select current_database(), $1::text, f.table_name, 'geom', f.name, xmlparse(document f.qml),
       f.is_default and not exists (select from present where f_table_name = f.table_name and useasdefault),
       f.description, current_user
from fresh f
where not exists (select from present where f_table_name = f.table_name and stylename = f.name)

-- name: geopackage_project
create table qgis_projects as select cast(x'%x' as text) as name, '{}' as metadata, '%x' as content
