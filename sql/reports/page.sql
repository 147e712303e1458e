-- All that the page says in words and tables. A list with no rows is null.
-- A schema keeps the views of release 0.1.0 until its next run, so what they lack is read from the history.
select json_build_object(
    'plan', (select to_json(p) from report_portfolio p),
    'plants', (select json_agg(p order by rank) from (
        select r.*, ST_Y(on_globe) as latitude, ST_X(on_globe) as longitude, to_json(f) as financing, to_json(e) as emissions
        from report_plants r
        left join fuelshed.run_financing f using (run_id, site)
        left join fuelshed.run_emissions e using (run_id, site)
        join plants using (site)
        cross join lateral ST_Transform(geom, 4326) as on_globe) p),
    'fleet', (select json_agg(t order by power_mw desc, plant_type) from (
        select plant_type, power_mw, count(*) as plants from report_plants group by 1, 2) t),
    'items', (select json_agg(i order by position) from (
        select max(position) as position, category, item, sum(amount) as amount, sum(present_value) as present_value
        from report_breakdown
        group by category, item
        having sum(abs(amount)) >= 0.5) i),
    'break_even', (select to_json(b) from report_break_even b where site is null),
    'financing', (select to_json(f) from fuelshed.run_financing f join publication using (run_id) where site is null),
    'cover', (select json_agg(y order by year) from (
        select year, sum(ebitda) as ebitda, sum(debt_service) as debt_service
        from fuelshed.run_years
        join publication using (run_id)
        group by year
        having sum(debt_service) > 0) y),
    'emissions', (select to_json(e) from fuelshed.run_emissions e join publication using (run_id) where site is null),
    'near_misses', (select json_agg(m order by npv desc, plant_type) from fuelshed.run_near_misses m join publication using (run_id)),
    'unlimited_heat_npv', (select unlimited_heat_npv from fuelshed.runs join publication using (run_id)),
    'fuel_mix', (select json_agg(m order by tonnes_per_year desc, name) from (
        select biomass_type as name, sum(tonnes_per_year) as tonnes_per_year from report_fuel_mix group by 1) m),
    'fuel_costs', (select json_agg(c order by position) from (
        select min(position) as position, item, sum(amount) / (select nullif(tonnes_per_year, 0) from report_portfolio) as amount
        from report_breakdown
        where category = 'expense' and item = any (@fuel_items::text[])
        group by item
        having sum(amount) <> 0) c),
    'heat_sales', (select json_agg(h order by heat_sold_mwh desc, consumer) from report_heat_sales h),
    'terms', (select to_json(t) from report_terms t),
    'firmness', json_build_object(
        'limits', (select json_agg(l order by position) from fuelshed.run_limits l join publication using (run_id) where binding),
        'replacements', (select json_agg(r order by rank) from fuelshed.run_replacement_costs r join report_plants using (run_id, site))),
    'alternatives', (select json_agg(a order by alternative) from report_alternatives a),
    'mills', (select json_agg(m order by tonnes_per_year desc, name) from report_existing_plants m),
    'cut_off_roads', (select json_build_object('networks', count(*), 'length_km', coalesce(sum(length_km), 0),
                                               'longest_km', coalesce(max(length_km), 0))
                      from report_disconnected_roads),
    'balance', (select json_agg(b order by position) from (select *, item as name from load_balance) b),
    'funnel', (select json_agg(f order by position) from (
        -- An investor needs the filter, not the scenario key that it ends in.
        select position, regexp_replace(filter, ' \([a-z]+[_.][a-z_]+\)$', '') as filter, remaining from candidate_funnel) f),
    'candidates', (select count(*) from candidates),
    'changes', (select json_agg(c order by kind desc, subject) from report_changes c),
    'runs', (select json_agg(r order by run_id desc) from (
        select run_id, started_at, status, published, plants, npv, npv_change
        from report_runs
        where status not in ('skipped', 'running') and run_id <= (select run_id from publication)
        order by run_id desc
        limit 8) r),
    'assumptions', (select json_agg(a order by key collate "C") from report_assumptions a),
    'scenario', (select assumptions from report_runs where published),
    'sources', (select json_agg(s order by position) from report_sources s),
    'warnings', (select json_agg(warning order by position) from report_warnings))
