create table if not exists risk_sites (
    fid integer primary key,
    site text not null,
    chosen_share double precision not null,
    nearby_share double precision not null,
    in_plan boolean not null,
    geom geometry(Point) not null
);
comment on table risk_sites is 'The sites that get a plant when the draws of the risk study are solved again.';
comment on column risk_sites.chosen_share is 'Share of the draws whose best plan builds here.';
comment on column risk_sites.nearby_share is 'Share of the draws whose best plan builds here or nearer than optimize.alternative_distance_km.';
comment on column risk_sites.in_plan is 'Whether the published plan builds here.';

create or replace view report_risk_draws with (security_barrier) as
select study_id, draw, electricity_price, heat_price, fuel_price, haul_cost, investment, yield,
    plan_npv, shortfall_tonnes, best_status, best_npv, best_bound,
    case when best_npv is not null then greatest(best_npv - plan_npv, 0) end as regret, best_sites,
    hours, heat_demand, maintenance, heat_value, collection_cost, construction_delay, min_dscr
from fuelshed.risk_draws
where study_id = (
    select study_id from fuelshed.risk_studies join publication using (run_id)
    where finished_at is not null order by finished_at desc limit 1);
comment on view report_risk_draws is 'A row for each draw of the latest risk study of the published plan.';
comment on column report_risk_draws.study_id is 'The study in fuelshed.risk_studies.';
comment on column report_risk_draws.draw is 'Number of the draw, from 1.';
comment on column report_risk_draws.electricity_price is 'Factor on the power price.';
comment on column report_risk_draws.heat_price is 'Factor on the heat price.';
comment on column report_risk_draws.fuel_price is 'Factor on the purchase price of fuel.';
comment on column report_risk_draws.haul_cost is 'Factor on the cost of a tonne-kilometre.';
comment on column report_risk_draws.investment is 'Factor on the cost of plants, storage and networks.';
comment on column report_risk_draws.yield is 'Factor on the tonnes of every cell.';
comment on column report_risk_draws.plan_npv is 'NPV of the published plants in this draw.';
comment on column report_risk_draws.shortfall_tonnes is 'Reference tonnes a year that they need and cannot get.';
comment on column report_risk_draws.best_status is 'How the search for this draw''s best plan ended: optimal, feasible, infeasible or no_solution.';
comment on column report_risk_draws.best_npv is 'NPV of the best plan found for this draw; NULL if there is none.';
comment on column report_risk_draws.best_bound is 'Proved upper limit on any plan in this draw.';
comment on column report_risk_draws.regret is 'What knowing the draw in advance would have gained.';
comment on column report_risk_draws.best_sites is 'The sites of that best plan.';
comment on column report_risk_draws.hours is 'Factor on the running hours, and so on power, heat and fuel.';
comment on column report_risk_draws.heat_demand is 'Factor on the demand of every heat network.';
comment on column report_risk_draws.maintenance is 'Factor on the O&M of plants and networks.';
comment on column report_risk_draws.heat_value is 'Factor on the heat in a tonne of fuel.';
comment on column report_risk_draws.collection_cost is 'Factor on the cost of collection.';
comment on column report_risk_draws.construction_delay is 'Whole years by which operation starts late.';
comment on column report_risk_draws.min_dscr is 'The lowest cover in any year of the published plan''s loans; NULL with no debt.';

create or replace view report_risk with (security_barrier) as
select count(*)::integer as draws,
    percentile_cont(0.1) within group (order by plan_npv) as npv_p10,
    percentile_cont(0.5) within group (order by plan_npv) as npv_p50,
    percentile_cont(0.9) within group (order by plan_npv) as npv_p90,
    avg(plan_npv order by draw) as npv_mean,
    avg((plan_npv < 0)::integer)::float8 as chance_of_loss,
    avg((shortfall_tonnes > 0)::integer)::float8 as chance_of_shortfall,
    avg(regret order by draw) as regret_mean,
    percentile_cont(0.9) within group (order by regret) as regret_p90,
    (count(*) filter (where best_status = 'infeasible'))::integer as infeasible_draws,
    (count(*) filter (where best_status in ('feasible', 'no_solution')))::integer as unproved_draws,
    max((best_bound - best_npv) / greatest(abs(best_npv), 1)) as worst_gap,
    dscr_covenant,
    -- A loan that is sized to the covenant meets it, whatever the rounding.
    avg((min_dscr < dscr_covenant - 1e-9)::integer)::float8 as chance_below_covenant,
    percentile_cont(0.1) within group (order by min_dscr) as min_dscr_p10
from report_risk_draws
join (select study_id, (design #>> '{ranges,dscr_covenant}')::float8 as dscr_covenant from fuelshed.risk_studies) s using (study_id)
group by study_id, dscr_covenant;
comment on view report_risk is 'One row: the latest risk study of the published plan. Empty until fuelshed risk has run.';
comment on column report_risk.draws is 'Number of draws.';
comment on column report_risk.npv_p10 is 'One draw in ten gives the published plan a lower NPV.';
comment on column report_risk.npv_p50 is 'The median NPV.';
comment on column report_risk.npv_p90 is 'One draw in ten gives a higher NPV.';
comment on column report_risk.npv_mean is 'The mean NPV.';
comment on column report_risk.chance_of_loss is 'Share of the draws with a negative NPV.';
comment on column report_risk.chance_of_shortfall is 'Share of the draws in which the plants cannot all get enough fuel.';
comment on column report_risk.regret_mean is 'Mean of what knowing the draw in advance would have gained.';
comment on column report_risk.regret_p90 is 'One draw in ten has a higher regret.';
comment on column report_risk.infeasible_draws is 'Draws in which no plan meets the rules. They have no regret.';
comment on column report_risk.unproved_draws is 'Draws whose search ended outside the gap, most often at its time limit.';
comment on column report_risk.worst_gap is 'The largest proved gap of any draw''s best plan.';
comment on column report_risk.dscr_covenant is 'The lowest debt service cover that the lender allows; NULL where none is stated.';
comment on column report_risk.chance_below_covenant is 'Share of the draws in which the plan''s cover falls below that in some year.';
comment on column report_risk.min_dscr_p10 is 'One draw in ten has a year with a lower cover; NULL with no debt.';

create or replace view report_risk_tornado with (security_barrier) as
select factor, low, high, npv_at_low, npv_at_high, abs(npv_at_high - npv_at_low) as swing
from fuelshed.risk_swings
where study_id = (select study_id from report_risk_draws limit 1)
order by swing desc, factor;
comment on view report_risk_tornado is 'The published plan with one factor at each end of its range and the rest at 1, widest swing first.';
comment on column report_risk_tornado.factor is 'The key in [risk].';
comment on column report_risk_tornado.low is 'Low end of the range.';
comment on column report_risk_tornado.high is 'High end of the range.';
comment on column report_risk_tornado.npv_at_low is 'NPV at the low end.';
comment on column report_risk_tornado.npv_at_high is 'NPV at the high end.';
comment on column report_risk_tornado.swing is 'The difference between the two.';
