-- name: publication
select srid, west, north, cell_size_m, grid_columns, grid_rows from publication;

-- name: cells
select f.cell_id, f.tonnes_per_year, c.heat_gj_per_t, c.purchase_per_t, c.environment_per_t, c.road_km
from available_fuel f
join cells c on c.fid = f.cell_id
order by f.cell_id;

-- name: sites
select site, cell_id, ST_X(geom), ST_Y(geom), road_km, grid_km,
    building_tax_rate, environment_per_site, reach_cells, cells, haul_km, charged_km
from candidates
join reach_sets using (site)
order by fid;

-- name: mills
select fid, ST_X(geom), ST_Y(geom), demand_tonnes_per_year from existing_plants order by name collate "C";
