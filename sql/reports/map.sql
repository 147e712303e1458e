-- name: map_biomass
-- The mean harvestable tonnes of a cell, in each square block of cells.
select fid / grid_columns / @block::integer, fid % grid_columns / @block::integer, avg(harvestable_tonnes_per_year)
from cells, publication
group by 1, 2

-- name: map_points
-- Within a kind, those that most need a label come first.
select kind, name, amount, ST_X(geom), ST_Y(geom), heat_sold_mwh > 0
from (
    select 'candidate', '', null::float8, geom, 0::float8 from candidates where not chosen
    union all
    select 'substation', '', null, (ST_Dump(geom)).geom, 0 from substations
    union all
    -- A heat network is marked at its largest consumer. In a schema of release 0.1.0, each consumer is a network.
    select 'consumer', network_name, sum(c.demand_mwh_per_year), (array_agg(c.geom order by c.demand_mwh_per_year desc, c.fid))[1],
        coalesce(max(h.heat_sold_mwh), 0)
    from consumers c
    cross join coalesce(to_jsonb(c) ->> 'network', c.consumer) as network_name
    left join report_heat_sales h on h.consumer = network_name
    group by network_name
    union all
    select 'mill', name, tonnes_per_year, geom, 0 from existing_plants
    union all
    select 'runner-up', site, min(alternative), geom, 0 from alternative_plants where is_new group by site, geom
) points (kind, name, amount, geom, heat_sold_mwh)
where geom && ST_MakeEnvelope(@west::float8, @south::float8, @east::float8, @north::float8, @srid::integer)
order by kind, heat_sold_mwh desc, amount desc nulls last, name, 4, 5

-- name: map_heat
-- These are handed to map_shapes, which must also run on a schema that lacks the two tables.
select array_agg(kind), array_agg(ST_AsEWKB(geom))
from (
    select 'heat-network', geom from heat_networks
    union all
    select 'heat-pipe', geom from heat_pipes
) as heat (kind, geom)

-- name: map_shapes
-- Lines and areas as SVG paths, in whole units of the map's frame. What is smaller than the tolerance drops out.
with shapes (kind, name, geom) as (
    select 'region', '', ST_Boundary(geom) from region
    union all
    select case when not forbids_harvest then 'no-siting' when not forbids_siting then 'no-harvest' else 'no-use' end, name, geom
    from constraints
    union all
    select 'road', '', geom from roads
    union all
    select 'cut-off-road', '', geom from disconnected_roads
    union all
    select 'power-line', '', geom from power_grid
    union all
    select kind, '', ST_GeomFromEWKB(shape) from unnest(@heat_kinds::text[], @heat_shapes::bytea[]) as heat (kind, shape)
), drawn as (
    select kind, name,
           ST_Simplify(ST_SnapToGrid(ST_TransScale(ST_ClipByBox2D(geom, frame::box2d),
               -@west::float8, -@north::float8, @scale::float8, @scale::float8), @tolerance::float8), @tolerance::float8) as geom
    from shapes, ST_MakeEnvelope(@west::float8, @south::float8, @east::float8, @north::float8, @srid::integer) as frame
    where geom && frame
), paths as (
    -- One winding for all, so that overlapping areas do not cancel out.
    select distinct kind, name, ST_AsSVG(ST_ForcePolygonCW(part.geom), 1, 0) as path
    from drawn, ST_Dump(geom) as part
    where ST_Dimension(part.geom) > 0 and not ST_IsEmpty(part.geom)
)
select kind, name, string_agg(path, '' order by path)
from paths
group by kind, name
order by array_position(array['no-siting', 'no-harvest', 'no-use', 'region', 'road', 'cut-off-road', 'power-line',
    'heat-network', 'heat-pipe'], kind), name

-- name: map_supply
-- The main buyer in each square block of cells: a plant's rank, or 0 for the existing mills.
select distinct on (block_row, block_column) block_row, block_column, buyer
from (
    select cell_id / grid_columns / @block::integer as block_row, cell_id % grid_columns / @block::integer as block_column,
           buyer, sum(tonnes_per_year) as tonnes
    from publication, (
        select c.cell_id, p.rank as buyer, c.tonnes_per_year from supply_cells c join report_plants p using (site)
        union all
        select cell_id, 0, tonnes_per_year from existing_supply_cells
    ) deliveries
    group by 1, 2, 3
) blocks
order by block_row, block_column, buyer = 0, tonnes desc, buyer
