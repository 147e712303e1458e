-- name: sheet_alternative_plants
select alternative, site, plant_type, power_mw, npv, investment, is_new
from report_alternative_plants
order by alternative, npv desc, site

-- name: sheet_alternatives
select alternative, npv, npv_given_up, investment, plants, power_mw, array_to_string(new_sites, ', ') as new_sites, gap
from report_alternatives
order by alternative

-- name: sheet_assumptions
select key, number, case when number is null then value end as text
from report_assumptions
order by key collate "C"

-- name: sheet_break_even
select coalesce(site, 'Whole plan') as site,
       b.electricity_per_mwh, b.break_even_electricity_per_mwh, b.fuel_cost_per_t, b.break_even_fuel_per_t
from report_break_even b
left join report_plants p using (site)
order by p.rank nulls first

-- name: sheet_breakdown
select b.site, b.category, b.item, b.amount, b.present_value
from report_breakdown b
join report_plants p using (site)
order by p.rank, b.position

-- name: sheet_candidate_funnel
select filter, remaining from candidate_funnel order by position

-- name: sheet_changes
select kind, subject, change, value_before, value_after, npv_change, previous_run_id
from report_changes
order by kind desc, subject

-- name: sheet_disconnected_roads
select network, length_km from report_disconnected_roads order by length_km desc, network

-- name: sheet_emissions
select coalesce(site, 'Whole plan') as site, supply_chain_t_per_year, g_per_mj_fuel, displaced_t_per_year, saving_t_per_year, saving
from fuelshed.run_emissions e
join publication using (run_id)
left join report_plants p using (site)
order by p.rank nulls first

-- name: sheet_existing_plants
select name, demand_tonnes_per_year, tonnes_per_year, unmet_tonnes_per_year
from report_existing_plants
order by tonnes_per_year desc, name

-- name: sheet_financing
select coalesce(site, 'Whole plan') as site, loan, equity, min_dscr, equity_irr, equity_npv, npv_losses_carried_forward
from fuelshed.run_financing f
join report_portfolio plan on plan.run_id = f.run_id and plan.plants > 0
left join report_plants p using (site)
order by p.rank nulls first

-- name: sheet_fuel_mix
select m.site, m.biomass_type, m.tonnes_per_year, m.share
from report_fuel_mix m
join report_plants p using (site)
order by p.rank, m.tonnes_per_year desc

-- name: sheet_heat_sales
select consumer, plants, heat_sold_mwh, demand_mwh_per_year, heat_sold_mwh / nullif(demand_mwh_per_year, 0) as share_served
from report_heat_sales
order by heat_sold_mwh desc, consumer

-- name: sheet_load_balance
select item, kind, tonnes_per_year from load_balance order by position

-- name: sheet_near_misses
select site, plant_type, power_mw, npv, investment, break_even_electricity_per_mwh, break_even_heat_per_mwh, break_even_grant
from fuelshed.run_near_misses
join publication using (run_id)
order by npv desc, plant_type

-- name: sheet_plants
select r.site, r.plant_type, r.power_mw, r.npv, r.investment, r.cash_flow_per_year, r.irr, r.payback_years, r.lcoe_per_mwh,
       r.electricity_mwh, r.heat_sold_mwh, r.consumer, r.tonnes_per_year, r.fuel_cost_per_t, r.mean_haul_km, r.area_km2,
       ST_Y(on_globe) as latitude, ST_X(on_globe) as longitude
from report_plants r
join plants p using (site)
cross join lateral ST_Transform(p.geom, 4326) as on_globe
order by r.rank

-- name: sheet_risk
select draws, npv_p10, npv_p50, npv_p90, npv_mean, chance_of_loss, chance_of_shortfall,
       regret_mean, regret_p90, infeasible_draws, unproved_draws, worst_gap,
       (to_jsonb(r) ->> 'dscr_covenant')::float8 as dscr_covenant, (to_jsonb(r) ->> 'chance_below_covenant')::float8 as chance_below_covenant
from report_risk r

-- name: sheet_risk_draws
select draw, d.electricity_price, d.heat_price, d.fuel_price, d.haul_cost, d.investment as investment_factor, d.yield,
       d.hours, d.heat_demand, d.maintenance, d.heat_value, d.collection_cost, d.construction_delay,
       d.plan_npv, d.shortfall_tonnes, d.min_dscr, d.best_status, d.best_npv, regret
from report_risk_draws
join fuelshed.risk_draws d using (study_id, draw)
order by draw

-- name: sheet_risk_sites
select site, chosen_share, nearby_share, in_plan from risk_sites order by chosen_share desc, site

-- name: sheet_risk_tornado
select factor, low, high, npv_at_low, npv_at_high, swing from report_risk_tornado order by swing desc, factor

-- name: sheet_runs
select run_id, started_at, status, published, model, method, plants, npv, npv_change, gap, error
from report_runs
order by run_id desc
limit 1000

-- name: sheet_sources
select layer, source, description, fingerprint from report_sources order by position

-- name: sheet_summary
select scenario, npv, investment, irr, payback_years, lcoe_per_mwh, plants, power_mw,
       cash_flow_per_year, electricity_mwh, heat_sold_mwh, tonnes_per_year, fuel_cost_per_t, mean_haul_km,
       bound, gap, proved, (select count(*) from report_warnings) as warnings,
       years, discount_rate, cash_flow_mode, model, method, run_id, finished_at
from report_portfolio

-- name: sheet_terms
select budget, investment, budget_left,
       array_to_string(required_sites, ', ') as required_sites, array_to_string(forbidden_sites, ', ') as forbidden_sites,
       npv, unrestricted_npv, npv_given_up
from report_terms
where budget is not null or cardinality(required_sites || forbidden_sites) > 0

-- name: sheet_warnings
select warning from report_warnings order by position

-- name: plants_csv
select r.site, r.plant_type, r.power_mw, r.npv, r.investment, r.cash_flow_per_year, r.irr, r.payback_years, r.lcoe_per_mwh,
       r.break_even_electricity_per_mwh, r.break_even_fuel_per_t, r.electricity_mwh, r.heat_sold_mwh, r.consumer,
       r.tonnes_per_year, r.fuel_cost_per_t, r.mean_haul_km, r.area_km2,
       ST_X(p.geom) as x, ST_Y(p.geom) as y, ST_X(on_globe) as longitude, ST_Y(on_globe) as latitude, r.rank, r.run_id
from report_plants r
join plants p using (site)
cross join lateral ST_Transform(p.geom, 4326) as on_globe
order by r.rank

-- name: plant_places
select p.site, ST_X(p.geom), ST_Y(p.geom)
from plants p
join report_plants r using (site)
order by r.rank
