-- name: centres
-- The places to judge (candidates/judge): the centre of every cell of the region.
create temp view probes as
select cell_id as probe, null::text as name, cell_id, fuelshed.cell_centre(g, cell_id) as geom,
    elevation_m, slope_deg, road_km, grid_km, consumer_km
from cell_values, grid
where inside;

-- name: planned
-- The places to judge (candidates/judge): the planner's own points.
create temp table probes on commit drop as
select feature_id as probe, name, place.cell_id, geom, elevation_m, slope_deg, road_km, grid_km, consumer_km
from (
    select feature_id, name, geom,
        case when ST_Intersects(fuelshed.grid_box(g), geom) then
            least(floor(((g).north - ST_Y(geom)) / (g).cell_size_m), (g).rows - 1)::integer * (g).columns
            + least(floor((ST_X(geom) - (g).west) / (g).cell_size_m), (g).columns - 1)::integer
        end as cell_id
    from fuelshed.named_places(@planned), grid
) as place
left join cell_values using (cell_id);

analyze probes;

-- name: count
select count(*) from candidates;

-- name: known
select site, '' from candidates union all select site, reason from rejected_candidates order by 1;
