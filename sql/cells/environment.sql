-- The cost per tonne of each cell under polygons, by area. Where they overlap the highest
-- applies, and land under none has the scenario's own cost.
with pieces as materialized (
    select value, ST_Subdivide(ST_CollectionExtract(geom, 3), 32) as geom
    from fuelshed.layer_features
    where layer_id = @source and class = 'per_t' and value is not null
), clipped as materialized (
    -- Most cells are covered whole. They get no geom, so they need no union.
    select cell_id, value, case when not ST_Covers(geom, square) then ST_CollectionExtract(ST_Intersection(geom, square), 3) end as geom
    from pieces, grid,
        lateral (select cell_id, fuelshed.cell_box(g, cell_id, cell_id) as square from fuelshed.cells_under(g, geom) offset 0) as cell
    where ST_Intersects(geom, square)
), parts as (
    select cell_id, value, ST_Union(geom) as geom
    from (select *, max(value) filter (where geom is null) over (partition by cell_id) as whole from clipped) as ranked
    where whole is null or value > whole
    group by cell_id, value
), stacked as (
    -- The share of the cell that costs this much or more.
    select cell_id, value,
        least(ST_Area(ST_Union(array_agg(geom) over (partition by cell_id order by value desc))) / (g).cell_size_m ^ 2, 1) as share
    from parts, grid
    union all
    select cell_id, max(value), 1 from clipped where geom is null group by cell_id
), charged as (
    select cell_id, value, share - lag(share, 1, 0::float8) over (partition by cell_id order by value desc) as share
    from stacked
)
insert into fuelshed.layer_cells (layer_id, cell_id, class, value)
select @layer, cell_id, 'per_t', sum(value * share) + @fallback::float8 * greatest(1 - sum(share), 0)
from charged
group by cell_id;
