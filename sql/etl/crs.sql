-- name: crs_by_code
-- The system with an authority's code, and whether it is flat and measured in metres.
select srid,
       coalesce(srtext ~ '^(COMPD_CS\["[^"]*",\s*)?PROJC' and proj4text !~ '\+(to_meter|units=(?!m\M))'
                and srtext ~* 'UNIT\["(metre|meter|m)",\s*1(\.0*)?[],]', false) as in_metres
from spatial_ref_sys
where (upper(auth_name) = @authority::text and auth_srid::text = @code::text) or (@authority::text = 'EPSG' and srid::text = @code::text)
order by upper(auth_name) = @authority::text desc nulls last
limit 1

-- name: crs_definition
-- A system of PostGIS as GDAL takes it, or '' if there is none.
select coalesce(min(case
           when upper(auth_name) in ('EPSG', 'ESRI') and auth_srid = srid then upper(auth_name) || ':' || auth_srid
           else coalesce(nullif(srtext, ''), proj4text)
       end), '')
from spatial_ref_sys
where srid = @srid::integer

-- name: distortion
-- The largest share by which a distance on the map differs from that on the ground, and the middle of the area.
with place as (
    select st_point(@xmin::float8 + (@xmax::float8 - @xmin::float8) * across / 8,
                    @ymin::float8 + (@ymax::float8 - @ymin::float8) * down / 8, @srid::integer) as point,
           across = 4 and down = 4 as middle
    from generate_series(0, 8) across, generate_series(0, 8) down
), step as (
    select middle, st_transform(point, 4326) as origin,
           st_transform(st_translate(point, 100 * cosd(bearing), 100 * sind(bearing)), 4326) as target
    from place, generate_series(0, 165, 15) bearing
)
select max(abs(100 / greatest(st_distance(origin::geography, target::geography), 1e-6) - 1)),
       min(st_x(origin)) filter (where middle), min(st_y(origin)) filter (where middle)
from step
