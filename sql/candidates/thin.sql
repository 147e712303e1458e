-- Keeps the place in each block where a plant costs least, the best places for each heat network, and any that the scenario requires.
-- A forbidden place is kept instead of the cheapest, so that its block gets no plant whatever the prices.
-- Blocks count from the origin of the coordinates, and fuel plays no part,
-- so that neither a wider grid nor a new inventory moves a candidate.
create temp table priced on commit drop as
select probe, x, y, block_x, block_y, road_km + grid_km as connections_km,
    (x - (block_x + 0.5) * @spacing_m::float8) ^ 2 + (y - (block_y + 0.5) * @spacing_m::float8) ^ 2 as off_centre,
    cardinality(@forbidden::text[]) > 0 and fuelshed.place_name(geom) = any (@forbidden::text[]) as forbidden,
    road_km * @per_road_km::float8 + grid_km * @per_grid_km::float8
        + coalesce(tax_rate - @usual_tax_rate::float8, 0) * @per_tax_rate::float8
        + coalesce(compensation - @usual_compensation::float8, 0) * @per_compensation::float8 as cost,
    greatest(0, best_offer.gain,
        -- Of networks with no limit, the nearest is the best.
        case when exists (select from heat_networks where demand_mwh_per_year is null)
                and (consumer_km > @max_pipe_km::float8 + 1e-9) is not true
            then @heat_mwh::float8 * @per_heat_mwh::float8 - consumer_km * @per_pipe_km::float8
        end) as heat_gain
from (
    select *, ST_X(geom) as x, ST_Y(geom) as y,
        floor(ST_X(geom) / @spacing_m::float8) as block_x, floor(ST_Y(geom) / @spacing_m::float8) as block_y
    from fuelshed.layer_places
    where layer_id = @places and failed is null and @spacing_m::float8 > 0
) as passed
left join (select probe, max(gain) as gain from offers group by probe) as best_offer using (probe);

analyze priced (probe, block_x, block_y);

create temp table kept on commit drop as
select distinct on (block_x, block_y) probe
from priced
order by block_x, block_y, forbidden desc, cost - heat_gain, connections_km, off_centre, y desc, x, probe;

-- A block's cheapest place may serve another network, so each network keeps its own best places too (candidates/offers):
-- at most one in a block, and one for each plant that it could take.
with blocks as (
    select block_x, block_y, min(cost) as least_cost
    from priced
    where exists (select from offers)
    group by block_x, block_y
    having not bool_or(forbidden)
), best_in_block as (
    select distinct on (network_id, block_x, block_y) network_id, demand_mwh, probe, cost - gain as net_cost, connections_km, x, y
    from offers
    join priced using (probe)
    join blocks using (block_x, block_y)
    where demand_mwh >= @least_heat_mwh::float8 * @small_buyer_share::float8 and cost - gain < least_cost
    order by network_id, block_x, block_y, net_cost, connections_km, off_centre, y desc, x, probe
), ranked as (
    select probe, demand_mwh, row_number() over (partition by network_id order by net_cost, connections_km, y desc, x, probe) as rank
    from best_in_block
)
insert into kept
select probe from ranked where (rank - 1) * @least_heat_mwh::float8 < demand_mwh
except
select probe from kept;

analyze kept;

-- Thinned cell centres are too many to list.
create temp table outcomes on commit drop as
select *
from (
    select probe, name, cell_id, geom, road_km, grid_km, tax_rate, compensation,
        case
            when failed is not null then failed
            when @spacing_m::float8 = 0 or probe in (select probe from kept) then null
            when cardinality(@required::text[] || @forbidden::text[]) > 0
                and coalesce(name, fuelshed.place_name(geom)) = any (@required::text[] || @forbidden::text[]) then null
            else 'spacing_km'
        end as failed
    from fuelshed.layer_places
    where layer_id = @places
) as all_places
where failed is null or name is not null;

select (select count(*) from fuelshed.layer_places where layer_id = @places and failed is null) - count(*) from outcomes where failed is null;
