create or replace view report_limits with (security_barrier) as
select run_id, position, key, kind, description, value, used, binding, next_value, worth_at_least, worth_at_most
from fuelshed.run_limits
where run_id = (select run_id from publication);
comment on view report_limits is 'Each count, budget, radius and heat demand that the scenario states, and whether it holds the published plan back.';
comment on column report_limits.run_id is 'The run, as in report_runs.run_id.';
comment on column report_limits.position is 'Order of the rows.';
comment on column report_limits.key is 'The key in the scenario, as --set writes it, or heat_demand[NETWORK].';
comment on column report_limits.kind is 'count, budget, radius or heat demand.';
comment on column report_limits.description is 'The limit in words.';
comment on column report_limits.value is 'The limit, in plants, money, km or MWh a year.';
comment on column report_limits.used is 'The plan''s plants, investment, distance to its farthest cell, or heat sold.';
comment on column report_limits.binding is 'The plan has reached the limit. A budget binds if a better plan was found beyond it.';
comment on column report_limits.next_value is 'The limit, one step looser: by one plant, or else by 10%.';
comment on column report_limits.worth_at_least is 'The NPV that a checked plan at next_value adds to the published one. NULL unless the limit binds and optimize.sensitivity is set.';
comment on column report_limits.worth_at_most is 'No plan at next_value adds more: this is proved. NULL also if the time limit came before any bound.';

create table if not exists site_regret (
    fid integer primary key,
    site text not null unique,
    at_least double precision,
    at_most double precision,
    plant_type text,
    chosen boolean not null,
    geom geometry(Point) not null
);
comment on table site_regret is 'For each candidate, the published NPV less that of the best plan that builds there. Below 0, that plan is better, by no more than the published plan''s gap. Empty unless optimize.sensitivity is set.';
comment on column site_regret.at_least is 'Every plan that builds here gives up this much or more: this is proved. NULL where it is proved that no plan can build here.';
comment on column site_regret.at_most is 'What a checked plan that builds here gives up. NULL where none was found.';
comment on column site_regret.plant_type is 'The type that this plan builds here.';
comment on column site_regret.chosen is 'The published plan builds here.';

create or replace view report_replacement_costs with (security_barrier) as
select run_id, site, npv_given_up, at_least, verdict, new_sites
from fuelshed.run_replacement_costs
where run_id = (select run_id from publication);
comment on view report_replacement_costs is 'For each plant, the published NPV less that of the best plan with no plant closer to it than optimize.alternative_distance_km. Empty unless optimize.sensitivity is set.';
comment on column report_replacement_costs.run_id is 'The run, as in report_runs.run_id.';
comment on column report_replacement_costs.npv_given_up is 'What a checked plan of that kind gives up, so the most that is lost. Below 0, that plan is better, within the published plan''s gap. NULL where none was found.';
comment on column report_replacement_costs.at_least is 'Every such plan gives up this much or more: this is proved. NULL where it is proved that there is none, as beside a required site.';
comment on column report_replacement_costs.verdict is 'firm: the loss is proved to exceed 2% of the plant''s investment. could move: a plan loses no more than that. undecided: neither is known.';
comment on column report_replacement_costs.new_sites is 'Where that plan builds and the published one does not.';

alter table supply_cells add column if not exists max_purchase_per_t double precision;
alter table supply_cells add column if not exists max_premium_per_t double precision;
comment on column supply_cells.max_purchase_per_t is 'Up to this purchase price for a real tonne of this cell alone, the same plants do best to keep buying it. Exact in the mixed model; in the binary one a lower limit, or with over 200 cells bought the price in the linear relaxation. NULL without optimize.sensitivity, or where they cannot be fed otherwise.';
comment on column supply_cells.max_premium_per_t is 'max_purchase_per_t less the cell''s purchase price.';
