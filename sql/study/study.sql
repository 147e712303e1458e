-- name: publication
select srid, west, north, cell_size_m, grid_columns, grid_rows from publication;

-- name: cells
-- A schema of release 0.1.0 lacks the last two columns, whose names then mean those of the outer query.
select fuel.*
from (select null::float8 as collection_per_t, null::float8 as harvest_kg_per_t) as absent,
    lateral (
        select f.cell_id, f.tonnes_per_year, heat_gj_per_t, purchase_per_t, environment_per_t, road_km, collection_per_t, harvest_kg_per_t
        from available_fuel f
        join cells c on c.fid = f.cell_id
    ) as fuel
order by cell_id;

-- name: sites
select site, cell_id, ST_X(geom), ST_Y(geom), road_km, grid_km,
    building_tax_rate, environment_per_site, reach_cells, cells, haul_km,
    -- NULL where it is the same, byte for byte.
    case when row(charged_km)::record *<> row(haul_km)::record then charged_km end
from candidates
join reach_sets using (site)
order by fid;

-- name: mills
select fid, ST_X(geom), ST_Y(geom), demand_tonnes_per_year from existing_plants order by name collate "C";
