-- name: plan_figures
select (select assumptions from report_runs where published), npv, irr,
       (select equity_irr from fuelshed.run_financing where run_id = p.run_id and site is null),
       power_mw, electricity_mwh, heat_sold_mwh, tonnes_per_year,
       array(select sum(debt_service) from fuelshed.run_years where run_id = p.run_id group by year order by year)
from report_portfolio p

-- name: plan_items
select category, item, sum(amount) from report_breakdown group by 1, 2 having sum(abs(amount)) > 0 order by max(position)

-- name: plan_years
-- A plan with no plants still has its years.
select year, coalesce(sum(f.investment), 0), coalesce(sum(f.revenue), 0), coalesce(sum(f.expenses), 0), coalesce(sum(f.tax), 0),
       coalesce(sum(f.cash_flow), 0), coalesce(sum(f.discounted_cash_flow), 0), coalesce(sum(f.cumulative_discounted_cash_flow), 0)
from generate_series(0, coalesce((select max(year) from report_cash_flows), (select years from report_portfolio))) as year
left join report_cash_flows f using (year)
group by year
order by year

-- name: plant_years
select site, p.npv, p.irr, array_agg(f.cash_flow order by f.year)
from report_plants p
join report_cash_flows f using (site)
group by site, p.rank, p.npv, p.irr
order by p.rank
