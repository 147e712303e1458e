-- name: has_schema
select exists (select from fuelshed.scenarios where scenario = @scenario::text and 'risk_sites' = any (relations))
    and to_regclass(format('%I.publication', @scenario::text)) is not null;

-- name: wanted
select s.run_id, r.scenario, s.design
from fuelshed.risk_studies s
join fuelshed.runs r using (run_id)
where study_id = @study and not exists (select from fuelshed.risk_draws where study_id = @study and draw = @draw);

-- name: published_run
select run_id, assumptions, npv from publication join fuelshed.runs using (run_id);

-- name: published_plants
select site, plant_type, consumer,
    array(select cell_id from supply_cells c where c.site = p.site order by cell_id),
    array(select share from supply_cells c where c.site = p.site order by cell_id)
from plants p
order by fid;

-- name: open
-- A scenario has one study running at a time, so that an abandoned one cannot block the queue.
delete from fuelshed.risk_studies
where finished_at is null and (run_id, design) <> (@run::bigint, @design::jsonb)
    and run_id in (select run_id from fuelshed.runs where scenario = @scenario);

insert into fuelshed.risk_studies (run_id, design) values (@run, @design)
on conflict (run_id, design) do update set finished_at = risk_studies.finished_at
returning study_id;

-- name: missing
select draw
from generate_series(1, @draws::integer) as draw
where draw not in (select draw from fuelshed.risk_draws where study_id = @study)
order by draw;

-- name: add_draw
insert into fuelshed.risk_draws (study_id, draw, electricity_price, heat_price, fuel_price, haul_cost, investment, yield,
    hours, heat_demand, maintenance, heat_value, collection_cost, construction_delay, min_dscr,
    plan_npv, shortfall_tonnes, best_status, best_npv, best_bound, best_sites)
select study_id, @draw, @electricity_price, @heat_price, @fuel_price, @haul_cost, @investment, @yield,
    @hours, @heat_demand, @maintenance, @heat_value, @collection_cost, @construction_delay, @min_dscr,
    @plan_npv, @shortfall_tonnes, @best_status, @best_npv, @best_bound, @best_sites
from fuelshed.risk_studies
where study_id = @study
on conflict do nothing;

-- name: add_swing
insert into fuelshed.risk_swings (study_id, factor, low, high, npv_at_low, npv_at_high)
values (@study, @factor, @low, @high, @npv_at_low, @npv_at_high)
on conflict do nothing;

-- name: progress
select exists (select from fuelshed.risk_studies where study_id = @study),
    (select count(*) from fuelshed.risk_draws where study_id = @study),
    coalesce((
        select errors[cardinality(errors)] ->> 'error'
        from fuelshed.river_job
        where id = any (@jobs::bigint[]) and state in ('cancelled', 'discarded')
        limit 1), '');

-- name: finish
update fuelshed.risk_studies set finished_at = clock_timestamp() where study_id = @study;

delete from risk_sites;

with built as materialized (
    select draw, c.fid, c.site, c.chosen, c.geom
    from fuelshed.risk_draws, unnest(best_sites) as best (site)
    join candidates c using (site)
    where study_id = @study
)
insert into risk_sites (fid, site, chosen_share, nearby_share, in_plan, geom)
select fid, site,
    (select count(*) from built b where b.fid = c.fid)::float8 / @draws::integer,
    (select count(distinct draw) from built b where b.fid = c.fid or ST_Distance(b.geom, c.geom) < @nearby_m::float8)::float8 / @draws::integer,
    chosen, geom
from candidates c
where chosen or fid in (select fid from built);

-- name: summary
-- Until its next run, a schema of release 0.1.0 lacks the last column.
select draws, npv_p10, npv_p50, npv_p90, chance_of_loss, chance_of_shortfall, regret_mean, regret_p90,
    infeasible_draws, unproved_draws, worst_gap, (to_jsonb(r) ->> 'chance_below_covenant')::float8
from report_risk r;

-- name: tornado
select factor, low, high, npv_at_low, npv_at_high from report_risk_tornado;
