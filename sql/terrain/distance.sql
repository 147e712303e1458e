-- name: shapes
-- A road below the ground is reached only at its ends.
select ST_AsBinary(case when value < 0 then ST_Boundary(geom) else geom end) from fuelshed.layer_features where layer_id = @source;

-- name: unmeasured
-- The cells of the region that a layer has no value for.
select array(
    select cell_id from fuelshed.layer_cells
    where layer_id = @inside and (cell_id in (select cell_id from fuelshed.layer_cells where layer_id = @layer)) is not true
    order by cell_id);
