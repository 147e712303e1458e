-- name: region
delete from region;

insert into region (fid, geom)
select feature_id, ST_Multi(ST_CollectionExtract(geom, 3))
from fuelshed.layer_features
where layer_id = @source and ST_Dimension(geom) = 2;

-- name: candidate_zone
delete from candidate_zone;

insert into candidate_zone (fid, geom)
select feature_id, ST_Multi(ST_CollectionExtract(geom, 3))
from fuelshed.layer_features
where layer_id = @source and ST_Dimension(geom) = 2;

-- name: constraints
delete from constraints;

-- Their buffers were added when they were loaded.
insert into constraints (fid, name, forbids_siting, forbids_harvest, geom)
select row_number() over (order by rule.position, f.feature_id), rule.name, rule.siting, rule.harvest, ST_Multi(ST_CollectionExtract(f.geom, 3))
from unnest(@sources::bigint[], @names::text[], @siting::boolean[], @harvest::boolean[]) with ordinality as rule (layer_id, name, siting, harvest, position)
join fuelshed.layer_features f using (layer_id)
cross join grid
where f.geom && fuelshed.grid_box(g) and ST_Dimension(f.geom) = 2;

analyze constraints;

select exists (select from constraints c, grid where c.name = rule.name and ST_Intersects(c.geom, fuelshed.grid_box(g))) as on_grid,
    (select count(*) from fuelshed.layer_features f
        where f.layer_id = rule.layer_id and ST_Dimension(f.geom) < 2) as without_area
from unnest(@sources::bigint[], @names::text[]) with ordinality as rule (layer_id, name, position)
order by position;

-- name: roads
delete from roads;

insert into roads (fid, road_class, geom)
select feature_id, class, ST_Multi(ST_CollectionExtract(geom, 2))
from fuelshed.layer_features, grid
where layer_id = @source and not ST_IsEmpty(ST_CollectionExtract(geom, 2))
    and geom && ST_Expand(fuelshed.grid_box(g), @margin_m::float8);

-- name: power_grid
delete from power_grid;

insert into power_grid (fid, geom)
select feature_id, ST_Multi(ST_CollectionExtract(geom, 2))
from fuelshed.layer_features, grid
where layer_id = @source and not ST_IsEmpty(ST_CollectionExtract(geom, 2))
    and geom && ST_Expand(fuelshed.grid_box(g), @margin_m::float8);

delete from substations;

insert into substations (fid, geom)
select feature_id, ST_Multi(case when ST_Dimension(geom) = 0 then ST_CollectionExtract(geom, 1) else ST_PointOnSurface(geom) end)
from fuelshed.layer_features, grid
where layer_id = @source and ST_Dimension(geom) <> 1
    and geom && ST_Expand(fuelshed.grid_box(g), @margin_m::float8);
