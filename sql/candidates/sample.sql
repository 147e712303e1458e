-- Writes about @size random cells of the region as a layer, and copies rasters at those cells and their neighbours.
-- Each copy has the id of its source, negated.
insert into fuelshed.layer_cells (layer_id, cell_id, value)
select -layer_id, cell_id, 1
from fuelshed.layer_cells
where layer_id = @inside and abs(hashint4(cell_id) % greatest(@cells::integer / @size::integer, 1)) = 0;

create temp table around_sample on commit drop as
select distinct cell_id + step as cell_id
from fuelshed.layer_cells, grid, unnest(array[0, -1, 1, -(g).columns, (g).columns]) as step
where layer_id = -(@inside::bigint);

analyze around_sample;

-- IS TRUE makes a hashed test of what would be a join, planned with no statistics on the new layers.
insert into fuelshed.layer_cells (layer_id, cell_id, class, value)
select -layer_id, cell_id, class, value
from fuelshed.layer_cells
where layer_id = any (@sources::bigint[]) and (cell_id in (select cell_id from around_sample)) is true;
