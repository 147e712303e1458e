create or replace view report_supply_curve with (security_barrier) as
select run_id, site, cell_id, cost_per_t, haul_km, tonnes_per_year,
       sum(tonnes_per_year) over (partition by site order by cost_per_t, cell_id) as plant_cumulative_tonnes,
       sum(tonnes_per_year) over (order by cost_per_t, cell_id, site) as cumulative_tonnes
from fuelshed.run_supply_cells
where run_id = (select run_id from publication);
comment on view report_supply_curve is 'Every delivery of the plan, with the tonnes bought at its cost or less.';

create or replace view report_fuel_mix with (security_barrier) as
select run_id, site, biomass_type, tonnes_per_year,
       tonnes_per_year / nullif(sum(tonnes_per_year) over (partition by site), 0) as share
from fuelshed.run_fuel_mix
where run_id = (select run_id from publication);
comment on view report_fuel_mix is 'The tonnes of each biomass type that each plant buys.';

create or replace view report_existing_plants as
select name, demand_tonnes_per_year, tonnes_per_year,
       greatest(demand_tonnes_per_year - tonnes_per_year, 0) as unmet_tonnes_per_year
from existing_plants;
comment on view report_existing_plants is 'The mills that already buy wood, and the fuel that they take before any new plant.';

create or replace view report_disconnected_roads as
select network, sum(length_km) as length_km
from disconnected_roads
group by network;
comment on view report_disconnected_roads is 'The road networks that are not connected to the main one.';
