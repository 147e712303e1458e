-- name: is_published
select exists (select from publication where run_id is not null);

-- name: show
-- Copies one run of the history into the scenario's own tables.
insert into plants (fid, run_id, site, plant_type, power_mw, npv, investment, irr, payback_years, lcoe_per_mwh,
    heat_sold_mwh, consumer, tonnes_per_year, mean_haul_km, geom)
select row_number() over (order by npv desc, site), run_id, site, plant_type, power_mw, npv, investment, irr, payback_years,
    lcoe_per_mwh, heat_sold_mwh, consumer, tonnes_per_year, mean_haul_km, geom
from fuelshed.run_plants
where run_id = @run;

insert into supply_areas (fid, site, tonnes_per_year, area_km2, geom)
select p.fid, site, a.tonnes_per_year, a.area_km2, a.geom
from fuelshed.run_supply_areas a
join plants p using (run_id, site)
where run_id = @run;

insert into supply_cells (fid, site, cell_id, share, tonnes_per_year, haul_km, cost_per_t, geom)
select row_number() over (order by site, cell_id), site, cell_id, share, tonnes_per_year, haul_km, cost_per_t,
    fuelshed.cell_box(g, cell_id, cell_id)
from fuelshed.run_supply_cells, grid
where run_id = @run;

insert into alternative_plants (fid, alternative, site, plant_type, power_mw, npv, is_new, geom)
select row_number() over (order by alternative, site), alternative, site, plant_type, power_mw, npv, is_new, geom
from fuelshed.run_alternative_plants
where run_id = @run;

update candidates
set standalone_npv = alone.npv, standalone_type = alone.plant_type, chosen = alone.site in (select site from plants)
from unnest(@sites::text[], @standalone_npvs::float8[], @standalone_types::text[]) as alone (site, npv, plant_type)
where alone.site = candidates.site;

update publication set run_id = @run, currency = @currency;

analyze plants, supply_areas, supply_cells, candidates;

-- name: withdraw
delete from plants;

delete from supply_areas;

delete from supply_cells;

delete from alternative_plants;

delete from risk_sites;

delete from heat_pipes;

delete from site_regret;

update heat_networks set sold_mwh_per_year = 0 where sold_mwh_per_year <> 0;

update candidates set standalone_npv = null, standalone_type = null, chosen = false where chosen or standalone_type is not null;

update publication set run_id = null;
