-- How many of the region's cells a raster has data for, and how far the nearest feature of a vector layer is.
select count(*) as region_cells,
    count(*) filter (where cell_id in (select cell_id from fuelshed.layer_cells where layer_id = @source)) as covered_cells,
    (select case
        when exists (select from fuelshed.layer_features where layer_id = @source and ST_Intersects(ST_Envelope(geom), box)) then 0
        else (select min(ST_Distance(ST_Envelope(geom), box)) / 1000 from fuelshed.layer_features where layer_id = @source)
    end from grid, fuelshed.grid_box(g) as box) as nearest_km
from fuelshed.layer_cells
where layer_id = @inside and @on_grid::boolean;
