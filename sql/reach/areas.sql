-- The sets as polygons for maps. They include land without fuel, as leaving it out would fill them with holes.
delete from max_supply_areas;

insert into max_supply_areas (fid, site, tonnes_per_year, geom)
select fid, site, 0, coalesce(o.geom, ST_Multi(ST_Buffer(c.geom, @radius_m::float8, 12)))
from candidates c
left join outlines o using (site)
where not @by_road::boolean or not ST_IsEmpty(o.geom);

delete from supply_overlaps;

insert into supply_overlaps (fid, min_sites, max_sites, geom)
select row_number() over (order by min_sites), min_sites, least(2 * min_sites - 1, (select count(*) from candidates)),
    ST_Multi(fuelshed.dissolve(g, cells))
from grid, (select min_sites, range_agg(run) as cells from claims group by min_sites) as class;
