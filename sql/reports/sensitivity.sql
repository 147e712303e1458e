-- name: high_regret
-- A percentile, so that the worst sites do not stretch the colour ramp.
select coalesce(percentile_disc(0.75) within group (order by at_most), 1) from site_regret where at_most >= 1

-- name: map_regret
select at_most, ST_X(geom), ST_Y(geom) from site_regret order by at_most, fid

-- name: sheet_limits
select key, kind, value as limit_value, used, binding, next_value, worth_at_least, worth_at_most
from fuelshed.run_limits
join publication using (run_id)
order by position

-- name: sheet_replacement_costs
select site, verdict, at_least, npv_given_up as at_most, array_to_string(new_sites, ', ') as new_sites
from fuelshed.run_replacement_costs
join report_plants p using (run_id, site)
order by p.rank

-- name: sheet_site_regret
select site, plant_type, chosen as in_plan, at_least, at_most, ST_Y(on_globe) as latitude, ST_X(on_globe) as longitude
from site_regret, ST_Transform(geom, 4326) as on_globe
order by at_most, at_least, site
