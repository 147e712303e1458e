-- name: road_points
select coalesce(sum(ST_NPoints(geom)), 0) from fuelshed.layer_features where layer_id = @roads;

-- name: road_lines
select coalesce(class, ''), coalesce(value, 0) as level, ST_AsBinary(geom)
from fuelshed.layer_features
where layer_id = @roads and ST_Dimension(geom) = 1
order by feature_id;

-- name: planned_points
select ST_X(geom), ST_Y(geom) from fuelshed.named_places(@planned) order by feature_id;

-- name: islands
insert into fuelshed.layer_features (layer_id, feature_id, value, geom)
select @layer, network, length_km, geom
from (
    select network, length_km, ST_GeomFromWKB(lines, (g).srid) as geom, fuelshed.grid_box(g) as box
    from unnest(@lengths_km::float8[], @lines::bytea[]) with ordinality as island (length_km, lines, network), grid
) as islands
where ST_Intersects(geom, box);

select count(*), coalesce(sum(value), 0) from fuelshed.layer_features where layer_id = @layer;

-- name: disconnected_roads
delete from disconnected_roads;

insert into disconnected_roads (fid, network, length_km, geom)
select feature_id, feature_id, value, geom from fuelshed.layer_features where layer_id = @road_map;

-- name: fuel_cells
select array(select cell_id from available_fuel);

-- name: road_origins
select site, cell_id, ST_X(geom), ST_Y(geom) from new_sites order by fid;

-- name: copy_hauls
copy reach_sets (site, cells, contested, road_runs, haul_km, charged_km) from stdin binary

-- name: add_outlines
insert into outlines (site, geom)
select site, ST_GeomFromWKB(outline, (g).srid) from unnest(@sites::text[], @outlines::bytea[]) as given (site, outline), grid;

-- name: road_discs
-- By road a site's reach is no disc, and may have several runs in one row.
truncate discs;

insert into discs (fid, grid_row, run)
select fid, lower(run) / (g).columns, run
from candidates
join reach_sets using (site)
cross join unnest(road_runs) as run
cross join grid;

analyze discs (fid, grid_row);
