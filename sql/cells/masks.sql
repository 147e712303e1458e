-- name: mask
-- The outline of a set of cells.
insert into fuelshed.layer_features (layer_id, feature_id, geom)
select @layer, row_number() over (), part.geom
from grid, ST_Dump(fuelshed.dissolve(g, @cells::text::int4multirange)) as part;

-- name: harvestable_cells
select coalesce(range_agg(int4range(fid, fid + 1)), '{}')::text from cells where harvestable_tonnes_per_year > 0;

-- name: harvest_mask
delete from harvest_mask;

insert into harvest_mask (fid, geom) select feature_id, ST_Multi(geom) from fuelshed.layer_features where layer_id = @mask;

-- name: siting_mask
delete from siting_mask;

insert into siting_mask (fid, geom) select feature_id, ST_Multi(geom) from fuelshed.layer_features where layer_id = @mask;
