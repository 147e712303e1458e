-- Keeps the place in each block where a plant costs least, and any that the scenario requires.
-- A forbidden place is kept instead of the cheapest, so that its block gets no plant whatever the prices.
-- Blocks count from the origin of the coordinates, and fuel plays no part,
-- so that neither a wider grid nor a new inventory moves a candidate.
create temp table kept on commit drop as
select distinct on (block_x, block_y) probe
from (
    select probe, road_km, grid_km, consumer_km, ST_X(geom) as x, ST_Y(geom) as y,
        cardinality(@forbidden::text[]) > 0 and fuelshed.place_name(geom) = any (@forbidden::text[]) as forbidden,
        floor(ST_X(geom) / @spacing_m::float8) as block_x, floor(ST_Y(geom) / @spacing_m::float8) as block_y,
        case
            when consumer_km is null or consumer_km > @max_pipe_km::float8 + 1e-9
                or consumer_km * @per_pipe_km::float8 >= @heat_mwh::float8 * @per_heat_mwh::float8 then 0
            -- The search among the consumers' pieces (terrain/pieces) is slow, so it is made only where a demand may bind.
            when not exists (select from consumers where demand_mwh_per_year < @heat_mwh::float8) then @heat_mwh::float8
            else least(@heat_mwh::float8, (
                select demand_mwh_per_year from consumers
                where fid = (select feature_id from pieces p order by p.geom <-> judged.geom limit 1)))
        end as heat_mwh
    from judged
    where failed is null and @spacing_m::float8 > 0
) as passed
left join charges using (probe)
order by block_x, block_y, forbidden desc,
    road_km * @per_road_km::float8 + grid_km * @per_grid_km::float8
        + least(0, consumer_km * @per_pipe_km::float8 - heat_mwh * @per_heat_mwh::float8)
        + coalesce(tax_rate - @usual_tax_rate::float8, 0) * @per_tax_rate::float8
        + coalesce(compensation - @usual_compensation::float8, 0) * @per_compensation::float8,
    road_km + grid_km,
    (x - (block_x + 0.5) * @spacing_m::float8) ^ 2 + (y - (block_y + 0.5) * @spacing_m::float8) ^ 2,
    y desc, x, probe;

analyze kept;

create temp table outcomes on commit drop as
select probe, name, cell_id, geom, road_km, grid_km,
    case
        when failed is not null then failed
        when @spacing_m::float8 = 0 or kept.probe is not null then null
        when cardinality(@required::text[] || @forbidden::text[]) > 0
            and coalesce(name, fuelshed.place_name(geom)) = any (@required::text[] || @forbidden::text[]) then null
        else 'spacing_km'
    end as failed
from judged
left join kept using (probe);

select coalesce(failed, ''), count(*) from outcomes group by failed;
