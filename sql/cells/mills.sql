-- name: mills
select feature_id, ST_X(geom), ST_Y(geom), coalesce(value, 0)
from fuelshed.named_places(@source)
order by name collate "C";

-- name: write_mills
delete from existing_plants;

insert into existing_plants (fid, name, demand_tonnes_per_year, tonnes_per_year, geom)
select feature_id, name, coalesce(value, 0), taken.tonnes, geom
from fuelshed.named_places(@source)
join unnest(@mills::integer[], @mill_tonnes::float8[]) as taken (feature_id, tonnes) using (feature_id)
cross join grid
where taken.tonnes > 0 or geom && fuelshed.grid_box(g);

delete from existing_supply_cells;

insert into existing_supply_cells (fid, name, cell_id, tonnes_per_year, geom)
select taken.position, mill.name, taken.cell_id, taken.tonnes, fuelshed.cell_box(g, taken.cell_id, taken.cell_id)
from unnest(@buyers::integer[], @cells::integer[], @tonnes::float8[]) with ordinality as taken (mill, cell_id, tonnes, position)
join existing_plants mill on mill.fid = taken.mill
cross join grid;

analyze existing_supply_cells;

select name, demand_tonnes_per_year, tonnes_per_year
from existing_plants
where tonnes_per_year < demand_tonnes_per_year * (1 - 1e-9)
order by name;
