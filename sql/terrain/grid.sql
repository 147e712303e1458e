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

-- name: pieces
-- Cuts a vector layer into pieces small enough for their boxes to guide a search for the nearest.
drop table if exists pg_temp.pieces;

create temp table pieces on commit drop as
select feature_id, ST_Subdivide(part.geom, 16) as geom
from fuelshed.layer_features f, ST_Dump(f.geom) as part
where layer_id = @source;

create index on pieces using gist (geom);

analyze pieces;
