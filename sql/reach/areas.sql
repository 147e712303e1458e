-- The sets as polygons for maps. They include land without fuel, as leaving it out would fill them with holes.
delete from max_supply_areas;

insert into max_supply_areas (fid, site, tonnes_per_year, geom)
select fid, site, reach_tonnes_per_year, ST_Multi(case
        when @by_road::boolean then fuelshed.dissolve(g, disc.cells)
        else ST_Buffer(geom, @radius_m::float8, 12) end)
from candidates
join (select fid, range_agg(run) filter (where @by_road::boolean) as cells from discs group by fid) as disc using (fid)
cross join grid;

delete from supply_overlaps;

insert into supply_overlaps (fid, min_sites, max_sites, geom)
select row_number() over (order by min_sites), min_sites, least(2 * min_sites - 1, (select count(*) from candidates)),
    ST_Multi(fuelshed.dissolve(g, cells))
from grid, (select min_sites, range_agg(run) as cells from claims group by min_sites) as class;
