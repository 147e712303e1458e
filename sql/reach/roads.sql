-- name: road_lines
select coalesce(class, ''), coalesce(value, 0) as level, ST_AsBinary(part.geom)
from fuelshed.layer_features f, grid, ST_Dump(ST_CollectionExtract(f.geom, 2)) as part
where layer_id = @roads and not ST_IsEmpty(part.geom)
order by feature_id, part.path;

-- name: road_ends
select c.fid, f.cell_id is not null as has_fuel from cells c left join available_fuel f on f.cell_id = c.fid order by c.fid;

-- name: road_origins
create temp table hauls (fid integer, run_starts integer[], run_ends integer[], haul_km real[], charged_km real[]) on commit drop;

select fid, ST_X(geom), ST_Y(geom) from candidates order by fid;

-- name: road_hauls
analyze hauls (fid);

update reach_sets s
set haul_km = h.haul_km, charged_km = h.charged_km
from hauls h
join candidates c using (fid)
where c.site = s.site;

-- name: road_discs
-- By road a site's reach is no disc, and may have several runs in one row.
truncate discs;

insert into discs (fid, grid_row, run)
select fid, run_start / (g).columns, int4range(run_start, run_end)
from hauls, unnest(run_starts, run_ends) as run (run_start, run_end), grid;

analyze discs (fid, grid_row);

-- name: islands
insert into disconnected_roads (fid, network, length_km, geom)
select network, network, length_km, geom
from (
    select network, length_km, ST_GeomFromWKB(lines, (g).srid) as geom, fuelshed.grid_box(g) as box
    from unnest(@lengths_km::float8[], @lines::bytea[]) with ordinality as island (length_km, lines, network), grid
) as islands
where ST_Intersects(geom, box);

select count(*), coalesce(sum(length_km), 0) from disconnected_roads;
