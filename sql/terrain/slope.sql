-- Slope from central differences of the cells' mean elevations, one-sided where a neighbour has none.
with neighbours as (
    select cell_id, value as here, (g).cell_size_m,
        case when lag(cell_id) over along_row = cell_id - 1 then lag(value) over along_row end as west,
        case when lead(cell_id) over along_row = cell_id + 1 then lead(value) over along_row end as east,
        case when lag(cell_id) over down_column = cell_id - (g).columns then lag(value) over down_column end as north,
        case when lead(cell_id) over down_column = cell_id + (g).columns then lead(value) over down_column end as south
    from fuelshed.layer_cells, grid
    where layer_id = @source
    window along_row as (partition by cell_id / (g).columns order by cell_id),
        down_column as (partition by cell_id % (g).columns order by cell_id)
)
insert into fuelshed.layer_cells (layer_id, cell_id, value)
select @layer, cell_id, atand(sqrt(
        (coalesce((east - west) / 2, east - here, here - west, 0) / cell_size_m) ^ 2
        + (coalesce((north - south) / 2, north - here, here - south, 0) / cell_size_m) ^ 2))
from neighbours
where num_nonnulls(west, east, north, south) > 0;
