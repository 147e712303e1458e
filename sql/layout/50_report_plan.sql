-- The report views present what a run stored, and add it up. They compute no economics of their own.
-- Each one that reads fuelshed.* is a security barrier, so that a scenario's reader sees that scenario alone.

create or replace view report_plants with (security_barrier) as
select p.run_id,
       row_number() over (order by p.npv desc, p.site collate "C")::integer as rank,
       p.site, p.plant_type, p.power_mw, p.npv, p.investment, p.cash_flow_per_year,
       p.irr, p.payback_years, p.lcoe_per_mwh, p.break_even_electricity_per_mwh, p.break_even_fuel_per_t,
       p.electricity_mwh, p.heat_sold_mwh, p.consumer,
       p.tonnes_per_year, p.fuel_cost_per_t, p.mean_haul_km, a.area_km2
from fuelshed.run_plants p
left join fuelshed.run_supply_areas a using (run_id, site)
where p.run_id = (select run_id from publication);
comment on view report_plants is 'Each plant of the published plan, with its returns, its output and its fuel.';

create or replace view report_portfolio with (security_barrier) as
select r.run_id, r.scenario, p.currency, r.npv, r.investment, r.irr, r.payback_years, r.lcoe_per_mwh,
       total.plants, total.power_mw, total.cash_flow_per_year, total.electricity_mwh, total.heat_sold_mwh,
       total.tonnes_per_year, total.fuel_cost_per_t, total.mean_haul_km,
       nullif(r.bound, 'Infinity') as bound, nullif(r.gap, 'Infinity') as gap, coalesce(r.proved, false) as proved,
       r.model, r.method, r.solve_seconds, r.finished_at,
       (r.assumptions #>> '{finance,years}')::integer as years,
       (r.assumptions #>> '{finance,discount_rate}')::double precision as discount_rate,
       r.assumptions #>> '{finance,cash_flow}' as cash_flow_mode
from publication p
join fuelshed.runs r using (run_id)
cross join (
    select count(*)::integer as plants,
           coalesce(sum(power_mw), 0) as power_mw,
           coalesce(sum(cash_flow_per_year), 0) as cash_flow_per_year,
           coalesce(sum(electricity_mwh), 0) as electricity_mwh,
           coalesce(sum(heat_sold_mwh), 0) as heat_sold_mwh,
           coalesce(sum(tonnes_per_year), 0) as tonnes_per_year,
           sum(fuel_cost_per_t * tonnes_per_year) / nullif(sum(tonnes_per_year), 0) as fuel_cost_per_t,
           sum(mean_haul_km * tonnes_per_year) / nullif(sum(tonnes_per_year), 0) as mean_haul_km
    from report_plants
) total;
comment on view report_portfolio is 'The published plan as a whole: one row, or none before the first run.';

create or replace view report_terms with (security_barrier) as
select r.run_id, terms.budget, r.investment, terms.budget - r.investment as budget_left,
       array(select jsonb_array_elements_text(r.assumptions #> '{optimize,require}')) as required_sites,
       array(select jsonb_array_elements_text(r.assumptions #> '{optimize,forbid}')) as forbidden_sites,
       r.npv, r.unrestricted_npv, nullif(r.unrestricted_bound, 'Infinity') as unrestricted_bound,
       r.unrestricted_npv - r.npv as npv_given_up
from fuelshed.runs r
cross join lateral (select (r.assumptions #>> '{optimize,budget}')::double precision as budget) terms
where r.run_id = (select run_id from publication);
comment on view report_terms is 'The investor''s own terms: the budget, the required and forbidden sites, and the NPV that those sites give up.';

create or replace view report_alternative_plants with (security_barrier) as
select run_id, alternative, site, plant_type, power_mw, npv, investment, is_new
from fuelshed.run_alternative_plants
where run_id = (select run_id from publication);
comment on view report_alternative_plants is 'The plants of each runner-up.';

create or replace view report_alternatives with (security_barrier) as
select a.run_id, a.alternative, a.npv, r.npv - a.npv as npv_given_up, a.investment,
       total.plants, total.power_mw, total.new_sites,
       nullif(a.bound, 'Infinity') as bound, nullif(a.gap, 'Infinity') as gap
from fuelshed.run_alternatives a
join fuelshed.runs r using (run_id)
cross join lateral (
    select count(*)::integer as plants,
           coalesce(sum(p.power_mw), 0) as power_mw,
           coalesce(array_agg(p.site order by p.site collate "C") filter (where p.is_new), '{}') as new_sites
    from fuelshed.run_alternative_plants p
    where p.run_id = a.run_id and p.alternative = a.alternative
) total
where a.run_id = (select run_id from publication);
comment on view report_alternatives is 'The runners-up: the next best plans that have a plant in a new place, and the NPV that each gives up.';
