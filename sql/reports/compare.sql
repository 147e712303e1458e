-- What one plan brings to a comparison.
select json_build_object(
    'npv', npv, 'bound', bound, 'years', years, 'discount_rate', discount_rate, 'cash_flow_mode', cash_flow_mode,
    'plants', (select json_agg(p order by rank) from (
        select r.rank, site, r.plant_type, r.power_mw, r.npv, ST_Y(on_globe) as latitude, ST_X(on_globe) as longitude
        from report_plants r
        join plants using (site)
        cross join lateral ST_Transform(geom, 4326) as on_globe) p),
    'assumptions', (select json_object_agg(key, json_build_object('text', value, 'number', number)) from report_assumptions),
    'contents', (select json_object_agg(layer, fingerprint) from report_sources),
    'warnings', (select json_agg(warning order by position) from report_warnings))
from report_portfolio
