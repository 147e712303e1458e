-- name: plan_returns
select npv, irr, discount_rate from report_portfolio

-- name: plan_years
-- A plan with no plants still has its years.
select year, coalesce(sum(f.investment), 0), coalesce(sum(f.revenue), 0), coalesce(sum(f.expenses), 0), coalesce(sum(f.tax), 0),
       coalesce(sum(f.cash_flow), 0), coalesce(sum(f.discounted_cash_flow), 0), coalesce(sum(f.cumulative_discounted_cash_flow), 0)
from generate_series(0, (select years from report_portfolio)) as year
left join report_cash_flows f using (year)
group by year
order by year

-- name: plant_years
select site, p.npv, p.irr, array_agg(f.cash_flow order by f.year)
from report_plants p
join report_cash_flows f using (site)
group by site, p.rank, p.npv, p.irr
order by p.rank
