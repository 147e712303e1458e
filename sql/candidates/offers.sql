-- What each place that passed (candidates/store) would gain by a pipe to each network of stated demand, where that pays.
-- With free pipes of any length every place gains the same, so nothing is listed.
create temp table pipe_starts on commit drop as
select probe, geom
from fuelshed.layer_places
where layer_id = @places and failed is null and @spacing_m::float8 > 0 and @heat_mwh::float8 * @per_heat_mwh::float8 > 0
    and (@per_pipe_km::float8 > 0 or @max_pipe_km::float8 is not null)
    and exists (select from heat_networks where demand_mwh_per_year > 0);

create index on pipe_starts using gist (geom);

analyze pipe_starts;

create temp table offers on commit drop as
with buyers as materialized (
    select n.fid as network_id, n.demand_mwh_per_year as demand_mwh, sales, ST_Force2D(f.geom) as geom,
        1000 * least(sales / nullif(@per_pipe_km::float8, 0), @max_pipe_km::float8 + 1e-9) as longest_m
    from heat_networks n
    join consumers c using (network)
    join fuelshed.layer_features f on f.layer_id = @consumer_features and f.feature_id = c.fid
    cross join lateral (select least(n.demand_mwh_per_year, @heat_mwh::float8) * @per_heat_mwh::float8 as sales) as worth
    where n.demand_mwh_per_year > 0 and exists (select from pipe_starts)
)
select probe, network_id, demand_mwh, max(sales - metres / 1000 * @per_pipe_km::float8) as gain
from buyers b
cross join lateral (
    select probe, ST_Distance(b.geom, p.geom) as metres from pipe_starts p where p.geom && ST_Expand(b.geom, b.longest_m) offset 0
) as pipe
where metres <= longest_m
group by probe, network_id, demand_mwh;

analyze offers;
