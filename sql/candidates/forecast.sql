-- Counts the judged sample, those of it that pass, and the mean of the others with fuel that one of these reaches.
with fuel as materialized (
    select probe, geom
    from judged
    where (cell_id in (
        select cell_id
        from fuelshed.layer_cells
        left join unnest(@codes::text[], @weights::float8[]) as kind (code, weight) on kind.code = class
        where layer_id = @fuel and value * case when @by_type::boolean then weight else 1 end > 0
    )) is true and not exists (
        select from fuelshed.layer_features f
        where f.layer_id = any (@closed::bigint[]) and ST_Dimension(f.geom) = 2 and ST_Intersects(f.geom, judged.geom))
)
select count(*), count(*) filter (where failed is null), coalesce((
        select avg((select count(*) from fuel where probe <> site.probe and ST_DWithin(fuel.geom, site.geom, @radius_m::float8)))::float8
        from (select probe, geom from judged where failed is null order by hashint4(-cell_id) limit 100) as site
    ), 0)
from judged;
