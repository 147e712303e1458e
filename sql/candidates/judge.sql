-- Finds the first filter that each of the probes fails, if any. The range tests (candidates/test) come last.
drop table if exists pg_temp.judged;

create index on probes (cell_id);

analyze probes (probe, cell_id);

-- Each shape in turn meets the probes in the cells under its box, so PostGIS prepares it once. One with a large box is cut up first.
-- Each offset 0 keeps the planner to that order.
create temp table judged on commit drop as
with covered as (
    select probe, bool_or(layer_id = @region) as in_region, bool_or(layer_id = @zone) as in_zone,
        min(array_position(@constraints::bigint[], layer_id)) as constraint_position
    from fuelshed.layer_features f
    cross join grid
    cross join lateral (select ST_CollectionExtract(f.geom, 3) as geom offset 0) as whole
    cross join lateral (select ST_Area(ST_Envelope(whole.geom)) > 100 * (g).cell_size_m ^ 2 as is_large offset 0) as size
    cross join lateral (
        select whole.geom where not is_large and not ST_IsEmpty(whole.geom)
        union all
        select ST_Subdivide(whole.geom, 64) where is_large
    ) as piece
    cross join lateral (
        select p.probe
        from fuelshed.cells_under(g, piece.geom) as cell,
            lateral (select probe, geom from probes where cell_id = cell.cell_id offset 0) as p
        where ST_Intersects(piece.geom, p.geom)
        offset 0
    ) as within
    where layer_id = any (@constraints::bigint[] || array[@region::bigint, @zone::bigint])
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

drop table probes;
