-- name: list
select l.layer_id, u.key, l.fingerprint, l.summary
from fuelshed.layer_uses u
join fuelshed.layers l using (layer_id)
where u.scenario = @scenario;

-- name: find
-- The lock keeps store/collect from the layer. One that is being collected is passed over, so no run waits for another.
select layer_id, key, fingerprint, summary
from fuelshed.layers
where fingerprint = @fingerprint and key = @key and owner = current_user
order by layer_id
limit 1
for key share skip locked;

-- name: add
insert into fuelshed.layers (scenario, key, fingerprint) values (@scenario, @key, @fingerprint) returning layer_id;

-- name: use
insert into fuelshed.layer_uses (scenario, key, layer_id) values (@scenario, @key, @layer)
on conflict (scenario, key) do update set layer_id = excluded.layer_id;

-- name: describe
update fuelshed.layers set summary = @summary where layer_id = @layer;

-- name: keep_content
update fuelshed.layers set content = @content where layer_id = @layer;

-- name: content
select content from fuelshed.layers where layer_id = @layer;

-- name: release
delete from fuelshed.layer_uses where scenario = @scenario and key = @key;

-- name: forget
-- A scenario whose schema was dropped uses nothing, unless it is being run again.
with dropped as materialized (
    select distinct scenario from fuelshed.layer_uses where scenario not in (select nspname::text from pg_namespace)
), idle as materialized (
    select scenario from dropped where pg_try_advisory_xact_lock(hashtextextended('fuelshed scenario ' || scenario, 0))
)
select array(select scenario from idle);

-- name: unused
delete from fuelshed.layer_uses where scenario = any (@dropped::text[]) and scenario not in (select nspname::text from pg_namespace);

select array(
    select layer_id from fuelshed.layers l
    where not exists (select from fuelshed.layer_uses u where u.layer_id = l.layer_id)
    for update skip locked);

-- name: collect
-- A run may have begun to use a layer, and committed, just before store/unused locked it.
with unused as (
    delete from fuelshed.layers l
    where layer_id = any (@layers::bigint[]) and not exists (select from fuelshed.layer_uses u where u.layer_id = l.layer_id)
    returning layer_id
), cells as (
    delete from fuelshed.layer_cells where layer_id = any (array(table unused))
), features as (
    delete from fuelshed.layer_features where layer_id = any (array(table unused))
), wood as (
    delete from fuelshed.layer_wood where layer_id = any (array(table unused))
)
delete from fuelshed.layer_places where layer_id = any (array(table unused));
