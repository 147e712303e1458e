-- The points that lie in cells of the region, each with its position in the list, and whether a polygon of a layer covers it.
select (position - 1)::integer, x, y,
    exists (select from fuelshed.layer_features f
            where f.layer_id = @source and ST_Intersects(f.geom, ST_Point(x, y, @srid::integer)) and ST_Dimension(f.geom) = 2)
from unnest(@cells::integer[], @xs::float8[], @ys::float8[]) with ordinality as probe (cell_id, x, y, position)
where cell_id in (select cell_id from fuelshed.layer_cells where layer_id = @inside and cell_id = any (@cells::integer[]))
order by position;
