-- name: whole_grid
insert into fuelshed.layer_cells (layer_id, cell_id, value)
select @layer, cell_id, 1 from grid, generate_series(0, (g).columns * (g).rows - 1) as cell_id;

-- name: covered
-- Gives a value to the cells whose centre lies in the areas of a layer. Small pieces make each test cheap.
with pieces as materialized (
    select ST_Subdivide(ST_CollectionExtract(geom, 3), 64) as geom
    from fuelshed.layer_features
    where layer_id = @areas and ST_Dimension(geom) = 2
)
insert into fuelshed.layer_cells (layer_id, cell_id, value)
select distinct @layer::bigint, cell_id, @value::integer
from pieces, grid, fuelshed.cells_under(g, geom)
where ST_Intersects(geom, fuelshed.cell_centre(g, cell_id));

-- name: add_cells
insert into fuelshed.layer_cells (layer_id, cell_id, value)
select @layer, unnest(@cells::integer[]), unnest(@values::float8[]);

-- name: count
select count(*) from fuelshed.layer_cells where layer_id = @layer;
