-- Finds the first filter that each of the probes fails, if any. The range tests (candidates/test) come last.
drop table if exists pg_temp.judged, pg_temp.shapes, pg_temp.shape_cells;

create temp table shapes on commit drop as
select row_number() over () as shape_id, *
from (
    select case when layer_id = @zone then 'zone' else 'region' end as kind, null::integer as position,
        ST_Subdivide(ST_CollectionExtract(geom, 3), 32) as geom
    from fuelshed.layer_features
    where layer_id in (@zone, @region)
    union all
    select 'constraint', array_position(@names::text[], name), ST_Subdivide(geom, 32)
    from constraints
    where forbids_siting
) as pieces;

create temp table shape_cells on commit drop as
select shape_id, cell_id from shapes, grid, fuelshed.cells_under(g, geom);

analyze shapes, shape_cells;

create temp table judged on commit drop as
with covered as (
    select probe, bool_or(kind = 'region') as in_region, bool_or(kind = 'zone') as in_zone, min(position) as constraint_position
    from probes p
    join shape_cells using (cell_id)
    join shapes s using (shape_id)
    -- The CASE keeps the planner from joining on this test in place of the cell.
    where case when s.shape_id > 0 then ST_Intersects(s.geom, p.geom) end
    group by probe
)
select probe, name, cell_id, geom, coalesce(road_km, 0) as road_km, coalesce(grid_km, 0) as grid_km, consumer_km,
    case
        when cell_id is null then 'grid'
        when @region::bigint <> 0 and in_region is not true then 'region'
        when @zone::bigint <> 0 and in_zone is not true then 'zone'
        when constraint_position is not null then 'constraint ' || constraint_position
        else failed_test
    end as failed
from probes
left join covered using (probe);

analyze judged (probe, failed);
