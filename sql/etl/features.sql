-- name: features_stage
create temporary table if not exists etl_features (
    position integer not null,
    name text,
    class text,
    value double precision,
    shape bytea not null
) on commit drop;
truncate etl_features

-- name: features_repair
-- The structure method keeps both lobes of a bow tie, and ground that two parts of one feature share.
-- Each offset 0 keeps the planner from working out a column twice.
create temporary table etl_repaired on commit drop as
select position, name, class, value, not valid as repaired,
       case when valid then geom
            else st_collectionextract(st_makevalid(geom, 'method=structure keepcollapsed=true')) end as geom
from (
    select *, st_isvalid(geom, 0) as valid
    from (select position, name, class, value, st_geomfromwkb(shape, @srid::integer) as geom from etl_features offset 0) parsed
    offset 0
) checked;
select count(*) filter (where repaired) from etl_repaired

-- name: features_repaired
-- The features that repair or overlap has changed.
select position, st_asbinary(geom) from etl_repaired where repaired

-- name: features_separate
-- Gives the square metres that polygons claim after an earlier one has. To separate is to take those from them.
create index on etl_repaired using gist (geom);
analyze etl_repaired;
with claimed as (
    select later.position, later.geom,
           (select st_union(earlier.geom) from etl_repaired earlier
            where earlier.position < later.position and earlier.geom && later.geom and st_dimension(earlier.geom) = 2
              and case when st_intersects(later.geom, earlier.geom) then not st_touches(later.geom, earlier.geom) end) as taken
    from etl_repaired later
    where st_dimension(later.geom) = 2
    offset 0
), cut as materialized (
    select position, st_area(geom) as area_before, st_difference(geom, taken) as rest
    from claimed
    where taken is not null
), separated as (
    update etl_repaired set geom = rest, repaired = true
    from cut
    where cut.position = etl_repaired.position and @separate::boolean
)
select coalesce(sum(area_before - st_area(rest)), 0) from cut

-- name: features_keep
-- A polygon may have collapsed to a line when it was repaired, so a layer of areas asks for dimension 2 again.
with kept as (
    insert into fuelshed.layer_features (layer_id, feature_id, name, class, value, geom)
    select @layer_id::bigint, row_number() over (order by position), name, class, value,
           case when @as_points::boolean then st_pointonsurface(geom) else geom end
    from etl_repaired
    where not st_isempty(geom) and st_dimension(geom) >= @dimension::integer
    returning 1
)
select count(*) from kept

-- name: features_drop
drop table etl_repaired
