delete from candidate_funnel;

insert into candidate_funnel (filter, remaining, position)
select * from unnest(@filters::text[], @remaining::integer[]) with ordinality;

delete from rejected_candidates;

insert into rejected_candidates (fid, site, reason, geom)
select probe, name, reason, geom
from outcomes
join unnest(@codes::text[], @reasons::text[]) as filter (failed, reason) using (failed)
where name is not null;

delete from candidates;

insert into candidates (fid, site, cell_id, road_km, grid_km, building_tax_rate, environment_per_site, geom)
select row_number() over (order by cell_id, name collate "C"), coalesce(name, fuelshed.place_name(geom)), cell_id, road_km, grid_km,
    tax_rate, compensation, geom
from outcomes
where failed is null;

analyze candidates;
