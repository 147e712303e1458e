create or replace view report_breakdown with (security_barrier) as
select run_id, site, position, category, item, amount, present_value
from fuelshed.run_items
where run_id = (select run_id from publication);
comment on view report_breakdown is 'The account of each plant, item by item. Its present values add up to its NPV.';

create or replace view report_cash_flows with (security_barrier) as
select run_id, site, year, investment, revenue, expenses, tax, cash_flow, discounted_cash_flow,
       sum(cash_flow) over so_far as cumulative_cash_flow,
       sum(discounted_cash_flow) over so_far as cumulative_discounted_cash_flow,
       debt_service, equity_cash_flow, dscr,
       ebitda, depreciation, grant_received, salvage, credits, loan_drawn, interest, debt_balance, reserves
from fuelshed.run_years
where run_id = (select run_id from publication)
window so_far as (partition by site order by year);
comment on view report_cash_flows is 'Each year of each plant, from year 0, in the money of that year. Its discounted cash flows add up to its NPV.';

create or replace view report_financing with (security_barrier) as
select run_id, site, loan, min_dscr, equity_irr, npv_losses_carried_forward, equity, equity_npv
from fuelshed.run_financing
where run_id = (select run_id from publication);
comment on view report_financing is 'The debt and equity of each plant, which the optimizer did not weigh. The row with no site is the whole plan.';

create or replace view report_emissions with (security_barrier) as
select run_id, site, supply_chain_t_per_year, g_per_mj_fuel, saving, displaced_t_per_year, saving_t_per_year
from fuelshed.run_emissions
where run_id = (select run_id from publication);
comment on view report_emissions is 'The emissions of each plant at full output, if the scenario states any. The row with no site is the whole plan. Carbon in the wood itself, and changes in the forest''s stock, are not counted.';

create or replace view report_near_misses with (security_barrier) as
select run_id, site, plant_type, power_mw, npv, investment, break_even_electricity_per_mwh, break_even_heat_per_mwh, break_even_grant
from fuelshed.run_near_misses
where run_id = (select run_id from publication);
comment on view report_near_misses is 'Where the plan is to build nothing: the plant of each type that comes nearest to paying, and what would make it pay.';

create or replace view report_break_even with (security_barrier) as
select r.run_id, b.site,
       (r.assumptions #>> '{finance,electricity_per_mwh}')::double precision as electricity_per_mwh,
       b.break_even_electricity_per_mwh, b.fuel_cost_per_t, b.break_even_fuel_per_t
from fuelshed.runs r
cross join lateral (
    select null as site, r.break_even_electricity_per_mwh, fuel_cost_per_t, r.break_even_fuel_per_t
    from report_portfolio
    union all
    select site, break_even_electricity_per_mwh, fuel_cost_per_t, break_even_fuel_per_t
    from report_plants
) b
where r.run_id = (select run_id from publication);
comment on view report_break_even is 'The power price and the fuel cost at which NPV is zero, beside those assumed. The row with no site is the whole plan.';

create or replace view report_heat_sales as
select p.run_id, p.consumer, count(*)::integer as plants, sum(p.heat_sold_mwh) as heat_sold_mwh,
       n.demand_mwh_per_year, 0 * n.demand_mwh_per_year as oversold_mwh,
       sum(p.heat_sold_mwh) / nullif(n.demand_mwh_per_year, 0) as share_served
from report_plants p
left join heat_networks n on n.network = p.consumer
where p.heat_sold_mwh > 0
group by p.run_id, p.consumer, n.demand_mwh_per_year;
comment on view report_heat_sales is 'The heat that each network is sold, beside its demand.';
