-- The places to judge (candidates/judge) are "probes", and their values in each measured layer are "readings".

-- name: cell_readings
create temp view readings as
select cell_id as probe, layer_id, value from fuelshed.layer_cells;

-- name: centres
-- The centre of every cell of the region.
create temp table probes on commit drop as
select probe, null::text as name, probe as cell_id, fuelshed.cell_centre(g, probe) as geom, road_km, grid_km, consumer_km, failed_test
from tested, grid
where inside;

drop view readings;

-- name: passed_cells
select coalesce(range_agg(int4range(cell_id, cell_id + 1)), '{}')::text from judged where failed is null;

-- name: planned_readings
-- The planner's own points, each with the values of its cell.
create temp table planned on commit drop as
select feature_id as probe, name, geom,
    case when ST_Intersects(fuelshed.grid_box(g), geom) then
        least(floor(((g).north - ST_Y(geom)) / (g).cell_size_m), (g).rows - 1)::integer * (g).columns
        + least(floor((ST_X(geom) - (g).west) / (g).cell_size_m), (g).columns - 1)::integer
    end as cell_id
from fuelshed.named_places(@planned), grid;

analyze planned;

-- IS TRUE makes a hashed test of what would be a join, planned with no statistics on the new layers.
create temp table planned_cells on commit drop as
select cell_id, layer_id, value
from fuelshed.layer_cells
where layer_id = any (@measured::bigint[]) and (cell_id in (select cell_id from planned)) is true;

analyze planned_cells;

create temp table readings on commit drop as
select probe, layer_id, value from planned join planned_cells using (cell_id);

-- name: planned_distance
-- The distance to one layer from each of the planner's points itself, not its cell's centre. @km is that to the nearest edge.
delete from readings where layer_id = @distance;

insert into readings (probe, layer_id, value)
select probe, @distance, case
        when exists (select from fuelshed.layer_features f where f.layer_id = @source and ST_Dimension(f.geom) = 2 and ST_Intersects(f.geom, p.geom)) then 0
        else km end
from (select *, row_number() over (order by probe) as position from planned) as p
join unnest(@km::float8[]) with ordinality as measured (km, position) using (position)
where cell_id is not null;

-- name: planned
create temp table probes on commit drop as
select probe, name, cell_id, geom, road_km, grid_km, consumer_km,
    -- A point with no reading at all fails the first test.
    case when tested.probe is null then (@test_codes::text[])[1] else failed_test end as failed_test
from planned
left join tested using (probe);

-- name: test
-- Applies the range tests (spatial/filters.go) to the readings. Bit n - 1 of "passed" is set if test n passes,
-- so the lowest bit that is not set gives the first test that fails, also where a reading is missing.
drop table if exists pg_temp.tested;

create temp table tested on commit drop as
select probe, inside, road_km, grid_km, consumer_km,
    (@test_codes::text[])[bit_count((passed # (passed + 1))::bit(64))] as failed_test
from (
    select probe,
        bool_or(layer_id = @inside) as inside,
        max(value) filter (where layer_id = @road) as road_km,
        max(value) filter (where layer_id = @grid) as grid_km,
        max(value) filter (where layer_id = @consumer) as consumer_km,
        coalesce(bit_or(1::bigint << (n::integer - 1)) filter (where value between low and high), 0) as passed
    from readings
    left join unnest(@test_layers::bigint[], @test_lows::float8[], @test_highs::float8[])
        with ordinality as test (layer_id, low, high, n) using (layer_id)
    where layer_id = any (@measured::bigint[])
    group by probe
) as by_probe;

analyze tested (probe, inside);

-- name: store
-- Keeps what thinning needs, and counts all places by the filter that they fail.
insert into fuelshed.layer_places (layer_id, probe, name, cell_id, failed, road_km, grid_km, consumer_km, tax_rate, compensation, geom)
select @layer, probe, name, cell_id, failed, road_km, grid_km, consumer_km, tax_rate, compensation, geom
from judged
left join charges using (probe)
where failed is null or name is not null;

select coalesce(jsonb_object_agg(code, places), '{}') from (select coalesce(failed, '') as code, count(*) as places from judged group by 1) as counts;

-- name: count
select count(*) from candidates;

-- name: funnel
select filter, remaining from candidate_funnel order by position;

-- name: known
-- Every place that a scenario may name, with the reason if it is not a candidate.
-- Rejected cell centres are too many to store, so those among @names are found from their coordinates.
select site, '' from candidates
union all
select site, reason from rejected_candidates
union all
select name, 'outside the region, or removed by a siting filter'
from unnest(@names::text[]) as name, regexp_match(name, '^E(-?[0-9]{1,9})_N(-?[0-9]{1,9})$') as xy
where xy is not null and name not in (select site from candidates) and exists (
    select
    from grid, fuelshed.cells_under(g, ST_Expand(ST_Point(xy[1]::float8, xy[2]::float8), 1))
    where fuelshed.place_name(fuelshed.cell_centre(g, cell_id)) = name)
order by 1;
