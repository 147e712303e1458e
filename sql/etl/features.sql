-- name: features_repair
-- The invalid shapes, made valid. The structure method keeps both lobes of a bow tie, and ground that two parts of one feature share.
select position, st_asbinary(st_collectionextract(st_makevalid(geom, 'method=structure keepcollapsed=true')))
from (select position, st_geomfromwkb(shape) as geom from unnest(@shapes::bytea[]) with ordinality as given (shape, position) offset 0) as parsed
where not st_isvalid(geom, 0)

-- name: features_stage
create temporary table if not exists etl_features (
    feature_id integer not null,
    name text,
    class text,
    value double precision,
    shape bytea not null
) on commit drop

-- name: features_keep
-- 16 segments to the quarter keep a buffer within 0.12% of its width.
insert into fuelshed.layer_features (layer_id, feature_id, name, class, value, geom)
select @layer_id::bigint, feature_id, name, class, value,
       case when @as_points::boolean then st_pointonsurface(geom)
            when @buffer_m::float8 > 0 then st_buffer(geom, @buffer_m::float8, 16)
            else geom end
from etl_features, st_geomfromwkb(shape, @srid::integer) as geom;

truncate etl_features

-- name: features_stored
-- The shapes of some layers, each with the position of its layer. A road below the ground is reached only at its ends.
select position, st_asbinary(case when value < 0 then st_boundary(geom) else geom end)
from unnest(@layers::bigint[]) with ordinality as layer (layer_id, position),
    lateral (select value, geom from fuelshed.layer_features f where f.layer_id = layer.layer_id order by feature_id) as feature
