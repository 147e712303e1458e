-- name: add_plant
insert into fuelshed.run_plants (run_id, site, plant_type, power_mw, npv, investment, cash_flow_per_year, irr, payback_years,
    lcoe_per_mwh, break_even_electricity_per_mwh, break_even_fuel_per_t, electricity_mwh, heat_sold_mwh, consumer, pipe_km,
    tonnes_per_year, fuel_cost_per_t, mean_haul_km, geom)
select @run, site, @plant_type, @power_mw, @npv, @investment, @cash_flow_per_year, @irr, @payback_years,
    @lcoe_per_mwh, @break_even_electricity_per_mwh, @break_even_fuel_per_t, @electricity_mwh, @heat_sold_mwh,
    @consumer, @pipe_km, @tonnes_per_year, @fuel_cost_per_t, @mean_haul_km, geom
from candidates
where site = @site;

insert into fuelshed.run_items (run_id, site, category, item, amount, present_value, position)
select @run, @site, *
from unnest(@categories::text[], @items::text[], @amounts::float8[], @present_values::float8[]) with ordinality;

insert into fuelshed.run_supply_cells (run_id, site, cell_id, share, tonnes_per_year, haul_km, cost_per_t)
select @run, @site, *
from unnest(@cells::integer[], @shares::float8[], @tonnes::float8[], @hauls_km::float8[], @costs_per_t::float8[]);

insert into fuelshed.run_supply_areas (run_id, site, tonnes_per_year, area_km2, geom)
select @run, @site, @tonnes_per_year, cardinality(@cells::integer[]) * (g).cell_size_m ^ 2 / 1e6,
    ST_Multi(fuelshed.dissolve(g, (select range_agg(int4range(cell_id, cell_id + 1)) from unnest(@cells::integer[]) as cell_id)))
from grid
where cardinality(@cells::integer[]) > 0;

-- name: add_totals
update fuelshed.runs
set method = @method, npv = @npv, bound = @bound, gap = @gap, proved = @proved, solve_seconds = @solve_seconds,
    investment = @investment, irr = @irr, payback_years = @payback_years, lcoe_per_mwh = @lcoe_per_mwh,
    break_even_electricity_per_mwh = @break_even_electricity_per_mwh, break_even_fuel_per_t = @break_even_fuel_per_t,
    unrestricted_npv = @unrestricted_npv, unrestricted_bound = @unrestricted_bound, unlimited_heat_npv = @unlimited_heat_npv
where run_id = @run;

-- name: add_alternative
insert into fuelshed.run_alternatives (run_id, alternative, npv, bound, gap, investment)
values (@run, @alternative, @npv, @bound, @gap, @investment);

insert into fuelshed.run_alternative_plants (run_id, alternative, site, plant_type, power_mw, npv, investment, is_new, geom)
select @run, @alternative, plant.*, c.geom
from unnest(@sites::text[], @plant_types::text[], @powers_mw::float8[], @npvs::float8[], @investments::float8[], @are_new::boolean[])
    as plant (site, plant_type, power_mw, npv, investment, is_new)
join candidates c using (site);

-- name: fuel_mix
-- Splits each delivery among the types of the wood that is left in its cell, as cells/compose does.
create temp table mix on commit drop as
select cell_id, (@names::text[])[biomass_type] as name, tonnes / sum(tonnes) over (partition by cell_id) as share
from fuelshed.layer_wood
where layer_id = @wood and biomass_type > 0 and closed_by = 0 and harvest_system >= 0 and (cell_id in (select cell_id from supply_cells)) is true;

analyze mix;

insert into fuelshed.run_fuel_mix (run_id, site, biomass_type, tonnes_per_year)
select @run, site, coalesce(mix.name, 'unclassified'), sum(tonnes_per_year * coalesce(mix.share, 1))
from supply_cells
left join mix using (cell_id)
group by 2, 3;

-- name: add_years
insert into fuelshed.run_years (run_id, site, year, investment, revenue, expenses, tax, cash_flow, discounted_cash_flow, grant_received,
    salvage, credits, ebitda, depreciation, loan_drawn, debt_service, interest, debt_balance, reserves, equity_cash_flow, dscr)
select @run, @site, *
from unnest(array(select generate_series(0, cardinality(@cash_flows::float8[]) - 1)),
    @investments::float8[], @revenues::float8[], @expenses::float8[], @taxes::float8[], @cash_flows::float8[],
    @discounted_cash_flows::float8[], @grants::float8[], @salvages::float8[], @credits::float8[], @ebitdas::float8[],
    @depreciations::float8[], @draws::float8[], @debt_services::float8[], @interests::float8[], @debt_balances::float8[],
    @reserves::float8[], @equity_cash_flows::float8[], @dscrs::float8[]);

-- name: add_financing
insert into fuelshed.run_financing (run_id, site, loan, min_dscr, equity_irr, npv_losses_carried_forward, equity, equity_npv)
values (@run, @site, @loan, @min_dscr, @equity_irr, @npv_losses_carried_forward, @equity, @equity_npv);

-- name: add_emissions
insert into fuelshed.run_emissions (run_id, site, supply_chain_t_per_year, g_per_mj_fuel, saving, displaced_t_per_year, saving_t_per_year)
values (@run, @site, @supply_chain_t, @g_per_mj_fuel, @saving, @displaced_t, @saving_t);

-- name: add_near_miss
insert into fuelshed.run_near_misses (run_id, site, plant_type, power_mw, npv, investment,
    break_even_electricity_per_mwh, break_even_heat_per_mwh, break_even_grant)
values (@run, @site, @plant_type, @power_mw, @npv, @investment, @electricity_per_mwh, @heat_per_mwh, @grant);
