-- name: is_published
select to_regclass(format('%I.publication', $1::text)) is not null

-- name: publication
select p.scenario, p.run_id is not null, to_regclass(format('%I.heat_pipes', p.scenario)) is not null, p.currency,
       p.srid, p.west, p.north, p.cell_size_m, p.grid_columns, p.grid_rows,
       coalesce(s.auth_name || ':' || s.auth_srid, ''), coalesce(s.srtext, ''), coalesce(s.proj4text, '')
from publication p
left join spatial_ref_sys s using (srid)

-- name: plan_npv
select (select npv from report_portfolio)

-- name: extent
-- The rows and columns that hold cells, widened to any plant that stands outside them.
with used as (
    select min(fid % grid_columns) as first_column, max(fid % grid_columns) as last_column,
           min(fid / grid_columns) as first_row, max(fid / grid_columns) as last_row
    from cells, publication
), sites as (
    select ST_Extent(geom) as box from plants
)
select least(west + coalesce(first_column, 0) * cell_size_m, ST_XMin(box)),
       least(north - coalesce(last_row + 1, grid_rows) * cell_size_m, ST_YMin(box)),
       greatest(west + coalesce(last_column + 1, grid_columns) * cell_size_m, ST_XMax(box)),
       greatest(north - coalesce(first_row, 0) * cell_size_m, ST_YMax(box))
from publication, used, sites
