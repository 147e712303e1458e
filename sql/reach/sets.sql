-- name: fuel_rows
-- The cells that offer fuel, as runs of ids for each row of the grid.
create temp table if not exists fuel_rows on commit drop as
select cell_id / (g).columns as grid_row, range_agg(int4range(cell_id, cell_id + 1)) as cells
from available_fuel, grid
group by 1;

create temp table if not exists discs (fid integer, grid_row integer, run int4range) on commit drop;

analyze fuel_rows (grid_row);

-- name: fuel_digest
select md5(coalesce(string_agg(cells::text, '' order by grid_row), '')) from fuel_rows;

-- name: forget
delete from reach_sets;

-- name: new_sites
-- A site that was a candidate before keeps its J_i, its hauls and its outline.
delete from reach_sets where site not in (select site from candidates);

drop table if exists pg_temp.new_sites, pg_temp.outlines;

create temp table new_sites on commit drop as
select fid, site, cell_id, geom from candidates where site not in (select site from reach_sets);

create temp table outlines on commit drop as
select site, geom from max_supply_areas where site in (select site from reach_sets);

analyze new_sites (fid, site);

-- name: sets
-- J_i is the cells with fuel in a site's disc.
insert into reach_sets (site, cells, contested)
select site, coalesce(reached.cells, '{}'), '{}'
from new_sites
left join (
    select fid, range_agg(piece) as cells
    from (select fid, unnest(cells * multirange(run)) as piece from new_sites join discs using (fid) join fuel_rows using (grid_row)) as pieces
    group by fid
) as reached using (fid)
on conflict (site) do update set cells = excluded.cells;

-- Γ_i is those of them that another site reaches too.
with shared as materialized (
    select coalesce(range_agg(run), '{}') as cells from claims
), found as materialized (
    select site, case when s.cells <@ shared.cells then s.cells else s.cells * shared.cells end as contested from reach_sets s, shared
)
update reach_sets s
set contested = found.contested
from found
where found.site = s.site and found.contested <> s.contested;

update candidates c
set reach_cells = reached.cells,
    contested_cells = case when s.contested = s.cells then reached.cells
        else (select coalesce(sum(upper(run) - lower(run)), 0) from unnest(s.contested) as run) end
from reach_sets s,
    lateral (select coalesce(sum(upper(run) - lower(run)), 0) as cells from unnest(s.cells) as run) as reached
where s.site = c.site;

-- name: tonnes
-- Element n + 1 of the running totals is the tonnes before cell n, so a run's tonnes take two look-ups.
with running as materialized (
    select array_agg(before order by cell_id) as totals
    from (
        select cell_id, coalesce(sum(tonnes_per_year) over (order by cell_id rows between unbounded preceding and 1 preceding), 0) as before
        from grid
        cross join generate_series(0, (g).columns * (g).rows) as cell_id
        left join available_fuel using (cell_id)
    ) as sums
)
update candidates c
set reach_tonnes_per_year = (
    select coalesce(sum((select totals from running)[upper(run) + 1] - (select totals from running)[lower(run) + 1]), 0) from unnest(s.cells) as run)
from reach_sets s
where s.site = c.site;

update max_supply_areas a set tonnes_per_year = c.reach_tonnes_per_year from candidates c where c.fid = a.fid;
